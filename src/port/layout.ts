import { Unit } from "../compare/framing.ts";
import { fileOf, lineText, statementAt } from "../model/lookup.ts";
import { Kind, NONE, SymbolKind, type Program } from "../model/program.ts";
import { replaceText, type Edit } from "../engine/edit.ts";
import {
  labelsOn,
  numberLike,
  removeLine,
  replaceLine,
  symbolsOn,
  withoutLabels,
} from "./lines.ts";
import type { Survey } from "./survey.ts";
import type { Transcriber } from "./transcriber.ts";

/** Where the dump has other statements than the parent: the parent's rows between two lines that stay. */
interface Hole {
  /** The line before it, or NONE. */
  readonly after: number;
  readonly rows: readonly number[];
  /** Its bytes in the dump. */
  readonly start: number;
  readonly end: number;
}

/** The edits that give the parent's source the dump's layout. Its values may still be the parent's. */
export function layoutEdits(survey: Survey, transcriber: Transcriber): Edit[] {
  const { program } = survey;
  const holes = findHoles(survey, transcriber);

  const edits: Edit[] = [];
  const waiting = new Map<number, string[]>();
  const sites = holes.map((hole) => clearHole(survey, hole, holes, waiting, edits));
  holes.forEach(({ rows, start, end }, index) => {
    const replaced = rows.filter((row) => isReplaced(program, row));
    const lines = transcriber.transcribe(start, end, replaced, waiting);
    if (lines.length > 0) edits.push(sites[index](lines));
  });
  return [...edits, ...transcriber.newFiles, ...constantEdits(survey)];
}

function isReplaced({ lines }: Program, row: number): boolean {
  return lines.size[row] > 0 && lines.offset[row] !== NONE && lines.kind[row] !== Kind.Align;
}

function findHoles(survey: Survey, transcriber: Transcriber): Hole[] {
  const { program, dump } = survey;
  const { lines, twins } = survey.carriedLines();
  const table = program.lines;
  // Rows in image order. A row without bytes comes before the bytes at its offset.
  const placed = Array.from({ length: table.count }, (_, row) => row)
    .filter((row) => table.offset[row] !== NONE)
    .sort(
      (a, b) =>
        table.offset[a] - table.offset[b] ||
        Number(table.size[a] > 0) - Number(table.size[b] > 0) ||
        a - b,
    );

  const isMadeElsewhere = survey.bytesMadeElsewhere();
  const holes: Hole[] = [];
  let cursor = 0;
  let position = 0;
  for (let index = 0; index <= lines.length; index++) {
    const after = index === 0 ? NONE : lines[index - 1];
    let end = twins[index] ?? dump.image.length;
    const from = position;
    while (position < placed.length && placed[position] !== lines[index]) position++;
    const rows = placed.slice(from, position++);

    let start = after === NONE ? cursor : transcriber.afterAlignment(after, cursor, end);
    const parentEnd = index < lines.length ? table.offset[lines[index]] : program.image.length;
    const padded =
      rows.some((row) => table.kind[row] === Kind.Align) ||
      (parentEnd > 0 && statementAt(program, parentEnd - 1) === NONE);
    if (padded) {
      // An alignment or the linker makes these bytes by itself.
      const pad =
        statementAt(program, parentEnd - 1) === NONE ||
        rows.some((row) => table.kind[row] === Kind.Align && table.size[row] > 0);
      const value = pad ? program.image[parentEnd - 1] : dump.image[end - 1];
      while (
        end > start &&
        dump.image[end - 1] === value &&
        (pad || dump.units[end - 1] === Unit.Loose)
      )
        end--;
    }
    while (start < end && isMadeElsewhere[start]) start++;
    while (end > start && isMadeElsewhere[end - 1]) end--;
    start = Math.min(start, end);
    if (start < end || rows.some((row) => isReplaced(program, row)))
      holes.push({ after, rows, start, end });
    if (index < lines.length) cursor = twins[index] + survey.statedSize(lines[index]);
  }
  return holes;
}

/**
 * Removes a hole's statements, with the comments on them, and lifts out the labels that belong
 * among new statements. Gives the function that puts those statements in.
 */
function clearHole(
  survey: Survey,
  hole: Hole,
  holes: readonly Hole[],
  waiting: Map<number, string[]>,
  edits: Edit[],
): (lines: readonly string[]) => Edit {
  const { program, labelOffsets } = survey;
  const { rows, start, after } = hole;
  const replaced = rows.filter((row) => isReplaced(program, row));
  const atStart = rows.findLast((row) =>
    labelsOn(program, row).some((symbol) => labelOffsets[symbol] === start),
  );
  // New statements follow this row; labels up to it stand at the hole's start, the others at its end.
  const anchor = replaced.at(0) ?? (start < hole.end ? atStart : undefined);
  const [first, last] = [
    rows.indexOf(anchor ?? NONE),
    rows.indexOf(replaced.at(-1) ?? anchor ?? NONE),
  ];
  let comments: number[] = [];

  rows.forEach((row, index) => {
    const text = lineText(program, row);
    const isGone = isReplaced(program, row);
    const isInner = index > first && index < last;
    if (!isGone && program.lines.kind[row] !== Kind.Empty) return void (comments = []);
    const labels = labelsOn(program, row);
    if (!isGone && labels.length === 0) {
      if (isInner) edits.push(removeLine(program, row));
      comments = text.trim() === "" ? [] : [...comments, row];
      return;
    }
    const kept: string[] = [];
    let hasLeft = labels.length > 0;
    for (const symbol of labels) {
      const { name } = program.symbols[symbol];
      const offset = labelOffsets[symbol];
      const definition = name === ":" ? name : `${name}:`;
      const isInPlace =
        index <= first && !isGone ? offset === start : index > last && offset === hole.end;
      if (isInPlace || !holes.some((each) => offset >= each.start && offset < each.end)) {
        kept.push(definition);
        hasLeft &&= offset === NONE;
      } else {
        const header =
          index <= first && offset === start
            ? []
            : comments.map((comment) => lineText(program, comment));
        waiting.set(offset, [...(waiting.get(offset) ?? []), ...header, definition]);
        hasLeft &&= offset !== start;
      }
    }
    if (hasLeft && (index <= first || index > last))
      edits.push(...comments.map((comment) => removeLine(program, comment)));
    comments = [];
    if (isGone) {
      const left = [...kept, ...equatesMadeBy(program, row)];
      edits.push(
        left.length > 0 ? replaceLine(program, row, left.join("\n")) : removeLine(program, row),
      );
    } else if (kept.length < labels.length) {
      const rest = withoutLabels(program, row, (name) => !kept.includes(`${name}:`));
      edits.push(rest === undefined ? removeLine(program, row) : replaceLine(program, row, rest));
    }
  });

  const previous = anchor ?? after;
  return (lines) => {
    const text = lines.join("\n");
    if (previous === NONE) {
      const next =
        rows.find((row) => labelsOn(program, row).length > 0) ?? program.statements.line[0];
      return replaceText(
        fileOf(program, next),
        program.lines.start[next],
        program.lines.start[next],
        `${text}\n`,
      );
    }
    const { file, end } = removeLine(program, previous);
    const at = previous === replaced.at(0) ? program.lines.start[previous] : end;
    return replaceText(
      file,
      at,
      at,
      at === 0 || file.text[at - 1] === "\n" ? `${text}\n` : `\n${text}`,
    );
  };
}

/** The constants that a macro call defines, which other lines may use after the call is gone. */
function equatesMadeBy(program: Program, row: number): string[] {
  if (program.lines.kind[row] !== Kind.MacroCall) return [];
  const { syntax } = program;
  const call = lineText(program, row);
  return symbolsOn(program, row)
    .map((symbol) => program.symbols[symbol])
    .filter(({ kind, name }) => kind !== SymbolKind.Label && call.includes(name))
    .map(({ name, value }) => syntax.equate(name, syntax.hex(value, 2), "number"));
}

/** Gives version constants and the equates of moved variables their new values. */
function constantEdits({ program, constants }: Survey): Edit[] {
  const { syntax } = program;
  return [...constants].flatMap(([symbol, value]) => {
    const { line } = program.symbols[symbol];
    const text = lineText(program, line);
    const span =
      program.lines.kind[line] === Kind.Equate ? syntax.splitLine(text).operands.at(1) : undefined;
    const written = span ? text.slice(span.start, span.end) : "";
    // One that is worked out from other names follows those.
    if (!span || syntax.numberValue(written) === undefined) return [];
    const at = program.lines.start[line];
    return [
      replaceText(
        fileOf(program, line),
        at + span.start,
        at + span.end,
        numberLike(written, value, syntax),
      ),
    ];
  });
}
