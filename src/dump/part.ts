import type { VersionSpec } from "../model/version.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { Sources } from "../source/sources.ts";
import { type Dump, readDump } from "./dump.ts";

/** The stretch of a dump that holds the version's image. Without `romPart` that is all of it. */
export function comparedPart(dump: Dump, { rom, romPart }: VersionSpec): Dump {
  if (!romPart) return dump;
  const { offset, size = dump.bytes.length - offset } = romPart;
  if (size < 0 || offset + size > dump.bytes.length) {
    throw new DiffminError({
      message: `the dump ${rom} has ${dump.bytes.length} bytes, and "romPart" reaches past them`,
      hint: "Check that the dump is whole, and is this version's.",
    });
  }
  const shifted = (at: number): number => Math.min(size, Math.max(0, at - offset));
  return {
    bytes: dump.bytes.subarray(offset, offset + size),
    address: dump.address === undefined ? undefined : dump.address + offset,
    gaps: dump.gaps
      .map(({ start, end }) => ({ start: shifted(start), end: shifted(end) }))
      .filter(({ start, end }) => start < end),
  };
}

export function readDumpPart(rom: string, spec: VersionSpec, sources: Sources): Dump {
  return comparedPart(readDump(rom, sources), spec);
}
