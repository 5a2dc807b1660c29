import type { SourceFile } from "../source/source-file.ts";

/**
 * How far an edit can reach in a language, so that some edits are known to leave a build as it was.
 * Every answer errs towards a longer reach, which only costs a build.
 */
export interface Locality {
  /**
   * Whether a line, counted from 1, reads the same whatever its neighbours hold and whatever its
   * number, and does not change how they read. The inside of a block comment may pass.
   */
  standsAlone(file: SourceFile, line: number): boolean;
  /**
   * Regular expressions for the names whose spelling matters to this text although it may not hold
   * them as symbols, such as those that its macros put together. ".*" stands for all.
   */
  boundNames(text: string): string[];
  /** Whether a label that nothing mentions changes nothing. It does where it ends a scope. */
  readonly labelsAreInert: boolean;
  /** The environment variables that a build reads. */
  readonly environment?: readonly string[];
}
