/** A word of a command line. A file's name counts from the folder in which the tool runs. */
export type FlagWord = string | { readonly file: string };

/** By each tool's name, the flags that no other setting stands for. */
export type ToolFlags = Readonly<Record<string, readonly FlagWord[]>>;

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
  readonly toolFlags?: ToolFlags;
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
  readonly toolFlags?: ToolFlags;
}

/** A step that completes linked images, as by writing their header. */
export interface FinisherCall {
  readonly images: readonly string[];
  /** Where it does not change them in place. */
  readonly output?: string;
  readonly toolFlags: ToolFlags;
}

/** One command of a build. A driver both assembles and links. */
export interface ToolCall {
  readonly modules: readonly AssemblerCall[];
  readonly link?: LinkerCall;
  readonly finish?: FinisherCall;
  /** The arguments that may change the bytes, and that no setting stands for. */
  readonly unsupported: readonly string[];
}

/** A program of a toolchain, and how to read its command line. */
export interface Tool {
  readonly program: RegExp;
  read(parameters: readonly string[], program: string): ToolCall | undefined;
}
