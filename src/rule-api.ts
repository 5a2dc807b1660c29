/** All that a rule may import of `src`. ESLint holds that, and the package does not export it. */

// Defining a rule and its fixes.
export { type Annotation, matchesRule } from "./engine/annotations.ts";
export { type Edit, type Fix, replaceText, type TextEdit } from "./engine/edit.ts";
export { type Claim, RESTATES, RESTYLES } from "./engine/gate/claim.ts";
export {
  defineRule,
  type ExampleFiles,
  NO_OPTIONS,
  type Problem,
  type Rule,
  type RuleContext,
} from "./engine/rule.ts";
export type { BuiltTree, Tree } from "./engine/tree.ts";

// Reading text.
export { gapAfter, type Habit, habitOf, layOut } from "./engine/habit.ts";
export {
  DATA_DIRECTIVES,
  hexDigits,
  inCase,
  type LetterCase,
  macroNames,
  readLine,
  separators,
  type StyledLine,
} from "./engine/line-style.ts";
export type { LineParts, Spacing, Statement, Syntax } from "./model/syntax.ts";
export { append, memoized } from "./source/collections.ts";
export { DiffminError } from "./source/diagnostic.ts";
export { fromDisplay, toDisplay } from "./source/display.ts";
export { DistinctLines } from "./source/distinct-lines.ts";
export { findInclude } from "./source/find-include.ts";
export type { SourceFile, Span } from "./source/source-file.ts";
export type { Sources } from "./source/sources.ts";
export { pathInTree } from "./textdiff/file-pairing.ts";

// Reading a built version.
export { Mark, Unit } from "./compare/framing.ts";
export type { Analysis, Pair } from "./engine/analysis.ts";
export { isReadAsData } from "./engine/code-or-data.ts";
export { describeEvidence, Evidence } from "./engine/evidence.ts";
export type { View } from "./engine/view.ts";
export { type Cpu, Role } from "./model/cpu.ts";
export { fileOf, lineAt, lineText } from "./model/lookup.ts";
export { Form, Kind, NONE } from "./model/program.ts";

// Names and labels.
export {
  ADDR24_PREFIX,
  aliasToLabel,
  removeStatement,
  whyAliasStays,
} from "./engine/naming/aliases.ts";
export { enclosingName, labelsWithAddressNames } from "./engine/naming/names.ts";
export {
  IN_MACRO,
  isAddr24,
  NUMERIC_MESSAGES,
  reportNumericAddresses,
  siteOf,
  whyNotNamed,
  withPart,
  writeAsName,
} from "./engine/naming/numeric-addresses.ts";
export { insertLine, topOfModule } from "./engine/naming/sites.ts";

// What siblings write differently, and what hides in bytes.
export { arrivalsOf } from "./engine/sharing/arrivals.ts";
export { ALIAS_MESSAGES, reportDisplacedAliases } from "./engine/sharing/displaced-aliases.ts";
export { DriftProblem, PairedFiles } from "./engine/sharing/drift-problem.ts";
export {
  foreignUseEvidence,
  LABEL_MESSAGES,
  labelSite,
  reportLabels,
} from "./engine/sharing/labels.ts";
export { reportRowsOutOfStep, ROW_MESSAGES } from "./engine/sharing/rows.ts";
export {
  carvePointer,
  hiddenDataFields,
  kindAt,
  siteAt,
  whyNotCarvable,
  wordingOf,
} from "./engine/structure/carving.ts";
export { filesInBlob } from "./engine/structure/included-files.ts";
export { dataLikeSibling } from "./engine/structure/sibling-data.ts";

// The project's own build.
export {
  respelled,
  type ScriptAddress,
  scriptAddresses,
  valuesByName,
} from "./engine/part-scripts.ts";
export type { Command, Place } from "./recipe/command.ts";
export { findHacks, type Hack, type HackKind } from "./recipe/patching/hacks.ts";
export { recipesIn } from "./recipe/patching/recipe.ts";
export { Reading, recipeFolders } from "./recipe/reading.ts";

// For the rules on ca65's style.
export { findOperation, instructionSet, modelNames } from "./cpu/mos6502/instruction-set.ts";
export { parseConfig } from "./dialect/ca65/link/config.ts";
export { keywords } from "./dialect/ca65/syntax/keywords.ts";
