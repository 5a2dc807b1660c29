/** What a build tells the assembler about one module. Paths and values are as it writes them. */
export interface AssemblerFlags {
  /** `true` is a define without a value. */
  readonly defines: Readonly<Record<string, string | true>>;
  readonly includeDirs: readonly string[];
  readonly binIncludeDirs?: readonly string[];
  readonly cpu?: string;
  readonly target?: string;
  readonly features?: readonly string[];
  readonly autoImport?: boolean;
}

export interface AssemblerCall {
  readonly source: string;
  readonly object: string;
  /** The name of the dialect. */
  readonly syntax: string;
  readonly flags: AssemblerFlags;
  /** The setting that has to hold the assembler's working folder, where it looks for files there. */
  readonly searchesCwd: "includeDirs" | "binIncludeDirs";
}

export interface LinkerCall {
  readonly objects: readonly string[];
  readonly output: string;
  /** The maps and label files that it writes besides. */
  readonly byProducts?: readonly string[];
  readonly script?: string;
  readonly startAddress?: string;
  readonly defines: Readonly<Record<string, string | true>>;
}

/** One command of a build. A driver both assembles and links. */
export interface ToolCall {
  readonly modules: readonly AssemblerCall[];
  readonly link?: LinkerCall;
  /** The arguments that may change the bytes, and that no setting stands for. */
  readonly unsupported: readonly string[];
}

/** A program of a toolchain, and how to read its command line. */
export interface Tool {
  readonly program: RegExp;
  read(parameters: readonly string[], program: string): ToolCall | undefined;
}
