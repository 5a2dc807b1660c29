/** How to tell that a tree without settings is written in a language. */
export interface Signs {
  /** The assembler, as a message names it. */
  readonly title: string;
  /** The CPU of a tree that names none. */
  readonly usualCpu: string;
  /** The endings of its source files, beyond .s and .asm. */
  readonly extensions: readonly string[];
  /** Each match in a source without its strings and comments is a vote. Has the flag `g`. */
  readonly usual?: RegExp;
  /** What no other language has, and so outweighs all votes. */
  readonly decisive?: RegExp;
  /** `text` reads the file, where its ending in lower case does not decide. */
  isLinkScript(extension: string, text: () => string): boolean;
}
