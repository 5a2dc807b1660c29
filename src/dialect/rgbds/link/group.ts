import { NONE } from "../../../model/program.ts";
import type { Origin } from "../assemble/fault.ts";
import {
  checkRedeclaration,
  constrain,
  type Constraints,
  type Section,
} from "../assemble/section.ts";
import type { Workspace } from "../assemble/workspace.ts";
import type { MemoryName } from "../memory.ts";

/** All sections of one name, which are placed as one. */
export class Group implements Constraints {
  address = NONE;
  bank = NONE;
  alignBits = 0;
  alignOffset = 0;
  size = 0;
  type: MemoryName;
  /** What decided its address. */
  place: "fixed" | "follows" | "floats" = "floats";
  readonly name: string;
  readonly origin: Origin;
  readonly members: { readonly section: Section; readonly offset: number }[] = [];

  constructor(first: Section) {
    this.name = first.name;
    this.type = first.type;
    this.origin = first.origin;
  }

  /** Throws Fault. */
  add(section: Section): void {
    const first = this.members.at(0)?.section;
    if (first) checkRedeclaration(first, section.type, section.modifier);
    const offset = section.modifier === "fragment" ? this.size : 0;
    constrain(this, section, offset);
    this.members.push({ section, offset });
    this.size = Math.max(this.size, offset + section.size);
  }
}

/** By name, in the order of their first declarations. Throws DiffminError. */
export function groupSections(workspace: Workspace): Map<string, Group> {
  const groups = new Map<string, Group>();
  for (const section of workspace.sections) {
    const group = groups.get(section.name) ?? new Group(section);
    groups.set(section.name, group);
    workspace.at(section.origin, () => group.add(section));
  }
  return groups;
}
