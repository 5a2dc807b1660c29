import {
  fieldColumns,
  Kind,
  lineColumns,
  NONE,
  type Program,
  type Region,
  statementColumns,
} from "../../model/program.ts";
import { addRow, createTable } from "../../model/table.ts";
import { SourceFile } from "../../source/source-file.ts";

/** A dump as a program of one blob, for its parent's machine. */
export function programOfDump(
  parent: Program,
  image: Uint8Array,
  regions: readonly Region[],
): Program {
  const lines = createTable(lineColumns, 1);
  const statements = createTable(statementColumns, 1);
  addRow(lines);
  addRow(statements);
  lines.number[0] = 1;
  lines.parent[0] = NONE;
  lines.kind[0] = statements.kind[0] = Kind.Blob;
  lines.size[0] = statements.size[0] = image.length;
  return {
    spec: { ...parent.spec, name: "the dump", evidence: undefined, readOnly: true },
    cpu: parent.cpu,
    syntax: parent.syntax,
    image,
    outputs: [{ name: "%O", offset: 0, size: image.length }],
    regions,
    linkedAreas: parent.linkedAreas,
    files: [new SourceFile(parent.spec.root, "")],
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
