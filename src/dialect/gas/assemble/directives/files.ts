import { dirname } from "node:path";
import { LineError } from "../../../../source/diagnostic.ts";
import { findInclude } from "../../../../source/find-include.ts";
import type { Cursor } from "../../syntax/cursor.ts";
import { stringValue } from "../../syntax/literal.ts";
import { Kind } from "../../../../model/program.ts";
import { emitOpaque } from "../opaque/opaque.ts";
import type { Unit } from "../unit.ts";
import type { DirectiveTable, Handler } from "./directive.ts";
import { optional } from "./padding.ts";

type Lookup = { readonly written: string } & (
  { readonly path: string; readonly missing?: undefined } | { readonly missing: LineError }
);

/** Windows users write `"data\tables.s"`, so a backslash is first tried as a folder separator. */
function lookUp(cursor: Cursor, unit: Unit, extraDirs: readonly string[] = []): Lookup {
  const { sources, spec, recorder } = unit.assembly;
  const { at } = cursor;
  const written = cursor.rawString();
  const including = recorder.files[recorder.lines.file[unit.line]];
  const folders = [
    ...extraDirs,
    ...spec.includeDirs,
    ...(unit.settings.includeDirs ?? []),
    dirname(including.path),
  ];
  let result = findInclude(sources, written, folders);
  if (!result.found && written.includes("\\")) {
    const unescaped = findInclude(sources, withEscapes(written), folders);
    if (unescaped.found) result = unescaped;
  }
  if (result.found) return { written, path: result.path };
  const missing = new LineError(result.message, at, result.hint);
  // A file that is there under another case is a mistake to mend, not a gap to fill from the dump.
  if (result.differsInCase) throw missing;
  return { written, missing };
}

function withEscapes(written: string): string {
  try {
    return stringValue(written, 0, written.length);
  } catch {
    return written;
  }
}

const include: Handler = (cursor, unit) => {
  const found = lookUp(cursor, unit);
  cursor.finish();
  if (found.missing) return emitOpaque(unit, "source", found.missing);
  const file = unit.assembly.sources.text(found.path);
  if (file) unit.reader.include(file);
  return Kind.Include;
};

const incbin: Handler = (cursor, unit) => {
  const { sources, spec, blobs } = unit.assembly;
  const found = lookUp(cursor, unit, [
    ...(spec.binIncludeDirs ?? []),
    ...(unit.settings.binIncludeDirs ?? []),
  ]);
  const { at } = cursor;
  const skip = Number(optional(cursor, unit) ?? 0);
  const given = optional(cursor, unit);
  if (skip < 0) throw new LineError(`the offset ${skip} is negative`, at);
  if (given !== undefined && given < 0) unit.warn("a negative count has no effect", at);
  const count = given === undefined ? undefined : Math.max(0, Number(given));
  if (found.missing) return emitOpaque(unit, "binary", found.missing, count);

  const bytes = sources.bytes(found.path) ?? new Uint8Array();
  if (skip + (count ?? 0) > bytes.length) {
    unit.warn(`the slice ends after the file, which has ${bytes.length} bytes`, at);
  }
  unit.output.bytes(
    Kind.Blob,
    bytes.subarray(skip, count === undefined ? undefined : skip + count),
  );
  if (!unit.expansion) blobs.set(unit.line, { written: found.written, path: found.path, skip });
  return Kind.Blob;
};

export const fileDirectives: DirectiveTable<Handler> = { ".include": include, ".incbin": incbin };
