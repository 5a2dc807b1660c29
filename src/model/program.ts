import type { Area } from "./areas.ts";
import type { Cpu } from "./cpu.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Formula } from "./formula.ts";
import type { Syntax } from "./syntax.ts";
import type { Table } from "./table.ts";
import type { VersionSpec } from "./version.ts";

/** Stands for "no such row" and "not in the image" in every table. */
export const NONE = -1;

/** What a line is, apart from its labels and its comment; or what made a statement's bytes. */
export enum Kind {
  /** Nothing but labels, a comment or white space. */
  Empty,
  Instruction,
  /** One-byte values without a string among them. */
  Bytes,
  /** Values of two or more bytes, or a relocation. */
  Words,
  String,
  /** A stated count of repeated bytes. */
  Fill,
  /** As many bytes as it takes to reach an alignment or an offset. */
  Align,
  /** An included binary file. */
  Blob,
  /** Could not be assembled: its bytes come from the dump, and it is never edited. */
  Opaque,
  /** Lines only. The statements of the whole expansion belong to the calling line. */
  MacroCall,
  /** Lines only. The lines of the included file follow it. */
  Include,
  /** Lines only. */
  Equate,
  /** Lines only: any other directive. A repeat block's bytes belong to its opening line. */
  Directive,
  /** Lines only: the inside of a macro, repeat block or block comment, or a branch not taken. */
  Inactive,
}

/** Every line of every source file, in the order read. A file included twice appears twice. */
export const lineColumns = {
  /** Index into `Program.files`. */
  file: Int32Array,
  /** Counted from 1. */
  number: Int32Array,
  /** Offsets in the file's text, without the line end. */
  start: Int32Array,
  end: Int32Array,
  kind: Uint8Array,
  /** The line that included this file, or NONE. */
  parent: Int32Array,
  /** The image offset of the location counter before the line; NONE in a section without bytes. */
  offset: Int32Array,
  /** The bytes that the line emits from `offset` on. 0 for an Include. */
  size: Int32Array,
};

/** Whatever emitted at least one byte, in image order. Bytes between statements are the linker's. */
export const statementColumns = {
  offset: Int32Array,
  size: Int32Array,
  kind: Uint8Array,
  line: Int32Array,
};

/** How a field's value is written. */
export enum Form {
  Number,
  /** Through names, none of which depends on a label. */
  Constant,
  /** A label or the location counter plus a constant, directly or through equates. */
  Label,
  /** Any other function of labels, such as a difference. */
  Derived,
}

export enum Part {
  Whole,
  Low,
  High,
  /** The number by which a mapper selects the target's bank. */
  Bank,
  /** The third byte of a long address. */
  Upper,
}

/**
 * The values that could be addresses, in image order: each instruction operand that has a role,
 * each value in Words, and each value in Bytes or String that is not a plain number.
 */
export const fieldColumns = {
  offset: Int32Array,
  width: Uint8Array,
  /** The id of its `Bits`. */
  bits: Uint8Array,
  role: Uint8Array,
  form: Uint8Array,
  /** Not Whole where the source applies an operator such as `@hi16` or `<`. */
  part: Uint8Array,
  /** Unsigned. The target of a relative branch, and the whole address behind a part. */
  value: Float64Array,
  /** The first name in the expression that depends on a label, else its greatest, else NONE. */
  symbol: Int32Array,
  /** Index into `Program.formulas`, for a value that is more than one label plus a constant; else NONE. */
  formula: Int32Array,
  line: Int32Array,
  /**
   * The expression as offsets in the text of the line's file, with any part operator but without
   * `#`, `a:` or `:24`. In a macro, the call's argument if that is the whole expression, else NONE.
   */
  spanStart: Int32Array,
  spanEnd: Int32Array,
  /** 1 where the span is the whole address and a macro's body takes the part of it. */
  spanIsWhole: Uint8Array,
};

/** A label in a formula. */
export interface Mention {
  /** NONE for the location counter. */
  readonly symbol: number;
  readonly address: number;
}

export enum SymbolKind {
  Label,
  /** An equate that depends on a label or the location counter. */
  Alias,
  /** An equate that does not. */
  Constant,
}

export interface ProgramSymbol {
  /** As written at its definition, without scopes. */
  readonly name: string;
  /** The named scopes around its definition, outermost first, where there are any. */
  readonly scope?: string;
  /** For a local label that the language and its symbol files also know by a longer name. */
  readonly fullName?: string;
  /** The linker's number for the bank of a label, where it has one. */
  readonly bank?: number;
  readonly kind: SymbolKind;
  /** The last one, for a symbol that is set more than once. */
  readonly value: number;
  /** The image offset that a Label or Alias stands at (possibly a region's end), else NONE. */
  readonly offset: number;
  /** The defining line; NONE for a define, a linker symbol or a name from the symbol file. */
  readonly line: number;
  /**
   * True unless the name is defined once and means this symbol throughout the program: cheap,
   * numeric and unnamed labels, names within scopes, names made by macros or set repeatedly.
   */
  readonly local: boolean;
}

/** A stretch of the image that runs at consecutive addresses. Banks share addresses. */
export interface Region {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
  readonly address: number;
  readonly loadAddress: number;
  /** The linker's number for its bank, where it has one. */
  readonly bank?: number;
  /** For a bare dump, whose statements cannot show it: the CPU runs code here. */
  readonly holdsCode?: boolean;
}

/** A line to add before or after `line`, or at the top of the module that reads `line`. */
export interface Declaration {
  readonly line: number;
  readonly place: "before" | "after" | "top";
  readonly text: string;
}

/** The visibility rules of the language. Arguments are rows of the program's tables. */
export interface Scoping {
  /** How to write the symbol on that line, or undefined where it cannot be reached from there. */
  spell(symbol: number, fromLine: number): string | undefined;
  /**
   * How a new label could be defined just before `atLine` and used on `fromLine` without changing
   * what any other name means. Undefined where it cannot be.
   */
  newLabel(
    name: string,
    atLine: number,
    fromLine: number,
  ): { definition: string; use: string } | undefined;
  /**
   * The lines that let `fromLine` use the label `name` of another module, which `atLine` defines or
   * is about to. Undefined where none can. Absent where a program is one module.
   */
  share?(name: string, atLine: number, fromLine: number): Declaration[] | undefined;
  /**
   * As `share`, where the label is local or would have to be, and other modules know it by a longer
   * name. `name` is that of a local label on `atLine`, or else one for a new label.
   */
  shareLocal?(
    name: string,
    atLine: number,
    fromLine: number,
  ): { definition: string; use: string; declarations: Declaration[] } | undefined;
  /** Whether a short branch can name a place on `atLine`, or with NONE one outside the image. Absent where all can. */
  canBranch?(atLine: number, fromLine: number): boolean;
}

/** A built version: its image, and where each byte of it came from. Never changed once built. */
export interface Program {
  readonly spec: VersionSpec;
  readonly cpu: Cpu;
  readonly syntax: Syntax;
  /** The assembler's release, where the source or the dump showed it. */
  readonly release?: string;
  /** All output files, one after another. */
  readonly image: Uint8Array;
  /** The first is the main output. In the names of the others, `%O` stands for its name. */
  readonly outputs: readonly {
    readonly name: string;
    readonly offset: number;
    readonly size: number;
  }[];
  /** In image order, without overlap. Neighbours in offset and address, and of one bank, are merged. */
  readonly regions: readonly Region[];
  /** The memory that the link script declares read-only or writable. */
  readonly linkedAreas?: readonly Area[];
  readonly files: readonly SourceFile[];
  readonly lines: Table<typeof lineColumns>;
  readonly statements: Table<typeof statementColumns>;
  readonly fields: Table<typeof fieldColumns>;
  readonly formulas: readonly Formula<Mention>[];
  readonly symbols: readonly ProgramSymbol[];
  readonly scoping: Scoping;
  /** For each line of kind Blob: its path as written, the file, and where its slice starts. */
  readonly blobs: ReadonlyMap<
    number,
    { readonly written: string; readonly path: string; readonly skip: number }
  >;
  /** Each macro's definition, normalised only so far that equal text means an equal macro. */
  readonly macros: ReadonlyMap<string, string>;
  /** How many bytes of the image were taken from the dump instead of built. */
  readonly dumpBytes: number;
  readonly warnings: readonly Diagnostic[];
}
