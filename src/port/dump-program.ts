import {
  fieldColumns,
  Kind,
  lineColumns,
  NONE,
  statementColumns,
  type Program,
} from "../model/program.ts";
import { addRow, createTable } from "../model/table.ts";
import { SourceFile } from "../source/source-file.ts";

/** A dump as a program of one blob, which lies at the addresses of its parent. */
export function programOfDump(
  parent: Program,
  image: Uint8Array,
  name: string,
  path: string,
): Program {
  const file = new SourceFile(path, "");
  const lines = createTable(lineColumns, 1);
  const statements = createTable(statementColumns, 1);
  addRow(lines);
  addRow(statements);
  lines.number[0] = 1;
  lines.parent[0] = NONE;
  lines.kind[0] = statements.kind[0] = Kind.Blob;
  lines.size[0] = statements.size[0] = image.length;

  const kept = parent.regions.filter(({ offset }) => offset < image.length);
  const regions = kept.map((region, index) => {
    const reachesEnd =
      index === kept.length - 1 &&
      region.offset + region.size >= Math.min(parent.image.length, image.length);
    return reachesEnd ? { ...region, size: image.length - region.offset } : region;
  });
  return {
    spec: { ...parent.spec, name, readOnly: true },
    cpu: parent.cpu,
    syntax: parent.syntax,
    image,
    outputs: [{ name: "%O", offset: 0, size: image.length }],
    regions,
    files: [file],
    lines,
    statements,
    fields: createTable(fieldColumns, 0),
    formulas: [],
    symbols: [],
    scoping: { spell: () => undefined, newLabel: () => undefined },
    blobs: new Map(),
    macros: new Map(),
    dumpBytes: image.length,
    warnings: [],
  };
}
