import { ca65 } from "../../../src/rule-api.ts";
import type { TreeOutline } from "./outline.ts";

type SegmentTypes = ReadonlyMap<string, string>;

/** What the stock configs make of ca65's predefined segments. */
const USUAL_TYPES: SegmentTypes = new Map(
  Object.entries({ CODE: "ro", RODATA: "ro", DATA: "rw", BSS: "bss", ZEROPAGE: "zp" }),
);

export function segmentTypes({ tree, sources }: TreeOutline): SegmentTypes {
  return ca65.segmentTypes(tree, sources) ?? USUAL_TYPES;
}
