import { type CodeLine, type ColouredHunk, signOf } from "../../report/formats/code.ts";
import { gap, type Line, span } from "../../report/formats/styled.ts";
import { addressAndBytes } from "../../report/formats/wording.ts";
import { fit, slice } from "./layout.ts";

export interface CodeStyle {
  readonly width: number;
  readonly sideBySide: boolean;
  readonly showsBytes: boolean;
  readonly pan: number;
}

/** A row that is laid out only if it comes into sight. */
export type LazyRow = () => Line;

const NUMBER_COLUMNS = 6;
/** An address, and as many bytes as most instructions have. */
const BYTES_COLUMNS = 24;

export function codeRows({ unified, pairs }: ColouredHunk, style: CodeStyle): LazyRow[] {
  if (!style.sideBySide) return unified.map((line) => () => codeRow(line, style.width, style));
  const left = (style.width - 1) >> 1;
  return pairs.map((pair) => () => [
    ...codeRow(pair.old, left, style),
    span("│", "faint"),
    ...codeRow(pair.new, style.width - 1 - left, style),
  ]);
}

function codeRow(line: CodeLine | undefined, width: number, { showsBytes, pan }: CodeStyle): Line {
  if (!line) return fit([], width);
  const { shown, side, code } = line;
  const bytesWidth = Math.min(BYTES_COLUMNS, Math.floor(width / 3));
  const gutter = [
    span(`${shown.line || ""} `.padStart(NUMBER_COLUMNS), "faint"),
    ...(showsBytes ? [...fit([span(addressAndBytes(shown), "faint")], bytesWidth), gap(1)] : []),
  ];
  const sign = { ...span(`${signOf(side)} `), side };
  return fit([...gutter, sign, ...slice(code, pan)], width, { side });
}
