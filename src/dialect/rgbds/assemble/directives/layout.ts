import { NONE } from "../../../../model/program.ts";
import { holdsBytes, type MemoryName, memoryNamed, widestMemories } from "../../memory.ts";
import type { Assembler } from "../assembler.ts";
import { Fault } from "../fault.ts";
import { constrain, type Constraints, modulo } from "../section.ts";
import type { SectionHeading } from "../sections.ts";
import { afterKeywords, type Directive } from "./directive.ts";

const FLOATING: Constraints = { address: NONE, bank: NONE, alignBits: 0, alignOffset: 0 };

const OLD_TYPES: ReadonlyMap<string, MemoryName> = new Map([
  ["HOME", "ROM0"],
  ["CODE", "ROMX"],
  ["DATA", "ROMX"],
  ["BSS", "WRAM0"],
]);

export function readAlignment({ lexer, parser }: Assembler): Constraints {
  const alignBits = parser.bounded("the alignment", 0, 16);
  const most = 2 ** alignBits - 1;
  const offset = lexer.accept(",") ? parser.bounded("its offset", -most, most) : 0;
  return { ...FLOATING, alignBits, alignOffset: modulo(offset, alignBits) };
}

function readType({ lexer, workspace, input }: Assembler): MemoryName {
  const { text } = lexer.word;
  const old = lexer.kind === "name" ? OLD_TYPES.get(text.toUpperCase()) : undefined;
  const type = lexer.kind === "keyword" ? memoryNamed(text) : old;
  if (!type) throw lexer.unexpected("a type of section, such as ROMX");
  if (old) workspace.noteOldSpelling(`the type ${text}`, input);
  lexer.next();
  return type;
}

function readHeading(assembler: Assembler): SectionHeading {
  const { lexer, parser } = assembler;
  const modifier = lexer.is("union") ? "union" : lexer.is("fragment") ? "fragment" : "plain";
  if (modifier !== "plain") lexer.next();
  const name = parser.string();
  lexer.expect(",");
  const type = readType(assembler);
  if (modifier === "union" && holdsBytes(type))
    throw new Fault("a section in ROM cannot be a union");
  const { start, size, firstBank, lastBank } = widestMemories[type];
  const heading = { ...FLOATING, name, type, modifier } satisfies SectionHeading;
  if (lexer.accept("[")) {
    heading.address = parser.bounded(`an address in ${type}`, start, start + size - 1);
    lexer.expect("]");
  }
  while (lexer.accept(",")) {
    const isBank = lexer.is("bank");
    if (!isBank && !lexer.is("align")) throw lexer.unexpected("BANK or ALIGN");
    if (isBank && firstBank === lastBank) throw new Fault(`${type} has no banks`);
    lexer.next();
    lexer.expect("[");
    if (isBank) heading.bank = parser.bounded(`a bank of ${type}`, firstBank, lastBank);
    else
      ({ alignBits: heading.alignBits, alignOffset: heading.alignOffset } =
        readAlignment(assembler));
    lexer.expect("]");
  }
  return heading;
}

/** Ends a member of the innermost UNION, and gives that. */
function endMember({ output }: Assembler, keyword: string): { start: number; end: number } {
  const union = output.unions.at(-1);
  if (!union) throw new Fault(`this ${keyword} has no UNION`);
  union.end = Math.max(union.end, output.offset);
  return union;
}

const readers: Record<string, Directive> = {
  section: (assembler) => assembler.sections.open(readHeading(assembler)),
  endsection({ output, sections }) {
    output.requireSection();
    sections.close();
  },
  pushs(assembler) {
    const heading = assembler.isAtStatementEnd ? undefined : readHeading(assembler);
    assembler.sections.push();
    if (heading) assembler.sections.open(heading);
  },
  pops: ({ sections }) => sections.pop(),
  load: (assembler) => assembler.sections.openLoad(readHeading(assembler)),
  endl: ({ sections }) => sections.closeLoad(),
  align(assembler) {
    const { section, offset } = assembler.output.here();
    constrain(section, readAlignment(assembler), offset);
  },
  union({ output }) {
    if (holdsBytes(output.requireSection().type)) throw new Fault("a UNION can stand only in RAM");
    output.unions.push({ start: output.offset, end: output.offset });
  },
  nextu(assembler) {
    assembler.output.offset = endMember(assembler, "NEXTU").start;
  },
  endu(assembler) {
    assembler.output.offset = endMember(assembler, "ENDU").end;
    assembler.output.unions.pop();
  },
};

export const layoutDirectives = afterKeywords(readers);
