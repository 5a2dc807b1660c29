import { DiffminError } from "../../../source/diagnostic.ts";
import type { SourceFile } from "../../../source/source-file.ts";

export interface Place {
  readonly file: SourceFile;
  readonly at: number;
}

export function scriptError({ file, at }: Place, message: string, hint?: string): DiffminError {
  return new DiffminError({ message, location: file.locate(at), hint });
}

export type Expression = { readonly place: Place } & (
  | { readonly kind: "number"; readonly value: bigint; readonly written: string }
  | { readonly kind: "name"; readonly name: string }
  /** An operator, or a function of values such as `ALIGN`. */
  | { readonly kind: "apply"; readonly operator: string; readonly operands: readonly Expression[] }
  /** A function of the name of a section, region or symbol, such as `SIZEOF`. */
  | { readonly kind: "query"; readonly query: string; readonly name: string }
  /** Its value is that of `.`, for the idiom `. = ASSERT(...)`. */
  | { readonly kind: "assert"; readonly condition: Expression; readonly message: string }
);

export interface Assignment {
  readonly kind: "assignment";
  readonly place: Place;
  readonly name: string;
  readonly value: Expression;
  /** `PROVIDE`: it holds only where no source defines the name. */
  readonly provided: boolean;
}

export interface Assertion {
  readonly kind: "assertion";
  readonly place: Place;
  readonly expression: Expression;
}

/** `BYTE`, `SHORT`, `LONG` or `QUAD`. */
export interface Datum {
  readonly kind: "datum";
  readonly width: number;
  readonly value: Expression;
}

/** `FILL` within an output section, or `=fill` after it. */
export interface Fill {
  readonly kind: "fill";
  readonly place: Place;
  readonly value: Expression;
  /** Those of a lone hexadecimal number. For GNU ld they are the whole pattern, however long. */
  readonly digits: string | undefined;
}

export type SortKey = "name" | "alignment" | "priority";

export interface SectionPattern {
  readonly names: readonly string[];
  readonly excludedFiles: readonly string[];
  readonly sortKeys: readonly SortKey[];
}

/** Such as `*(.text .text.*)`. */
export interface Selector {
  readonly kind: "selector";
  readonly file: string;
  readonly patterns: readonly SectionPattern[];
}

export interface OutputDescription {
  readonly kind: "output";
  readonly place: Place;
  readonly name: string;
  readonly items: (Assignment | Assertion | Datum | Fill | Selector)[];
  address?: Expression;
  loadAddress?: Expression;
  alignment?: Expression;
  inputAlignment?: Expression;
  fill?: Fill;
  /** The program headers named after the section. Without any, it has those of the one before. */
  headers?: readonly { readonly place: Place; readonly name: string }[];
  region?: string;
  loadRegion?: string;
  type?: "NOLOAD" | "unallocated";
  /** The sections of an `OVERLAY` share one of these, and with it their address. */
  overlay?: readonly OutputDescription[];
}

export interface MemoryRegion {
  readonly place: Place;
  readonly name: string;
  /** Such as `rx` or `rw!x`. */
  readonly attributes: string;
  readonly origin: Expression;
  readonly length: Expression;
}

/** An entry of `PHDRS`. */
export interface ProgramHeader {
  readonly place: Place;
  /** `PT_LOAD`. No other type has a bearing on a flat image. */
  readonly isLoaded: boolean;
  readonly loadAddress: Expression | undefined;
}

export type Command = Assignment | Assertion | OutputDescription;

export interface Script {
  readonly place: Place;
  /** By name and by alias. */
  readonly regions: Map<string, MemoryRegion>;
  readonly headers: Map<string, ProgramHeader>;
  readonly commands: Command[];
}
