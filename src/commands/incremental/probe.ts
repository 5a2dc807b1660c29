import { resolve } from "node:path";
import { toolchainOf } from "../../dialect/registry.ts";
import type { VersionSpec } from "../../model/version.ts";
import { unlessRefused } from "../../source/diagnostic.ts";
import { memoryFileSystem } from "../../source/file-system.ts";
import { Sources } from "../../source/sources.ts";

export type Assembler = Pick<VersionSpec, "cpu" | "syntax" | "era" | "release">;

/** At 0, so that a label fits every operand. */
const SEGMENT = { name: "PROBE", address: 0, size: 0x1000 };

/**
 * Whether two lines, each assembled by itself after these labels, give the same bytes in the same
 * statements with the same fields. False where either cannot be assembled.
 */
export function assembleAlike(
  lines: readonly [string, string],
  labels: readonly string[],
  assembler: Assembler,
): boolean {
  const [first, second] = lines.map((line) => unlessRefused(() => probe(line, labels, assembler)));
  return first !== undefined && first === second;
}

function probe(line: string, labels: readonly string[], assembler: Assembler): string {
  const { cpu, dialect } = toolchainOf(assembler);
  const outline = dialect.outline([SEGMENT], cpu);
  const root = resolve("/probe");
  const [entry, linkerScript] = [resolve(root, "main.s"), resolve(root, outline.scriptName)];
  const source = [...outline.preamble, outline.open(SEGMENT), ...labels.map((name) => `${name}:`)];
  const files = memoryFileSystem({
    [entry]: [...source, line, ""].join("\n"),
    [linkerScript]: [...outline.script, ""].join("\n"),
  });
  const spec = { ...assembler, name: "probe", root, entries: [entry], linkerScript };
  const { image, statements, fields, warnings } = dialect.build(
    { ...spec, includeDirs: [], defines: {} },
    new Sources(files),
    cpu,
  );
  const { offset, bits, role, form, part, value } = fields;
  return [
    Buffer.from(image).toString("latin1"),
    ...[statements.kind, statements.size].map((column) => column.subarray(0, statements.count)),
    ...[offset, bits, role, form, part, value].map((column) => column.subarray(0, fields.count)),
    ...warnings.map(({ message }) => message),
  ].join("\n");
}
