import { DiffminError, parseConfig } from "../../../src/rule-api.ts";
import type { TreeOutline } from "./outline.ts";

type SegmentTypes = ReadonlyMap<string, string>;

/** What the stock configs make of ca65's predefined segments. */
const USUAL_TYPES: SegmentTypes = new Map(
  Object.entries({ CODE: "ro", RODATA: "ro", DATA: "rw", BSS: "bss", ZEROPAGE: "zp" }),
);

/** The type of each segment in the tree's ld65 config; undefined where it has no readable one. */
export function configuredSegments({ tree, sources }: TreeOutline): SegmentTypes | undefined {
  const file =
    tree.spec.linkerScript === undefined ? undefined : sources.text(tree.spec.linkerScript);
  try {
    return file && new Map([...parseConfig(file).segments].map(([name, { type }]) => [name, type]));
  } catch (error) {
    // The build reports a faulty config.
    if (error instanceof DiffminError) return undefined;
    throw error;
  }
}

export function segmentTypes(project: TreeOutline): SegmentTypes {
  return configuredSegments(project) ?? USUAL_TYPES;
}
