import type { ByteChange } from "../compare/verdict/changes.ts";
import type { Checksum } from "../model/checksums.ts";
import { checksumsOf } from "../model/machines.ts";
import type { Program } from "../model/program.ts";
import type { CheckedPair } from "./check-pair.ts";
import { address } from "./formats/wording.ts";
import type { ChangedChecksum } from "./model.ts";

/** One that is wrong in either version was written by someone, and so is a real change. */
export function followingChecksums(old: Program, next: Program): Checksum[] {
  const olds = checksumsOf(old);
  return checksumsOf(next).filter(
    ({ offset, bits }) =>
      olds.some((each) => each.offset === offset) &&
      !bits.areEqual(old.image, offset, next.image, offset),
  );
}

/** Cuts the checksums out of the changes that replace bytes in place. */
export function withoutChecksums(
  changes: readonly ByteChange[],
  checksums: readonly Checksum[],
): readonly ByteChange[] {
  return checksums.reduce(
    (left, { offset, bits }) =>
      left.flatMap((change) => {
        const { kind, oldStart, oldEnd, newStart, newEnd } = change;
        const isInPlace = kind === "replace" && oldStart === newStart && oldEnd === newEnd;
        if (!isInPlace || oldEnd <= offset || oldStart >= offset + bits.size) return change;
        return [
          [oldStart, offset],
          [offset + bits.size, oldEnd],
        ]
          .filter(([start, end]) => start < end)
          .map(([start, end]) => ({
            kind,
            oldStart: start,
            oldEnd: end,
            newStart: start,
            newEnd: end,
          }));
      }),
    changes,
  );
}

export function describeChecksums({ other, lead, checksums }: CheckedPair): ChangedChecksum[] {
  return checksums.map(({ name, offset, bits }) => ({
    name,
    address: lead.framing.addressOf(offset),
    old: bits.read(other.program.image, offset),
    new: bits.read(lead.program.image, offset),
  }));
}

export function noteOn(checksum: ChangedChecksum, tree: string): string {
  const [old, now] = [checksum.old, checksum.new].map((value) => `0x${value.toString(16)}`);
  return `The ${checksum.name} of ${tree} at ${address(checksum.address)} follows from the changes: ${old} became ${now}.`;
}
