import { join } from "node:path";
import { isCode } from "../../compare/framing.ts";
import { toolchainOf } from "../../dialect/registry.ts";
import type { Segment } from "../../model/dialect.ts";
import { lineText } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { isWithin } from "../../source/paths.ts";
import { headingOf, labelLine, labelSpan } from "../lines.ts";
import type { Survey } from "../survey/survey.ts";
import { Decoder } from "../wording/decoder.ts";
import { Texts } from "../wording/texts.ts";
import type { Concessions } from "./concessions.ts";
import type { DraftLine } from "./draft-line.ts";
import type { PortedDraft, Target } from "./drafter.ts";

/** The last resort, for a layout that the parent's source cannot give: one file, with the parent's labels and their comments. */
export function flatDraft(
  survey: Survey,
  { spec, sources }: Target,
  concessions: Concessions,
): PortedDraft {
  const { program, dump, places } = survey;
  const { image, regions } = dump.program;
  const starts =
    regions.length > 0 ? regions.map(({ offset }, at) => (at === 0 ? 0 : offset)) : [0];
  const segments = starts.map((offset, at): Segment & { offset: number } => ({
    name: starts.length === 1 ? "CODE" : `PART${at}`,
    offset,
    address: dump.addressOf(offset),
    size: (starts.at(at + 1) ?? image.length) - offset,
  }));
  const outline = toolchainOf(spec).dialect.outline(segments, program.cpu);
  const labels = new Map<number, number[]>();
  program.symbols.forEach(({ local, line }, symbol) => {
    const place =
      local || line === NONE || concessions.of(survey).labels.has(symbol)
        ? undefined
        : places.of(symbol);
    if (place) append(labels, place.offset, symbol);
  });

  const decoder = new Decoder(survey, new Texts(survey), undefined, concessions);
  const lines: DraftLine[] = outline.preamble.map((text) => ({ text }));
  const labelOffsets = new Map<number, number>();
  for (const segment of segments) {
    lines.push({ text: outline.open(segment) });
    const end = segment.offset + segment.size;
    for (let offset = segment.offset, limit = offset, previous = NONE; offset < end;) {
      for (const symbol of labels.get(offset) ?? []) {
        const { line, name } = program.symbols[symbol];
        const text =
          labelSpan(program, symbol) && labelLine(program, symbol).endsWith(":")
            ? labelLine(program, symbol)
            : `${name}:`;
        lines.push(...headingOf(program, line).map((row) => ({ text: lineText(program, row) })), {
          text,
          labels: { survey, symbols: [symbol] },
        });
        labelOffsets.set(symbol, offset);
      }
      if (limit <= offset) for (limit = offset + 1; limit < end && !labels.has(limit);) limit++;
      const mayBeCode = isCode(dump.units[offset]);
      const next = decoder.next({
        offset,
        limit,
        end,
        previous,
        resumes: false,
        endsAtCode: false,
        isAmongData: false,
        mayBeCode,
        models: [],
        isCovered: () => false,
      });
      for (const line of next.lines) lines.push(line);
      previous = next.isCode ? offset : NONE;
      offset += next.lines.reduce((sum, { bytes }) => sum + bytes.size, 0);
    }
  }

  const inTree = (path: string | undefined, otherwise: string): string =>
    path !== undefined && isWithin(spec.root, path) ? path : join(spec.root, otherwise);
  const [entry, linkerScript] = [
    inTree(spec.entries[0], "main.s"),
    inTree(spec.linkerScript, outline.scriptName),
  ];
  const encoded = (texts: readonly string[]): Uint8Array =>
    Buffer.from(texts.map((text) => `${text}\n`).join(""), "latin1");
  const emptied = spec.entries
    .filter((path) => isWithin(spec.root, path))
    .map((path) => [path, encoded([])] as const);
  const contents = new Map([
    ...emptied,
    [entry, encoded(lines.map(({ text }) => text))],
    [linkerScript, encoded(outline.script)],
  ]);
  return {
    spec: {
      ...spec,
      entries: [entry],
      linkerScript,
      moduleSettings: undefined,
      startAddress: undefined,
      rom: undefined,
      symbols: undefined,
    },
    sources: sources.with(contents),
    readings: new Map([[entry, [lines]]]),
    lineOf: () => ({ text: "" }),
    labelOffsets,
  };
}
