import { relative, sep } from "node:path";
import { addressOf, regionAt } from "../model/lookup.ts";
import { NONE, SymbolKind, type Program, type ProgramSymbol } from "../model/program.ts";
import { printable } from "../report/formats/printable.ts";
import { toDisplay } from "../source/display.ts";
import { formatColumns, hexAddress } from "./inspect/columns.ts";
import { hasName, isLocal, Landmarks } from "./inspect/landmarks.ts";

const shown = (name: string): string => printable(toDisplay(name));

/** The text that `build --map` writes. Paths are relative to the tree, so that maps can be compared. */
export function formatMap(program: Program): string {
  const names = program.files.map(({ path }) =>
    printable(relative(program.spec.root, path).replaceAll(sep, "/")),
  );
  const fileName = (line: number): string => (line === NONE ? "" : names[program.lines.file[line]]);
  const sections = {
    Regions: regionTable(program),
    Files: fileTable(program, fileName),
    Labels: labelTable(program, fileName),
  };
  return Object.entries(sections)
    .map(([title, table]) => `${title}\n\n${table}`)
    .join("\n");
}

function regionTable({ regions, outputs }: Program): string {
  const rows = regions.map(({ name, address, loadAddress, offset, size }) => {
    const output = outputs.findLast((each) => each.offset <= offset && each.size > 0) ?? outputs[0];
    const numbers = [address, loadAddress, offset - output.offset, size].map(hexAddress);
    return [...numbers, shown(name), output === outputs[0] ? "" : shown(output.name)];
  });
  const header = ["Address", "Load", "Offset", "Size", "Name", outputs.length > 1 ? "Output" : ""];
  return formatColumns("llllll", [header, ...rows]);
}

/** One row for each unbroken run of bytes from one file. */
function fileTable(program: Program, fileName: (line: number) => string): string {
  const { statements } = program;
  const runs: { start: number; end: number; name: string }[] = [];
  for (let row = 0; row < statements.count; row++) {
    const start = statements.offset[row];
    const end = start + statements.size[row];
    const name = fileName(statements.line[row]);
    const last = runs.at(-1);
    if (last?.name === name && last.end === start && regionAt(program, start)?.offset !== start)
      last.end = end;
    else runs.push({ start, end, name });
  }
  const rows = runs.map(({ start, end, name }) => [
    hexAddress(addressOf(program, start)),
    hexAddress(end - start),
    name,
  ]);
  return formatColumns("lll", [["Address", "Size", "File"], ...rows]);
}

/** Those of the image in its order, then those outside it by address. */
function labelTable(program: Program, fileName: (line: number) => string): string {
  const labels = new Landmarks(program);
  const outside = program.symbols
    .filter(
      (symbol) => symbol.offset === NONE && symbol.kind !== SymbolKind.Constant && hasName(symbol),
    )
    .sort((a, b) => a.value - b.value);
  const row = ({ name, value, offset, line }: ProgramSymbol): string[] => [
    hexAddress(value),
    offset === NONE ? "" : hexAddress(labels.endOf(offset) - offset),
    shown(name),
    line === NONE ? "" : `${fileName(line)}:${program.lines.number[line]}`,
  ];
  const inside = [...labels.offsets].flatMap((offset) => labels.at(offset));
  const rows = [...inside, ...outside].filter((symbol) => !isLocal(symbol)).map(row);
  return formatColumns("llll", [["Address", "Size", "Name", "Defined at"], ...rows]);
}
