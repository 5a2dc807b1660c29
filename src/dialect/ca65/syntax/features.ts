import type { Release } from "../release.ts";

export const featureNames = [
  "addrsize",
  "at_in_identifiers",
  "bracket_as_indirect",
  "c_comments",
  "dollar_in_identifiers",
  "dollar_is_pc",
  "force_range",
  "labels_without_colons",
  "leading_dot_in_identifiers",
  "line_continuations",
  "long_jsr_jmp_rts",
  "loose_char_term",
  "loose_string_term",
  "missing_char_term",
  "org_per_seg",
  "pc_assignment",
  "string_escapes",
  "ubiquitous_idents",
  "underline_in_numbers",
] as const;

export type Feature = (typeof featureNames)[number];

/** What a source can switch about how the rest of it is read. Features keep their ca65 names. */
export interface Dialect extends Record<Feature, boolean> {
  readonly release: Release;
  ignoreCase: boolean;
  /** The character code that starts a cheap local name. */
  cheapPrefix: number;
  /** Whether `s` is a register, as on the 65816. */
  stackRegister: boolean;
}

export function defaultDialect(release: Release): Dialect {
  const features = Object.fromEntries(featureNames.map((name) => [name, false]));
  return {
    ...(features as Record<Feature, boolean>),
    release,
    ignoreCase: false,
    cheapPrefix: "@".charCodeAt(0),
    stackRegister: false,
  };
}

export const isMasterFeature = (name: Feature): boolean =>
  name === "line_continuations" || name === "long_jsr_jmp_rts";

export function isFeature(name: string): name is Feature {
  return (featureNames as readonly string[]).includes(name);
}
