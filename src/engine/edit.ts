import type { SourceFile } from "../source/source-file.ts";
import type { Statement } from "../model/syntax.ts";
import type { Claim } from "./gate/claim.ts";
import type { BuiltTree, Tree } from "./tree.ts";

/** Replaces a range of a file's text. A "\n" in the new text becomes the line end in use there. */
export interface TextEdit {
  readonly kind: "text";
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface CreateEdit {
  readonly kind: "create";
  readonly path: string;
  readonly content: Uint8Array;
}

/** Defines a label at an image offset, splitting a row of data if need be. */
export interface LabelEdit {
  readonly kind: "label";
  readonly tree: BuiltTree;
  readonly offset: number;
  readonly name: string;
}

/** Starts a new row of data at an image offset. */
export interface SplitEdit {
  readonly kind: "split";
  readonly tree: BuiltTree;
  readonly offset: number;
}

/** Writes a range of the image as one statement, whatever lines hold those bytes now. */
export interface CarveEdit {
  readonly kind: "carve";
  readonly tree: BuiltTree;
  readonly offset: number;
  readonly size: number;
  readonly statement: Statement;
  /** Statements without bytes that it needs around it. */
  readonly before?: readonly Statement[];
  readonly after?: readonly Statement[];
}

/** Moves a range of a blob into a new source file, which is included in its place. */
export interface ExtractEdit {
  readonly kind: "extract";
  readonly tree: BuiltTree;
  readonly offset: number;
  readonly size: number;
  /** As the include directive spells it, and absolute. */
  readonly written: string;
  readonly path: string;
}

/** Renames a symbol in all of a tree's files, comments included. Renames happen last, and at once. */
export interface RenameEdit {
  readonly kind: "rename";
  readonly tree: Tree;
  readonly from: string;
  readonly to: string;
}

export type Edit =
  TextEdit | CreateEdit | LabelEdit | SplitEdit | CarveEdit | ExtractEdit | RenameEdit;

/** Edits that land together or not at all. Identical edits of several fixes count as one. */
export interface Fix {
  /** What the edits do. From this the gate decides whether the fix is safe; no rule does. */
  readonly claim: Claim;
  /** Each edit may land without the others, so that one collision costs no further round. */
  readonly divisible?: boolean;
  /** Called only when the fix is applied or previewed. */
  edits(): readonly Edit[];
}

export function replaceText(file: SourceFile, start: number, end: number, text: string): TextEdit {
  return { kind: "text", file, start, end, text };
}
