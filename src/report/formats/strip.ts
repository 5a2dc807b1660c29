import type { Report } from "../model.ts";
import * as say from "./wording.ts";

/** A stretch of one image that moved or changed, as fractions of the larger image. */
export interface Stretch {
  readonly kind: "later" | "earlier" | "changed";
  readonly start: number;
  readonly end: number;
  readonly title: string;
}

export const STRETCH_NAMES = {
  still: "in place",
  later: "moved later",
  earlier: "moved earlier",
  changed: "changed",
} as const;

export interface Strip {
  readonly name: string;
  /** This image's size as a fraction of the larger one. */
  readonly length: number;
  /** To be drawn in this order: changes lie over shifts. */
  readonly stretches: readonly Stretch[];
}

/** Where each of the two images moved and changed. */
export function stripsOf(report: Pick<Report, "trees" | "shifts" | "changes">): Strip[] {
  const scale = Math.max(1, ...report.trees.map(({ size }) => size));
  return report.trees.map((tree, index) => {
    const length = tree.size / scale;
    const place = (address: number, size: number): Pick<Stretch, "start" | "end"> => {
      const fraction = (at: number): number =>
        Math.min(length, Math.max(0, (at - tree.address) / scale));
      return { start: fraction(address), end: fraction(address + size) };
    };
    const moved = report.shifts
      .filter(({ space, by }) => space === "image" && by !== 0)
      .map((shift): Stretch => ({
        kind: shift.by > 0 ? "later" : "earlier",
        ...place(shift.oldAddress + index * shift.by, shift.size),
        title: `${say.shiftRange(shift)} moved by ${say.signed(shift.by)}`,
      }));
    const changed = say.realChanges(report).map((change): Stretch => {
      const { address, size } = index === 0 ? change.old : change.new;
      const title = `${change.label}: ${say.describeChange(change)}`;
      return { kind: "changed", ...place(address, size), title };
    });
    return { name: tree.name, length, stretches: [...moved, ...changed] };
  });
}
