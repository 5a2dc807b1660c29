import type { Step } from "./next-steps.ts";

export interface FormatOptions {
  readonly color: boolean;
  /** In columns. Source lines are never cut to it. */
  readonly width: number;
  /** The trees or files as the user named them, for the commands that the text suggests. */
  readonly operands?: readonly string[];
  /** For text: commands to suggest before the usual ones. */
  readonly steps?: readonly Step[];
}

export interface LintFormatOptions extends FormatOptions {
  /** Paths are printed relative to this folder. */
  readonly cwd: string;
  /** For text: only the findings and their tally, without the proof and the next steps. */
  readonly brief?: boolean;
}
