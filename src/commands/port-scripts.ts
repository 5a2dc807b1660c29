import { compare, type Comparison } from "../compare/compare.ts";
import { build } from "../dialect/registry.ts";
import { replaceText, type TextEdit } from "../engine/edit.ts";
import { spliced } from "../engine/fix/apply.ts";
import { respelled, scriptAddresses, valuesByName } from "../engine/part-scripts.ts";
import { NONE } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import type { PortedTree } from "../port/port.ts";
import { append } from "../source/collections.ts";
import { toDisplay } from "../source/display.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import { pathInTree } from "../textdiff/file-pairing.ts";

/** An address in the link script of a C part that is not the parent's any more. */
export interface CarriedAddress {
  readonly file: string;
  readonly line: number;
  readonly name: string;
  /** Undefined where the new version has no such place, and the parent's address is left. */
  readonly address: number | undefined;
}

/** Takes the addresses in the link scripts of a ported tree's C parts to their places in the new version. */
export function carryScripts(
  parent: VersionSpec,
  { spec, files, sources, program: next }: PortedTree,
  parentSources: Sources,
): { files: Map<string, Uint8Array>; carried: CarriedAddress[] } {
  const addresses = scriptAddresses(spec.root, [parent, spec], sources);
  const result = { files: new Map(files), carried: [] as CarriedAddress[] };
  if (addresses.length === 0) return result;

  const old = build(parent, parentSources);
  const [was, is] = [old, next].map(valuesByName);
  let comparison: Comparison | undefined;
  const placeOf = (name: string, value: number): number | undefined => {
    if (was.get(name) === value && is.has(name)) return is.get(name);
    const { addresses } = (comparison ??= compare(old, next)).old;
    const moved = addresses.translate(value, NONE);
    if (moved !== NONE) return moved;
    return addresses.from.offsetOf(value, NONE) === NONE ? value : undefined;
  };

  const edits = new Map<SourceFile, TextEdit[]>();
  for (const each of addresses) {
    const { file, name, value, start, end } = each;
    const address = placeOf(name, value);
    if (address === value) continue;
    if (address !== undefined)
      append(edits, file, replaceText(file, start, end, respelled(each, address)));
    const { line } = file.locate(start);
    result.carried.push({
      file: pathInTree(spec.root, file.path),
      line,
      name: toDisplay(name),
      address,
    });
  }
  for (const [file, changes] of edits)
    result.files.set(
      file.path,
      file.withText(spliced(file.text, 0, file.text.length, changes)).encode(),
    );
  return result;
}
