import { Form, Kind, type Program } from "../src/model/program.ts";

/**
 * The program as a stock assembler can read it: as many labels and statements, with each
 * instruction spelled as bytes. Pointers of four bytes stay symbolic, and blobs become fills.
 */
export function byteTwin(program: Program): string {
  const { lines, statements, fields, symbols, image } = program;
  const labelled = new Set<number>();
  for (const { line, local } of symbols) if (line >= 0 && !local) labelled.add(line);

  const pointers = new Map<number, number>();
  for (let field = 0; field < fields.count; field++) {
    const line = symbols[fields.symbol[field]]?.line;
    if (fields.width[field] === 4 && fields.form[field] === Form.Label && labelled.has(line)) {
      pointers.set(fields.offset[field], line);
    }
  }

  const emitted: string[] = Array.from({ length: lines.count }, () => "");
  for (let statement = 0; statement < statements.count; statement++) {
    const [offset, size] = [statements.offset[statement], statements.size[statement]];
    const kind = statements.kind[statement];
    let text = `.fill ${size}, 1, 0xff`;
    if (kind === Kind.Words && size === 4 && pointers.has(offset)) {
      text = `.long Line_${pointers.get(offset)}`;
    } else if (kind !== Kind.Blob && kind !== Kind.Fill && kind !== Kind.Align) {
      text = `.byte ${Array.from(image.subarray(offset, offset + size), hexByte).join(", ")}`;
    }
    emitted[statements.line[statement]] += `\t${text}\n`;
  }
  return emitted.map((text, line) => (labelled.has(line) ? `Line_${line}:\n` : "") + text).join("");
}

function hexByte(byte: number): string {
  return `0x${byte.toString(16).padStart(2, "0")}`;
}
