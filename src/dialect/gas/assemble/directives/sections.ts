import { isDeepStrictEqual } from "node:util";
import type { SectionFlags } from "../../link/layout.ts";
import { LineError } from "../../../../source/diagnostic.ts";
import { type Cursor, quoted } from "../../syntax/cursor.ts";
import { Char } from "../../syntax/scan.ts";
import { Kind, NONE } from "../../../../model/program.ts";
import { impliedFlags } from "../section.ts";
import type { Unit } from "../unit.ts";
import type { DirectiveTable, Handler } from "./directive.ts";

const MAX_SUBSECTION = 8192;
const TYPES = ["progbits", "nobits", "note", "init_array", "fini_array", "preinit_array"];

function subsectionNumber(cursor: Cursor, unit: Unit): number {
  const { at } = cursor;
  const number = cursor.atEnd ? 0 : Number(unit.absolute(cursor));
  if (number >= 0 && number <= MAX_SUBSECTION) return number;
  throw new LineError(`a subsection number must be from 0 to ${MAX_SUBSECTION}`, at);
}

function sectionName(cursor: Cursor): string {
  if (cursor.peek() === Char.Quote) return cursor.rawString();
  const [name] = cursor.text.slice(cursor.at, cursor.end).split(/[ \t,]/, 1);
  if (name === "") throw cursor.expected("a section name");
  cursor.advanceTo(cursor.at + name.length);
  return name;
}

function parseFlags(cursor: Cursor, implied: SectionFlags, unit: Unit): SectionFlags {
  const { at } = cursor;
  const letters = cursor.rawString();
  // R only keeps a section from being collected as garbage, and nothing is collected.
  const unsupported = /[^awxMSR]/.exec(letters)?.[0];
  if (unsupported !== undefined) {
    throw new LineError(`the section flag ${quoted(unsupported)} is not supported`, at);
  }
  const flags = {
    allocated: implied.allocated || letters.includes("a"),
    writable: implied.writable || letters.includes("w"),
    executable: implied.executable || letters.includes("x"),
    noBits: cursor.acceptComma() ? parseType(cursor) === "nobits" : implied.noBits,
  };
  if (!letters.includes("M")) return flags;
  if (!cursor.acceptComma()) throw cursor.expected("the type and the entry size of the section");
  const sizeAt = cursor.at;
  const entrySize = Number(unit.absolute(cursor));
  if (entrySize < 1) throw new LineError("the entry size must be at least 1", sizeAt);
  if (flags.writable || flags.noBits) {
    throw new LineError(
      "a mergeable section that is writable or has no bytes is not supported",
      at,
    );
  }
  return { ...flags, merge: { entrySize, holdsStrings: letters.includes("S") } };
}

function parseType(cursor: Cursor): string {
  const { at } = cursor;
  const hasSign = cursor.accept(Char.At) || cursor.accept(Char.Percent);
  const type = hasSign ? cursor.word("a section type") : cursor.rawString();
  if (TYPES.includes(type)) return type;
  throw new LineError(`the section type ${quoted(type)} is not supported`, at);
}

function enterSection(cursor: Cursor, unit: Unit, takesSubsection: boolean): Kind {
  const name = sectionName(cursor);
  let subsection = 0;
  let hasFlags = cursor.acceptComma();
  if (hasFlags && takesSubsection && cursor.peek() !== Char.Quote) {
    subsection = subsectionNumber(cursor, unit);
    hasFlags = cursor.acceptComma();
  }
  const flags = hasFlags ? parseFlags(cursor, impliedFlags(name), unit) : undefined;
  const section = unit.output.section(name, flags);
  if (flags && !isDeepStrictEqual(flags, section.flags)) {
    throw new LineError(`the section ${quoted(name)} had other flags before`, NONE);
  }
  unit.output.switchTo(section, subsection);
  return Kind.Directive;
}

function named(name: string): Handler {
  return (cursor, unit) => {
    unit.output.switchTo(unit.output.section(name), subsectionNumber(cursor, unit));
    return Kind.Directive;
  };
}

export const sectionDirectives: DirectiveTable<Handler> = {
  ".text": named(".text"),
  ".data": named(".data"),
  ".bss": named(".bss"),
  ".rodata": named(".rodata"),
  ".section": (cursor, unit) => enterSection(cursor, unit, false),
  ".subsection": (cursor, unit) => {
    const { section } = unit.fragment;
    const number = subsectionNumber(cursor, unit);
    unit.output.switchTo(section, section.isAbsolute ? 0 : number);
    return Kind.Directive;
  },
  ".struct .offset": (cursor, unit) => {
    unit.output.switchToAbsolute(cursor.atEnd ? 0 : Number(unit.absolute(cursor)));
    return Kind.Directive;
  },
  ".pushsection": (cursor, unit) => {
    unit.output.push();
    return enterSection(cursor, unit, true);
  },
  ".popsection": (_, { output }) => {
    if (!output.pop()) throw new LineError(".popsection without .pushsection", NONE);
    return Kind.Directive;
  },
  ".previous": (_, { output }) => {
    if (!output.switchBack()) throw new LineError(".previous without an earlier section", NONE);
    return Kind.Directive;
  },
};
