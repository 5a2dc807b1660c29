import { Bits } from "../model/bits.ts";
import { addressOf, fieldsIn, fileOf, lineAt, lineSpans, lineText } from "../model/lookup.ts";
import { Form, Kind, NONE, Part, type Program } from "../model/program.ts";
import { Role } from "../model/cpu.ts";
import { replaceText, type Edit } from "../engine/edit.ts";
import { byteRows } from "../engine/fix/recut.ts";
import { habitOf, layOut } from "../engine/habit.ts";
import { builtTree, type BuiltTree } from "../engine/tree.ts";
import type { Sources } from "../source/sources.ts";
import { numberLike } from "./lines.ts";

export interface ValueEdits {
  readonly edits: Edit[];
  /** The offsets of the fields that held a label and now hold a number. */
  readonly unnamed: number[];
}

/** For a program that has the dump's layout: the edits that give each line the dump's values. */
export function valueEdits(program: Program, dump: Uint8Array, sources: Sources): ValueEdits {
  const result: ValueEdits = { edits: [], unnamed: [] };
  const tree = builtTree(program);
  const blobs = new Map<string, Uint8Array>();
  for (let offset = 0; offset < dump.length; offset++) {
    const line = program.image[offset] === dump[offset] ? NONE : lineAt(program, offset);
    if (line === NONE || !lineSpans(program, line, offset)) continue;
    const start = program.lines.offset[line];
    const end = start + program.lines.size[line];
    const blob = program.blobs.get(line);
    if (blob) {
      const content = blobs.get(blob.path) ?? Uint8Array.from(sources.bytes(blob.path) ?? []);
      content.set(dump.subarray(start, end), blob.skip);
      blobs.set(blob.path, content);
    } else
      result.edits.push(
        ...(operandEdits(program, dump, line, result.unnamed) ?? rewrittenLine(tree, dump, line)),
      );
    offset = Math.max(offset, end - 1);
  }
  for (const [path, content] of blobs) result.edits.push({ kind: "create", path, content });
  return result;
}

/** Changes only the values that differ; undefined where a differing byte has no operand of its own. */
function operandEdits(
  program: Program,
  dump: Uint8Array,
  line: number,
  unnamed: number[],
): Edit[] | undefined {
  const { fields, lines, image } = program;
  const { syntax } = program;
  const file = fileOf(program, line);
  const start = lines.offset[line];
  const own = fieldsIn(program, start, start + lines.size[line]);
  const items =
    lines.kind[line] === Kind.Bytes ? syntax.splitLine(lineText(program, line)).operands : [];
  const edits: Edit[] = [];
  const replace = (from: number, to: number, value: number): void => {
    edits.push(replaceText(file, from, to, numberLike(file.text.slice(from, to), value, syntax)));
  };

  for (let offset = start; offset < start + lines.size[line]; offset++) {
    if (image[offset] === dump[offset]) continue;
    const field = own.find(
      (each) => offset >= fields.offset[each] && offset < fields.offset[each] + fields.width[each],
    );
    if (field === undefined) {
      if (items.length !== lines.size[line]) return undefined;
      replace(
        lines.start[line] + items[offset - start].start,
        lines.start[line] + items[offset - start].end,
        dump[offset],
      );
      continue;
    }
    const [at, width, bits] = [
      fields.offset[field],
      fields.width[field],
      Bits.byId(fields.bits[field]),
    ];
    if (
      fields.spanStart[field] === NONE ||
      (fields.role[field] === Role.Relative && lines.kind[line] !== Kind.Instruction)
    )
      return undefined;
    if (fields.form[field] === Form.Label)
      unnamed.push(
        ...own
          .filter((each) => fields.value[each] === fields.value[field])
          .map((each) => fields.offset[each]),
      );
    if (fields.role[field] === Role.Relative) {
      const displacement = program.cpu
        .decode(dump, start, addressOf(program, start))
        ?.print(program.syntax)
        ?.operands.at(-1);
      if (displacement === undefined) return undefined;
      edits.push(replaceText(file, fields.spanStart[field], fields.spanEnd[field], displacement));
    } else if (fields.spanIsWhole[field] && fields.part[field] !== Part.Whole) {
      const halves = own.filter((each) => fields.spanStart[each] === fields.spanStart[field]);
      const scale = (each: number): number =>
        256 ** (fields.width[each] * (fields.part[each] - Part.Low));
      const change = (each: number): number =>
        bits.read(dump, fields.offset[each]) - bits.read(image, fields.offset[each]);
      replace(
        fields.spanStart[field],
        fields.spanEnd[field],
        halves.reduce((sum, each) => sum + change(each) * scale(each), fields.value[field]),
      );
    } else replace(fields.spanStart[field], fields.spanEnd[field], bits.read(dump, at));
    offset = at + width - 1;
  }
  return edits;
}

/** The line's statement as an instruction if its bytes are one, and else as bytes. */
function rewrittenLine(tree: BuiltTree, dump: Uint8Array, line: number): Edit[] {
  const { program } = tree;
  const { lines, cpu, syntax } = program;
  const [start, size] = [lines.offset[line], lines.size[line]];
  const instruction =
    lines.kind[line] === Kind.Instruction
      ? cpu.decode(dump, start, addressOf(program, start))
      : undefined;
  const printed = instruction?.size === size ? instruction.print(program.syntax) : undefined;
  const statements = printed ? [printed] : byteRows(syntax, dump.subarray(start, start + size));
  const { word, operands } = syntax.splitLine(lineText(program, line));
  if (!word) return [];
  const text = statements
    .map((statement) => layOut(statement, habitOf(tree)))
    .join("\n")
    .trimStart();
  return [
    replaceText(
      fileOf(program, line),
      lines.start[line] + word.start,
      lines.start[line] + (operands.at(-1) ?? word).end,
      text,
    ),
  ];
}
