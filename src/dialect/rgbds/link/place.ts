import { NONE } from "../../../model/program.ts";
import { cached } from "../../../source/collections.ts";
import { toDisplay } from "../../../source/display.ts";
import { Fault } from "../assemble/fault.ts";
import { modulo } from "../assemble/section.ts";
import type { Workspace } from "../assemble/workspace.ts";
import type { LinkMode, Memories } from "../memory.ts";
import { hex } from "../syntax/index.ts";
import type { Group } from "./group.ts";

interface Gap {
  start: number;
  end: number;
}

/** Those with more constraints are placed first. */
function rank({ address, bank, alignBits }: Group): number {
  return (bank === NONE ? 3 : 0) + (address !== NONE ? 0 : alignBits > 0 ? 1 : 2);
}

/** Where a flag joins two types, the second counts as the first. Throws Fault. */
function settleType(group: Group, mode: LinkMode, memories: Memories): void {
  const shown = `the section "${toDisplay(group.name)}"`;
  const joined = { ROMX: mode.isTiny && "ROM0", WRAMX: mode.hasWideRam && "WRAM0" } as const;
  const type = (group.type === "ROMX" || group.type === "WRAMX") && joined[group.type];
  if (type && group.bank <= 1) Object.assign(group, { type, bank: 0 });
  else if (type)
    throw new Fault(`${shown} is in bank ${group.bank}, and ${group.type} has no banks`);

  const { start, size, firstBank, lastBank } = memories[group.type];
  if (firstBank === lastBank && group.bank === NONE) group.bank = firstBank;
  if (group.bank > lastBank)
    throw new Fault(`${shown} is in bank ${group.bank}, which is not there`);
  const excess = Math.max(group.address, start) + group.size - start - size;
  if (excess > 0) {
    const flag = { ROM0: "-t", WRAM0: "-w" }[group.type as string];
    throw new Fault(
      `${shown} goes ${excess} bytes past the end of ${group.type}`,
      flag && `If the project links with ${flag}, give that to rgblink in "toolFlags".`,
    );
  }
}

/** Gives each section the first place that has room for it, as rgblink does. */
export class Placer {
  private readonly gaps = new Map<string, Gap[]>();
  private readonly placed: Group[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly mode: LinkMode,
    private readonly memories: Memories,
  ) {}

  /** Throws DiffminError. */
  placeAll(groups: readonly Group[]): void {
    const { workspace } = this;
    for (const group of groups) {
      workspace.at(group.origin, () => settleType(group, this.mode, this.memories));
      if (group.place === "floats" && rank(group) === 0) group.place = "fixed";
    }
    // Of equal ones, the later comes first.
    for (const group of groups.toReversed().sort((a, b) => rank(a) - rank(b) || b.size - a.size)) {
      workspace.at(group.origin, () => this.place(group));
      this.placed.push(group);
      for (const { section, offset } of group.members) {
        section.linkedAddress = group.address + offset;
        section.linkedBank = group.bank;
      }
    }
  }

  private place(group: Group): void {
    const { type, size } = group;
    const { start, firstBank, lastBank, size: room } = this.memories[type];
    const [first, last] = group.bank === NONE ? [firstBank, lastBank] : [group.bank, group.bank];
    if (size === 0) {
      // rgblink does not align an empty section.
      if (group.address === NONE) group.address = start;
      group.bank = first;
      return;
    }
    for (let bank = first; bank <= last; bank++) {
      const isNew = !this.gaps.has(`${type} ${bank}`);
      const gaps = cached(this.gaps, `${type} ${bank}`, () => [{ start, end: start + room }]);
      for (const [index, gap] of gaps.entries()) {
        const address = this.startIn(group, gap.start);
        if (address < gap.start || address + size > gap.end) continue;
        const rest = [
          { start: gap.start, end: address },
          { start: address + size, end: gap.end },
        ];
        gaps.splice(index, 1, ...rest.filter(({ start, end }) => start < end));
        Object.assign(group, { address, bank });
        return;
      }
      if (isNew) break;
    }
    throw this.noRoom(group);
  }

  private startIn({ address, alignBits, alignOffset }: Group, from: number): number {
    return address === NONE ? from + modulo(alignOffset - from, alignBits) : address;
  }

  private noRoom({ name, type, bank, address, size }: Group): Fault {
    const where = `${type}${bank === NONE ? "" : ` bank ${bank}`}`;
    const rival = this.placed.find(
      (other) =>
        other.type === type &&
        other.bank === bank &&
        Math.max(other.address, address) < Math.min(other.address + other.size, address + size),
    );
    const shown = `the section "${toDisplay(name)}"`;
    return new Fault(
      rival && address !== NONE
        ? `${shown} at ${hex(address)} overlaps "${toDisplay(rival.name)}" in ${where}`
        : `${where} has no room for the ${size} bytes of ${shown}`,
    );
  }
}
