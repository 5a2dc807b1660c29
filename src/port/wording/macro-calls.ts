import { Mark } from "../../compare/framing.ts";
import { Role } from "../../model/cpu.ts";
import { fieldsIn, lineText, statementAt } from "../../model/lookup.ts";
import { Kind, NONE, Part } from "../../model/program.ts";
import { append, cached } from "../../source/collections.ts";
import { Yield, Yielded } from "../draft/concessions.ts";
import { bareStatement, numberLike, slice, symbolsOn, withSpan, wordOf } from "../lines.ts";
import type { Survey } from "../survey/survey.ts";
import { valueChange } from "../survey/uses.ts";
import { operandOf } from "./operands.ts";
import { argumentsOf, findPackings, type Packing, unpack } from "./packing.ts";
import { withValues } from "./values.ts";

/** A macro that is called this often is the tree's way to write those instructions. */
const HABITUAL = 3;
const MOST_EXAMPLES = 64;
const LARGEST_RECORD = 32;

/** Writes other bytes as calls of the parent's macros. It learns from their calls, and reads no macro's body. */
export class MacroCalls {
  /** The calls of each macro that have one size and one count of arguments. */
  private alike: Map<string, number[]> | undefined;
  private readonly packings = new Map<string, Packing[]>();
  /** Calls that stand for several instructions, longest first, by their first byte. */
  private idioms: Map<number, number[]> | undefined;

  constructor(private readonly survey: Survey) {}

  /** A call with the arguments that give the dump's bytes at `offset`, where its macro packs them into bits. */
  repacked(line: number, offset: number): string | undefined {
    const { program, dump } = this.survey;
    const { lines, image } = program;
    const size = lines.size[line];
    if (
      lines.kind[line] !== Kind.MacroCall ||
      size > LARGEST_RECORD ||
      offset + size > dump.image.length
    )
      return undefined;
    const key = this.keyOf(line);
    const packings = cached(this.packings, key, () =>
      findPackings(program, (this.calls().get(key) ?? [line]).slice(0, MOST_EXAMPLES)),
    );
    const [was, is] = [
      image.subarray(lines.offset[line], lines.offset[line] + size),
      dump.image.subarray(offset, offset + size),
    ];
    const spans = argumentsOf(program, line);
    const changed = packings.filter((each) => unpack(was, each) !== unpack(is, each));
    const covers = (bit: number): boolean =>
      changed.some(({ isBigEndian, shift, width }) => {
        const at = isBigEndian ? 8 * (size - 1 - (bit >> 3)) + (bit & 7) : bit;
        return at >= shift && at < shift + width;
      });
    for (let bit = 0; bit < 8 * size; bit++)
      if ((was[bit >> 3] ^ is[bit >> 3]) & (1 << (bit & 7)) && !covers(bit)) return undefined;
    if (changed.length === 0 || changed.some((each) => Number.isNaN(unpack(is, each))))
      return undefined;
    return changed.reduceRight(
      (text, each) =>
        withSpan(
          text,
          spans[each.argument],
          numberLike(slice(text, spans[each.argument]), unpack(is, each), program),
        ),
      lineText(program, line),
    );
  }

  /** New instructions as a call of the macro that the parent would use for them. Its arguments are numbers. */
  idiomAt(offset: number, limit: number): { text: string; size: number } | undefined {
    const { survey } = this;
    const { program, dump } = survey;
    const line = (this.idioms ??= this.findIdioms()).get(dump.image[offset])?.find((each) => {
      const end = offset + program.lines.size[each];
      const isEntered = dump.marks.subarray(offset + 1, end).some((marks) => marks & Mark.JumpedTo);
      return (
        end <= limit && !isEntered && survey.fits(each, offset) && this.hasArguments(each, offset)
      );
    });
    if (line === undefined) return undefined;
    const numeric = new Yielded();
    numeric.lines.set(line, Yield.Numbers);
    return {
      text: bareStatement(program, line, withValues(survey, numeric, line, offset)),
      size: program.lines.size[line],
    };
  }

  /** Whether all fields that one argument decides agree on it, and each can be given a name afterwards. */
  private hasArguments(line: number, offset: number): boolean {
    const { program, addresses, dump } = this.survey;
    const { lines, fields } = program;
    const changes = new Map<string, number>();
    return fieldsIn(program, lines.offset[line], lines.offset[line] + lines.size[line]).every(
      (field) => {
        const change = valueChange(
          addresses,
          field,
          offset + fields.offset[field] - lines.offset[line],
        );
        const operand = operandOf(program, field);
        if (fields.role[field] === Role.Relative) return !operand;
        if (!operand) return change === 0;
        if (fields.spanStart[field] === NONE && dump.memory.isInImage(fields.value[field] + change))
          return false;
        return cached(changes, `${operand.start} ${fields.part[field]}`, () => change) === change;
      },
    );
  }

  private findIdioms(): Map<number, number[]> {
    const { program } = this.survey;
    const { lines, statements, fields, image } = program;
    const idioms = new Map<number, number[]>();
    const shapes = new Set<string>();
    const all = [...this.calls().values()]
      .filter(({ length }) => length >= HABITUAL)
      .flatMap((calls) => calls.slice(0, MOST_EXAMPLES));
    for (const line of all.sort((a, b) => lines.size[b] - lines.size[a])) {
      const [start, end] = [lines.offset[line], lines.offset[line] + lines.size[line]];
      const [first, last] = [statementAt(program, start), statementAt(program, end - 1)];
      const isCode =
        first < last &&
        statements.kind.subarray(first, last + 1).every((kind) => kind === Kind.Instruction);
      const own = isCode ? fieldsIn(program, start, end) : [];
      // A bank has no number to stand for it, and an argument that decides no field may be anything.
      const decided = new Set(own.flatMap((field) => operandOf(program, field)?.start ?? []));
      if (
        !isCode ||
        own.some((field) => fields.part[field] === Part.Bank) ||
        decided.size !== argumentsOf(program, line).length
      )
        continue;
      const shape = `${this.keyOf(line)} ${Array.from(statements.offset.subarray(first, last + 1), (at) => image[at]).join()}`;
      if (symbolsOn(program, line).length === 0 && shapes.size < shapes.add(shape).size)
        append(idioms, image[start], line);
    }
    return idioms;
  }

  private calls(): Map<string, number[]> {
    if (!this.alike) {
      const { count, kind, size } = this.survey.program.lines;
      this.alike = new Map();
      for (let line = 0; line < count; line++)
        if (kind[line] === Kind.MacroCall && size[line] > 0 && size[line] <= LARGEST_RECORD)
          append(this.alike, this.keyOf(line), line);
    }
    return this.alike;
  }

  private keyOf(line: number): string {
    const { program } = this.survey;
    const { operands } = program.syntax.splitLine(lineText(program, line));
    return `${wordOf(program, line)} ${operands.length} ${program.lines.size[line]}`;
  }
}
