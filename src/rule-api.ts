/**
 * All that a rule may import of `src`. ESLint holds that, and the package does not export it.
 * Whatever depends on the trees at hand comes from the `RuleContext`.
 */

// A rule, and its fixes.
export {
  defineRule,
  type ExampleFiles,
  NO_OPTIONS,
  type Problem,
  type Rule,
  type RuleContext,
} from "./engine/rule.ts";
export { type Edit, type Fix, replaceText } from "./engine/edit.ts";
export { RESTATES, RESTYLES } from "./engine/gate/claim.ts";
export { NUMERIC_MESSAGES } from "./engine/naming/numeric-addresses.ts";
export { SHARING_MESSAGES } from "./engine/services/sharing.ts";

// Text.
export { ca65 } from "./engine/services/ca65.ts";
export { style } from "./engine/services/style.ts";
export type { Habit } from "./engine/habit.ts";
export type { StyledLine } from "./engine/line-style.ts";
export type { Tree } from "./engine/tree.ts";
export type { Spacing, Statement } from "./model/syntax.ts";
export { fromDisplay, toDisplay } from "./source/display.ts";
export { DistinctLines } from "./source/distinct-lines.ts";
export type { SourceFile, Span } from "./source/source-file.ts";

// Built versions, and the values of their columns.
export { lookup } from "./engine/services/lookup.ts";
export type { Pair } from "./engine/analysis.ts";
export type { View } from "./engine/view.ts";
export { Mark, Unit } from "./compare/framing.ts";
export { Evidence } from "./engine/evidence.ts";
export { Role } from "./model/cpu.ts";
export { Form, Kind, NONE } from "./model/program.ts";
