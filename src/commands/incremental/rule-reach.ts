import type { ActiveRule } from "../../engine/rule.ts";

/** Their findings in a file follow from that file and its tree's habit, so they can run on it alone. */
const FILE_RULES = ["legacy-mnemonic", "direct-address-parens", "consistent-format"];

/**
 * These go by the bytes, the tables of the builds and the differences between twins. A line that
 * reads the same in all twins gets no finding from its comment or its layout, nor from its notation
 * other than through `noteNotationRead`.
 */
const BUILD_RULES = [
  "no-false-code",
  "no-code-blob",
  "no-data-blob",
  "no-pointer-bytes",
  "symbolic-long",
  "symbolic-branch",
  "symbolic-operand",
  "addr24-label",
  "no-false-symbol",
  "no-absolute-alias",
  "no-address-name",
  "version-constant",
  "no-post-build-patch",
  "link-script-address",
  "shared-file-identical",
  "few-version-files",
  "unused-annotation",
];

export function isFileRule(id: string): boolean {
  return FILE_RULES.includes(id);
}

/** With any other rule on, every edit takes the whole job. */
export function hasKnownReach({ rule }: Pick<ActiveRule, "rule">): boolean {
  return isFileRule(rule.id) || BUILD_RULES.includes(rule.id);
}
