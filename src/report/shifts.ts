import type { Comparison } from "../align/compare.ts";
import { imageEnd } from "../align/twins.ts";
import { regionAt } from "../model/lookup.ts";
import type { Shift } from "./model.ts";

/** The stretches of the image, and the runs of variables, whose addresses changed. */
export function describeShifts({ map, old: { addresses } }: Comparison): Shift[] {
  const { from, to, ram } = addresses;
  const shifts: Shift[] = [];
  const add = (shift: Shift): void => {
    const last = shifts.at(-1);
    if (
      last?.by === shift.by &&
      last.space === shift.space &&
      shift.oldAddress >= last.oldAddress
    ) {
      shifts[shifts.length - 1] = {
        ...last,
        size: shift.oldAddress + shift.size - last.oldAddress,
      };
    } else shifts.push(shift);
  };

  for (const block of map.blocks) {
    for (let done = 0; done < block.size;) {
      const [i, j] = [block.old + done, block.new + done];
      const rooms = [regionAt(from.program, i), regionAt(to.program, j)].map((region, side) =>
        region ? region.offset + region.size - (side === 0 ? i : j) : 0,
      );
      const size = Math.min(block.size - done, ...rooms.filter((room) => room > 0));
      add({
        oldAddress: from.addressOf(i),
        size,
        by: to.addressOf(j) - from.addressOf(i),
        space: "image",
      });
      done += size;
    }
  }
  ram.olds.forEach((oldAddress, index) => {
    if (oldAddress !== imageEnd(from))
      add({ oldAddress, size: 1, by: ram.news[index] - oldAddress, space: "ram" });
  });
  return shifts.filter(({ by }) => by !== 0);
}
