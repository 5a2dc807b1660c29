import { rowAtOrBefore } from "../../model/offset-index.ts";
import { NONE, type Program } from "../../model/program.ts";

/** Whether a dump of this size holds only the first of the files that a program's link writes. */
export function holdsMainOutput({ outputs, image }: Program, size: number): boolean {
  return outputs.length > 1 && Math.abs(size - outputs[0].size) < Math.abs(size - image.length);
}

/** As much of a program as a dump of this size can be compared with. The rest is as if it were not in the image. */
export function comparable(program: Program, size: number): Program {
  if (!holdsMainOutput(program, size)) return program;
  const { image, outputs, regions, lines, statements, fields, symbols } = program;
  const end = outputs[0].size;
  const last = regions.findLast(({ offset }) => offset < end);
  const endAddress = last ? last.address + end - last.offset : NONE;
  const isBeyond = (row: number): boolean => lines.offset[row] + lines.size[row] > end;
  return {
    ...program,
    image: image.subarray(0, end),
    outputs: [outputs[0]],
    regions: regions.flatMap((each) =>
      each.offset < end ? { ...each, size: Math.min(each.size, end - each.offset) } : [],
    ),
    lines: {
      ...lines,
      offset: lines.offset.map((offset, row) => (isBeyond(row) ? NONE : offset)),
      size: lines.size.map((each, row) => (isBeyond(row) ? 0 : each)),
    },
    statements: { ...statements, count: rowAtOrBefore(statements, end - 1) + 1 },
    fields: { ...fields, count: rowAtOrBefore(fields, end - 1) + 1 },
    symbols: symbols.map((symbol) =>
      symbol.offset > end || (symbol.offset === end && symbol.value !== endAddress)
        ? { ...symbol, offset: NONE, line: NONE }
        : symbol,
    ),
  };
}
