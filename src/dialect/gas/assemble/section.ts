import type { InputSection, SectionFlags } from "../link/layout.ts";
import { NONE } from "../../../model/program.ts";
import { ByteBuffer } from "./byte-buffer.ts";
import type { Origin } from "./origin.ts";
import type { SymbolTable } from "./symbols.ts";

/** A statement whose size is known only once the section is laid out. */
export interface Tail {
  readonly origin: Origin;
  /** Its size at this section offset, by the layout so far. Throws LineError. */
  measure(offset: number): number;
  /** Switches to a longer form if the layout calls for it, and says whether it did. */
  relax?(): boolean;
  write(image: Uint8Array, at: number, size: number): void;
}

/** Bytes whose size is known as they are read, and the tail that ends them. */
export class Fragment {
  /** Of the bytes before the tail. */
  size = 0;
  tail: Tail | undefined = undefined;
  tailSize = 0;
  /** The tail's row in the statement table. */
  tailStatement: number = NONE;
  /** From the start of the section; in the absolute section, from 0. */
  offset = 0;
  /** Where its bytes start in the subsection's buffer. */
  readonly start: number;

  constructor(
    /** Its number as a chunk of the recorder. */
    readonly id: number,
    readonly section: Section,
    readonly subsection: Subsection,
  ) {
    this.start = subsection.buffer.length;
    subsection.fragments.push(this);
  }
}

export interface Subsection {
  readonly buffer: ByteBuffer;
  readonly fragments: Fragment[];
}

/** The place in the linker's own section that stands for an offset in a mergeable one. */
export type MergedPlaces = (offset: number) => { section: Section; offset: number };

export class Section implements InputSection {
  size = 0;
  alignment = 1;
  /** In their final order, once the source has been read. */
  fragments: readonly Fragment[] = [];
  /** Undefined before linking, and where the link script discards the section. */
  address: number | undefined = undefined;
  imageOffset: number = NONE;
  /** Once a mergeable section has given way to what the linker makes of it: where its bytes went. */
  merged: MergedPlaces | undefined = undefined;
  private readonly subsections = new Map<number, Subsection>();

  constructor(
    readonly name: string,
    readonly file: string,
    readonly flags: SectionFlags,
    /** Those of the file that it belongs to. */
    readonly symbols: SymbolTable,
    /** The section of `.struct`, which only counts: its labels are numbers, and it is not linked. */
    readonly isAbsolute = false,
  ) {}

  subsection(number: number): Subsection {
    let subsection = this.subsections.get(number);
    if (!subsection) {
      subsection = { buffer: new ByteBuffer(), fragments: [] };
      this.subsections.set(number, subsection);
    }
    return subsection;
  }

  close(): void {
    this.fragments = [...this.subsections]
      .sort(([a], [b]) => a - b)
      .flatMap(([, { fragments }]) => fragments);
  }
}

export function sectionFlags(letters: string, noBits = false): SectionFlags {
  return {
    allocated: letters.includes("a"),
    writable: letters.includes("w"),
    executable: letters.includes("x"),
    noBits,
  };
}

/** ELF gives some names, and the names that extend them after a dot, flags of their own. */
export function impliedFlags(name: string): SectionFlags {
  if (/^\.(text(\.|$)|init$|fini$)/.test(name)) return sectionFlags("ax");
  if (/^\.rodata(1?$|\.)/.test(name)) return sectionFlags("a");
  if (/^\.bss(\.|$)/.test(name)) return sectionFlags("aw", true);
  const isData = /^\.(data1$|(data|init_array|fini_array|preinit_array)(\.|$))/.test(name);
  return sectionFlags(isData ? "aw" : "");
}
