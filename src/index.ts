export { build, type BuildOptions, type BuildResult } from "./commands/build.ts";
export {
  disasm,
  type DisasmOptions,
  type FoundString,
  type ListingLine,
  strings,
} from "./commands/disasm.ts";
export { explain, type RuleExplanation } from "./commands/explain.ts";
export { lint, type LintOptions, type LintResult } from "./commands/lint.ts";
export { lintStaged, type StagedOptions, type StagedResult } from "./commands/lint-staged.ts";
export type { TreeOptions } from "./commands/options.ts";
export { port, type PortOptions, type PortResult } from "./commands/port.ts";
export { rename, type RenameOptions, type RenameResult } from "./commands/rename.ts";
export { report, type ReportOptions, type ReportResult } from "./commands/report.ts";
export { type FamilyResult, reportFamily } from "./commands/report-family.ts";
export { type Sizes, sizes, type SymbolEntry, symbols } from "./commands/symbols.ts";
export { type Verification, verify, type VerifyOptions } from "./commands/verify.ts";
export { where, type Whereabouts, type WhereOptions } from "./commands/where.ts";
export type { FamilyReport } from "./report/family.ts";
export { formatFamily, formatLint, formatPatch, formatReport } from "./report/formats/index.ts";
export type { Change, Finding, LintReport, Progress, Report } from "./report/model.ts";
export { type Diagnostic, DiffminError } from "./source/diagnostic.ts";
export type { FileChange } from "./source/sources.ts";
