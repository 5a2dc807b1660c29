import { Part } from "../../../model/program.ts";
import { memoryNamed } from "../memory.ts";
import { REGISTERS } from "../syntax/keywords.ts";
import type { Assembler } from "./assembler.ts";
import { bankOf, knownValue, type Measure, placeOf, unary, type Value } from "./expression.ts";
import { Fault } from "./fault.ts";
import { Call, pureFunctions } from "./pure-functions.ts";

/** Reads from the first argument to the closing bracket. `start` is where the name began. */
type Reader = (assembler: Assembler, start: number) => Value;

function measure(what: Measure["what"], name: string, isType: boolean, known?: number): Measure {
  return { op: "measure", known, terms: 1, what, name, isType };
}

export function readHalf({ parser }: Assembler, half: "high" | "low", start: number): Value {
  const whole = parser.bracketed(start, half === "high" ? Part.High : Part.Low);
  return unary(half, parser.toNumeric(whole));
}

/** A function of one argument that needs no more than that. */
const closed =
  (read: (assembler: Assembler) => Value): Reader =>
  (assembler) => {
    const value = read(assembler);
    assembler.lexer.expect(")");
    return value;
  };

const HALF_OF_PAIR = /\([ \t]*(?:af|bc|de|hl)[ \t]*\)/iy;

function registerSize({ lexer }: Assembler): number | undefined {
  if ((lexer.is("high") || lexer.is("low")) && lexer.sees(HALF_OF_PAIR)) {
    for (const kind of ["keyword", "(", "keyword", ")"]) lexer.expect(kind);
    return 1;
  }
  const isIndirect = lexer.accept("[");
  const { keyword = "" } = lexer.word;
  if (!isIndirect && !(lexer.kind === "keyword" && REGISTERS.has(keyword))) return undefined;
  lexer.expect("keyword");
  if (!isIndirect) return keyword.length;
  if (!lexer.accept("+")) lexer.accept("-");
  lexer.expect("]");
  return 1;
}

const measuring = (what: "sizeof" | "startof"): Reader =>
  closed((assembler) => {
    const { lexer, parser, sections } = assembler;
    const size = what === "sizeof" ? registerSize(assembler) : undefined;
    if (size !== undefined) return size;
    const type = lexer.kind === "keyword" && memoryNamed(lexer.word.text);
    if (type) lexer.next();
    const name = type || parser.string();
    return measure(what, name, !!type, type ? undefined : sections.measure(what, name));
  });

const readers: Readonly<Record<string, Reader | undefined>> = {
  high: (assembler, start) => readHalf(assembler, "high", start),
  low: (assembler, start) => readHalf(assembler, "low", start),
  bitwidth: closed(({ parser }) => unary("bitwidth", parser.numeric())),
  tzcount: closed(({ parser }) => unary("tzcount", parser.numeric())),
  isconst: closed(({ parser }) => +(knownValue(parser.numeric()) !== undefined)),
  def: closed(({ parser, symbols }) => +symbols.isDefined(parser.name())),
  sizeof: measuring("sizeof"),
  startof: measuring("startof"),
  bank({ parser, sections, output }, start) {
    const of = parser.bracketed(start, Part.Bank);
    if (typeof of === "string") return measure("bank", of, false, sections.measure("bank", of));
    // Even in a LOAD block, rgbasm takes the bank of the bytes where it knows that.
    if (typeof of === "object" && of.op === "place") return bankOf(of, output.section);
    if (typeof of === "object" && of.op === "symbol" && !of.meaning)
      return bankOf(of, of.symbol.section);
    throw new Fault("BANK takes a label, or the name of a section");
  },
  section: closed(({ parser }) => {
    const section = placeOf(parser.numeric())?.section;
    if (!section) throw new Fault("SECTION takes a label that is defined above");
    return section.name;
  }),
};

/** Reads the call of the function whose name is the current token. */
export function callFunction(assembler: Assembler): Value {
  const { lexer, parser, workspace } = assembler;
  const { start } = lexer;
  const { keyword = "" } = lexer.word;
  const reader = readers[keyword];
  const pure = pureFunctions[keyword];
  if (!reader && !pure) throw lexer.unexpected("a value");
  lexer.next();
  if (lexer.kind !== "(") throw lexer.unexpected('"("');
  lexer.next(keyword !== "def");
  if (!pure) return (reader as Reader)(assembler, start);

  const values: Value[] = [];
  while ((lexer.kind as string) !== ")") {
    values.push(parser.value());
    if (!lexer.accept(",")) break;
  }
  lexer.expect(")");
  const call = new Call(assembler, keyword, values);
  const result = pure(call);
  call.finish();
  if (typeof result === "string") workspace.checkLength(result);
  return result;
}
