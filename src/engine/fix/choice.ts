import { hasSafeFix, identityOf, type RuleFinding } from "../findings.ts";

/** A rule and a file. */
export function groupOf({ rule, problem }: RuleFinding): string {
  return `${rule.id}\0${problem.file.path}`;
}

/**
 * Indices hold for the first round only. Later rounds take up what was accepted and had to wait,
 * and new safe fixes: all of them, or where some safe ones were passed over, those of a rule in a
 * file where none was.
 */
export function chooser(
  findings: readonly RuleFinding[],
  accept: (finding: number) => boolean,
): (finding: RuleFinding, index?: number) => boolean {
  const accepted = findings.filter((_, index) => accept(index));
  const skipped = findings.filter(({ fix }, index) => typeof fix !== "string" && !accept(index));
  const wanted = new Set(accepted.map(identityOf));
  const unwanted = new Set(skipped.map(identityOf));
  const begun = new Set(accepted.map(groupOf));
  const partial = new Set(skipped.filter(hasSafeFix).map(groupOf));
  const takesAll = accepted.length > 0 && partial.size === 0;
  return (finding, index) => {
    if (index !== undefined) return accept(index);
    const [identity, group] = [identityOf(finding), groupOf(finding)];
    if (unwanted.has(identity)) return false;
    const isWhole = takesAll || (begun.has(group) && !partial.has(group));
    return wanted.has(identity) || (hasSafeFix(finding) && isWhole);
  };
}
