import { fileOf, lineText } from "../../model/lookup.ts";
import { Kind } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import type { Span } from "../../source/source-file.ts";
import type { Statement, Syntax } from "../../model/syntax.ts";
import type { CarveEdit, ExtractEdit } from "../edit.ts";
import { habitOf, layOut } from "../habit.ts";
import type { BuiltTree } from "../tree.ts";
import { withCommentInColumn } from "./comment-column.ts";

/** What the edits of a round do to the bytes of one line. Offsets are in the image. */
export interface Cut {
  readonly tree: BuiltTree;
  readonly line: number;
  readonly labels: { readonly offset: number; readonly name: string }[];
  readonly splits: number[];
  /** Those that overlap the line, or for a line without bytes, that surround it. */
  readonly carves: CarveEdit[];
  readonly extracts: ExtractEdit[];
}

export const BYTES_PER_ROW = 8;
/** A shorter rest of a blob is written out as bytes rather than as a slice. */
const SHORTEST_SLICE = 64;

/**
 * The lines that take the place of a cut line, whose text (with any other edits made) is given.
 * Its own labels and comment stay, and so does the spelling of the values that no carve takes.
 */
export function recut(
  cut: Cut,
  text: string,
  createFile: (path: string, lines: string[]) => void,
): string[] {
  const { tree, line } = cut;
  const { lines, syntax } = tree.program;
  const start = lines.offset[line];
  const end = start + lines.size[line];
  const labelsAt = (offset: number): string[] =>
    cut.labels
      .filter((label) => label.offset === offset)
      .map(({ name }) => name)
      .sort()
      .map((name) => `${name}:`);
  if (
    cut.splits.length + cut.carves.length + cut.extracts.length === 0 &&
    cut.labels.every(({ offset }) => offset === start || offset === end)
  ) {
    return labelsAt(start).concat(text, labelsAt(end));
  }

  const names = new Map<number, string[]>();
  for (const { offset, name } of cut.labels) append(names, offset, name);
  for (const each of names.values()) each.sort();
  const parts = syntax.splitLine(text);
  const slice = (span: Span): string => text.slice(span.start, span.end);
  const comment = parts.comment && slice(parts.comment);
  const straddling = cut.carves.find(({ offset }) => offset < start);
  // A label cannot stand inside a statement, so it is set from the location counter behind it.
  const inside = (name: string, offset: number, carve: CarveEdit): string =>
    syntax.equate(name, syntax.offset(syntax.here, offset - carve.offset - carve.size), "address");
  const head = parts.labels.map((label) =>
    straddling ? inside(slice(label), start, straddling) : `${slice(label)}:`,
  );
  const body =
    start === end
      ? []
      : pieces(
          cut,
          parts.operands.map(slice),
          parts.word && slice(parts.word),
          names,
          inside,
          createFile,
        );

  if (comment !== undefined) {
    const first = body.findIndex((each) => /^\s/.test(each));
    const gap = /\s*$/.exec(text.slice(0, parts.comment?.start))?.[0] ?? "";
    const { file, start: at } = spanOfLine(cut);
    if (first >= 0)
      body[first] = withCommentInColumn(body[first] + (gap || " ") + comment, file.text, at);
    else head.push(/^\s*/.exec(text)?.[0] + comment);
  }
  return [...head, ...body, ...(end === tree.program.image.length ? labelsAt(end) : [])];
}

function pieces(
  cut: Cut,
  operands: readonly string[],
  word: string | undefined,
  names: ReadonlyMap<number, readonly string[]>,
  inside: (name: string, offset: number, carve: CarveEdit) => string,
  createFile: (path: string, lines: string[]) => void,
): string[] {
  const { tree, line, carves, extracts } = cut;
  const { lines, syntax } = tree.program;
  const habit = habitOf(tree);
  const end = lines.offset[line] + lines.size[line];
  const carveAt = new Map(carves.map((carve) => [carve.offset, carve]));
  const edges = [
    ...names.keys(),
    ...cut.splits,
    ...carveAt.keys(),
    ...extracts.flatMap(({ offset, size }) => [offset, offset + size]),
    end,
  ];
  edges.sort((a, b) => a - b);

  const outer: string[] = [];
  let output = outer;
  const open = [{ lines: outer, end }];
  const waiting = extracts.toSorted((a, b) => a.offset - b.offset || b.size - a.size);
  let at = lines.offset[line];
  let nextEdge = 0;
  const passOver = (carve: CarveEdit): void => {
    for (
      let offset = Math.max(at, carve.offset + 1);
      offset < Math.min(end, carve.offset + carve.size);
      offset++
    ) {
      for (const name of names.get(offset) ?? []) output.push(inside(name, offset, carve));
    }
    at = carve.offset + carve.size;
  };
  const straddling = carves.find(({ offset }) => offset < at);
  if (straddling) passOver(straddling);

  while (at < end) {
    while (open[open.length - 1].end <= at) open.pop();
    output = open[open.length - 1].lines;
    for (; waiting.length > 0 && waiting[0].offset <= at; waiting.shift()) {
      const [{ written, path, offset, size }] = waiting;
      output.push(layOut(syntax.include(written), habit));
      createFile(path, (output = []));
      open.push({ lines: output, end: offset + size });
    }
    for (const name of names.get(at) ?? []) output.push(`${name}:`);
    const carve = carveAt.get(at);
    if (carve) {
      const { before = [], statement, after = [] } = carve;
      for (const each of [...before, statement, ...after]) output.push(layOut(each, habit));
      passOver(carve);
      continue;
    }
    while (edges[nextEdge] <= at) nextEdge++;
    const until = Math.min(edges[nextEdge], end);
    for (const statement of remainder(cut, operands, word, at, until))
      output.push(layOut(statement, habit));
    at = until;
  }
  return outer;
}

/** The statements for a part of the line's bytes, in the line's own words where that is possible. */
function remainder(
  { tree, line, carves }: Cut,
  operands: readonly string[],
  word: string | undefined,
  from: number,
  to: number,
): Statement[] {
  const { program } = tree;
  const { syntax } = program;
  const kind = program.lines.kind[line];
  const skip = from - program.lines.offset[line];
  const bytes = program.image.subarray(from, to);
  const width = program.lines.size[line] / operands.length;
  const blob = program.blobs.get(line);

  if (
    word !== undefined &&
    (kind === Kind.Bytes || kind === Kind.Words) &&
    skip % width === 0 &&
    bytes.length % width === 0
  ) {
    return [{ word, operands: operands.slice(skip / width, (skip + bytes.length) / width) }];
  }
  if (blob && (carves.length === 0 || bytes.length >= SHORTEST_SLICE)) {
    return [syntax.blob(blob.written, { offset: blob.skip + skip, size: bytes.length })];
  }
  if (kind === Kind.String) return [syntax.string(bytes)];
  if (kind === Kind.Fill && bytes.every((byte) => byte === bytes[0]))
    return [syntax.fill(bytes.length, bytes[0])];
  return byteRows(syntax, bytes);
}

export function byteRow(syntax: Syntax, bytes: Uint8Array): Statement {
  const values = Array.from(bytes, (byte) => syntax.hex(byte, 2));
  return syntax.data(1, values, "numbers") ?? { word: ".byte", operands: values };
}

export function byteRows(syntax: Syntax, bytes: Uint8Array): Statement[] {
  const rows: Statement[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_ROW)
    rows.push(byteRow(syntax, bytes.subarray(at, at + BYTES_PER_ROW)));
  return rows;
}

/** Whether a line without bytes has to be rewritten when a carve surrounds it. */
export function hasLabel({ program }: BuiltTree, line: number): boolean {
  return (
    program.lines.kind[line] === Kind.Empty &&
    program.syntax.splitLine(lineText(program, line)).labels.length > 0
  );
}

export function spanOfLine({
  tree: { program },
  line,
}: Pick<Cut, "tree" | "line">): Span & { file: ReturnType<typeof fileOf> } {
  return {
    file: fileOf(program, line),
    start: program.lines.start[line],
    end: program.lines.end[line],
  };
}
