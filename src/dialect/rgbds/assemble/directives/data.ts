import { Role } from "../../../../model/cpu.ts";
import { Kind, NONE, Part } from "../../../../model/program.ts";
import { holdsBytes } from "../../memory.ts";
import type { Assembler } from "../assembler.ts";
import { constantOf, type Numeric } from "../expression.ts";
import { Fault } from "../fault.ts";
import { store } from "../output.ts";
import { constrain, modulo } from "../section.ts";
import { eachItem } from "./directive.ts";
import { readAlignment } from "./layout.ts";

/** Reads the operands of a directive that emits, and gives the kind of its line. */
type Emitter = (assembler: Assembler) => Kind;

function reserve({ output, options }: Assembler, size: number, kind: Kind): Kind {
  const section = output.requireSection();
  if (!holdsBytes(section.type)) {
    output.skip(size);
    return Kind.Directive;
  }
  const offset = output.emit(kind, size);
  section.bytes.fill(options.padding, offset, offset + size);
  return kind;
}

const values =
  (width: number): Emitter =>
  (assembler) => {
    const { output, parser } = assembler;
    if (assembler.isAtStatementEnd) return reserve(assembler, width, Kind.Fill);
    let kind = width === 1 ? Kind.Bytes : Kind.Words;
    let joins = false;
    eachItem(assembler, () => {
      const operand = parser.operand();
      const { value } = operand;
      if (typeof value === "string") {
        const units = assembler.charmap.convert(value);
        if (width === 1) kind = Kind.String;
        const offset = output.emit(kind, units.length * width, joins);
        const section = output.requireSection();
        for (let at = 0; at < units.length; at++)
          store(section, offset + at * width, width, units[at], 0);
      } else {
        const offset = output.emit(kind, width, joins);
        const isPlain = typeof value === "number" && !operand.named && operand.part === Part.Whole;
        if (!isPlain || width > 1) output.field(offset, width, Role.Data, operand, value);
        output.put(offset, width, value);
      }
      joins = true;
    });
    return kind;
  };

/** How many bytes lead to the alignment in `ALIGN[…]`, which then holds for the section. */
function readPadding(assembler: Assembler): number {
  const { lexer, output } = assembler;
  lexer.next();
  lexer.expect("[");
  const wanted = readAlignment(assembler);
  lexer.expect("]");
  const { section, offset } = output.here();
  const isFixed = section.address !== NONE;
  const bits = isFixed ? wanted.alignBits : Math.min(wanted.alignBits, section.alignBits);
  const size = modulo(
    wanted.alignOffset - offset - (isFixed ? section.address : section.alignOffset),
    bits,
  );
  constrain(section, wanted, offset + size);
  return size;
}

/** `$4000 - @`, and the like. */
function countsFromHere(value: Numeric): boolean {
  if (typeof value === "number") return false;
  if (value.op === "binary") return countsFromHere(value.left) || countsFromHere(value.right);
  return value.op === "place";
}

const space: Emitter = (assembler) => {
  const { lexer, parser, output } = assembler;
  const count = lexer.is("align") ? undefined : parser.numeric();
  const size = count === undefined ? readPadding(assembler) : constantOf(count);
  if (size < 0) throw new Fault(`the size must be at least 0, and this is ${size}`);
  const kind = count === undefined || countsFromHere(count) ? Kind.Align : Kind.Fill;
  if (!lexer.accept(",") || assembler.isAtStatementEnd) return reserve(assembler, size, kind);

  const pattern: Numeric[] = [];
  eachItem(assembler, () => pattern.push(parser.numeric()));
  const offset = output.emit(kind, size);
  const [first] = pattern;
  if (pattern.length === 1 && typeof first === "number")
    output.requireSection().bytes.fill(first, offset, offset + size);
  else for (let at = 0; at < size; at++) output.put(offset + at, 1, pattern[at % pattern.length]);
  return kind;
};

export const dataDirectives: ReadonlyMap<string, Emitter> = new Map(
  Object.entries({ db: values(1), dw: values(2), dl: values(4), ds: space }),
);
