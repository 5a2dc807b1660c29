import { Kind } from "../../../../model/program.ts";
import type { Assembler } from "../assembler.ts";
import { Fault, tokenLimits } from "../fault.ts";
import { standardSegments } from "../output.ts";
import { parseBounded } from "../parse-expression.ts";
import { parseFillValue } from "./data.ts";
import { type Directive, type Directives, parseAddressSize } from "./directive.ts";

const MAX_ALIGNMENT = 0x10000;
const MAX_SEGMENTS = 256;
/** Each `.org` may make a region, which takes about as much memory as this many symbols. */
const REGION_COST = 4;

const greatestCommonDivisor = (a: number, b: number): number =>
  b === 0 ? a : greatestCommonDivisor(b, a % b);

/** Only changes the location counter: nothing is padded. */
export function setOrigin(assembler: Assembler): void {
  assembler.workspace.spend("terms", REGION_COST);
  assembler.output.section.fixedAddress = parseBounded(assembler, "the address", 0, 0xffffff);
}

/** Aligns the offset in the section, whatever `.org` says. */
const align: Directive = (assembler, { token }) => {
  const { output } = assembler;
  const { section } = output;
  assembler.emit(Kind.Align);
  const alignment = parseBounded(assembler, "the alignment", 1, MAX_ALIGNMENT);
  section.alignment *= alignment / greatestCommonDivisor(section.alignment, alignment);
  if (section.alignment > MAX_ALIGNMENT) {
    throw new Fault(`the segment's alignments combine to more than ${MAX_ALIGNMENT}`, token);
  }
  output.fill((alignment - (section.size % alignment)) % alignment, parseFillValue(assembler));
};

function segment(assembler: Assembler): void {
  const { input, output } = assembler;
  const { token } = input;
  const name = input.string();
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new Fault("this is no valid segment name", token);
  output.select(name, parseAddressSize(assembler));
  if (output.sections.size > MAX_SEGMENTS) {
    throw new Fault(`a module may have at most ${MAX_SEGMENTS} segments`, token);
  }
}

const shorthands = standardSegments.map((name): [string, Directive] => [
  `.${name.toLowerCase()}`,
  ({ output }) => output.select(name),
]);

export const layoutDirectives: Directives = {
  ...Object.fromEntries(shorthands),
  ".segment": segment,
  ".pushseg": ({ savedSegments, output }, { token }) => {
    if (savedSegments.push(output.section.segment) <= tokenLimits.nesting) return;
    throw new Fault(`at most ${tokenLimits.nesting} segments can be pushed`, token);
  },
  ".popseg": ({ savedSegments, output }, { token }) => {
    const name = savedSegments.pop();
    if (name === undefined) throw new Fault(".popseg has no .pushseg", token);
    output.select(name);
  },
  ".org": setOrigin,
  ".reloc": ({ output }) => {
    output.section.fixedAddress = undefined;
  },
  ".align": align,
};
