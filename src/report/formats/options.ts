export interface FormatOptions {
  readonly color: boolean;
  /** In columns. Source lines are never cut to it. */
  readonly width: number;
  /** The trees or files as the user named them, for the commands that the text suggests. */
  readonly operands?: readonly string[];
}

export interface LintFormatOptions extends FormatOptions {
  /** Paths are printed relative to this folder. */
  readonly cwd: string;
  /** For text: only the findings and their tally, without the proof and the next steps. */
  readonly brief?: boolean;
}
