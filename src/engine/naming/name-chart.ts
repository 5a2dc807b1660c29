import { isCode, Mark } from "../../compare/framing.ts";
import { NONE, SymbolKind } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { lastAtOrBefore } from "../../source/search.ts";
import type { View } from "../view.ts";
import { deedOf } from "./deeds.ts";
import { isNameable, labelsWithAddressNames, Quality, qualityOf } from "./quality.ts";
import type { Steps } from "./steps.ts";
import { titleOf } from "./titles.ts";
import { handlersIn, partAt, type Use, usesIn } from "./uses.ts";

/** The made-up names of places within a routine, and of tables. */
const INNER = /_(?:Skip|Join|Loop|Return|Epilogue|Code|Plus)\d*$/;
const TABLE = /_(?:Data|Text)\d*$/;

/** A routine or a table. */
interface Owner {
  readonly offset: number;
  name: string | undefined;
  readonly role: string;
  readonly uses: Use[];
  /** For a table that nobody named: the routine before it, which code after the table continues. */
  routine?: Owner;
}

/**
 * The names for all places of one version that lack one. A routine or table is named by its
 * comments, or else after its first user, by the shortest way from a name that someone chose or from
 * a vector. A place within one is named after that. Numbers count in the order of the code.
 */
export class NameChart {
  /** By image offset. */
  readonly places = new Map<number, string>();
  /** By address. */
  readonly variables = new Map<number, string>();
  private readonly owners: Owner[];
  private readonly starts: number[];

  constructor(
    private readonly view: View,
    private readonly earlier: ReadonlyMap<View, NameChart>,
    private readonly steps: Steps,
  ) {
    const { framing, program } = view;
    const owners = new Map<number, Owner>();
    const add = (offset: number, role: string, name: string | undefined): void =>
      void owners.set(offset, { offset, role, name, uses: [] });

    const named = new Uint8Array(framing.image.length + 1);
    for (const symbol of framing.labels.placed) {
      const label = program.symbols[symbol];
      const quality = qualityOf(view, label);
      // A label that ends one region stands at the offset of the next, but does not name it.
      if (quality === Quality.Address || label.value !== framing.addressOf(label.offset)) continue;
      named[label.offset] = 1;
      if (label.kind !== SymbolKind.Label || !isNameable(label)) continue;
      if (quality === Quality.Descriptive) add(label.offset, "", label.name);
      else if (!INNER.test(label.name) && !owners.has(label.offset))
        add(label.offset, "", label.name);
    }
    for (const [offset, name] of handlersIn(framing)) {
      if (owners.has(offset)) continue;
      add(offset, "", this.inherited(offset) ?? this.giveHandler(offset, name));
      named[offset] = 1;
    }

    const uses = usesIn(view, (offset) => !named[offset]);
    const usesOf = new Map<number, Use[]>();
    for (const use of uses) if (use.place !== NONE) append(usesOf, use.place, use);
    for (const symbol of labelsWithAddressNames(view)) {
      const { offset } = program.symbols[symbol];
      if (!usesOf.has(offset)) usesOf.set(offset, []);
    }
    const inner: [offset: number, role: string][] = [];
    for (const [offset, own] of usesOf) {
      const name = this.inherited(offset);
      const { role, standsAlone } = partAt(view, offset, own);
      if (standsAlone && !owners.has(offset)) add(offset, role, name);
      else if (name === undefined) inner.push([offset, role]);
    }
    for (const { offset } of [{ offset: 0 }, ...program.regions])
      if (!owners.has(offset)) add(offset, "", this.nameOfStart(offset));
    // A pointer to the first byte of a region is its load address, whoever holds it.
    for (const { offset } of program.regions.length > 1 ? program.regions : []) {
      const name = `${this.nameOfStart(offset)}_Start`;
      const owner = owners.get(offset);
      if (owner?.role !== "Entry" || owner.name !== undefined || !steps.claim(name)) continue;
      this.places.set(offset, (owner.name = name));
    }

    this.owners = [...owners.values()].sort((a, b) => a.offset - b.offset);
    this.starts = this.owners.map(({ offset }) => offset);
    let routine: Owner | undefined;
    for (const owner of this.owners) {
      if (TABLE.test(owner.name ?? `_${owner.role}`)) owner.routine = routine;
      else routine = owner;
    }
    for (const use of uses) this.ownerAt(use.from).uses.push(use);
    this.nameOwners(owners, usesOf);
    for (const [offset, role] of inner.sort(([a], [b]) => a - b))
      this.places.set(offset, steps.within(this.ownerAt(offset).name ?? "", role));
  }

  /** The routine or table that begins before an offset. */
  ownerBefore(offset: number): { name: string; offset: number } {
    const owner = this.ownerAt(Math.max(0, offset - 1));
    return { name: owner.name ?? "", offset: owner.offset };
  }

  private ownerAt(offset: number): Owner {
    const owner = this.owners[lastAtOrBefore(this.starts, this.starts.length, offset)];
    const { framing } = this.view;
    return owner.routine && isCode(framing.units[framing.unitStart(offset)])
      ? owner.routine
      : owner;
  }

  private nameOwners(
    byOffset: ReadonlyMap<number, Owner>,
    usesOf: ReadonlyMap<number, readonly Use[]>,
  ): void {
    const give = (owner: Owner, user: string): void => {
      owner.name = this.nameFor(owner, user, usesOf.get(owner.offset) ?? []);
      this.places.set(owner.offset, owner.name);
    };
    const spread = (queue: Owner[]): void => {
      for (const { name = "", uses } of queue) {
        for (const { field, place } of uses) {
          const used = byOffset.get(place);
          if (place === NONE) this.nameVariable(field, name);
          else if (used && used.name === undefined) {
            give(used, name);
            queue.push(used);
          }
        }
      }
    };
    spread(this.owners.filter(({ name }) => name !== undefined));
    // What no known code leads to is named for where it lies: first what nothing uses, then cycles.
    for (const takesUsed of [false, true]) {
      let before = "";
      for (const owner of this.owners) {
        if (owner.name !== undefined) before = owner.name;
        else if (takesUsed || !usesOf.get(owner.offset)?.length) {
          give(owner, before || this.nameOfStart(owner.offset));
          spread([owner]);
        }
      }
    }
  }

  private nameFor(owner: Owner, user: string, uses: readonly Use[]): string {
    const { view, steps } = this;
    const users = uses.map(({ from }) => this.ownerAt(from));
    const isShared = owner.role === "Sub" && new Set([owner, ...users]).size > 2;
    const role = isShared ? "Helper" : owner.role;
    const title = titleOf(view, owner.offset, uses);
    if (title !== undefined) return steps.titled(title, role);
    return isCode(view.framing.units[owner.offset]) && role !== "Data"
      ? steps.routine(user, role, deedOf(view, owner.offset))
      : steps.data(user, role);
  }

  private nameVariable(field: number, user: string): void {
    const address = this.view.framing.fields.value[field];
    if (!this.variables.has(address)) this.variables.set(address, this.steps.data(user, "Var"));
  }

  private giveHandler(offset: number, vector: string): string {
    const name = this.steps.claim(vector) ? vector : this.steps.routine(vector, "Entry");
    this.places.set(offset, name);
    return name;
  }

  /** Banks are told apart by the linker's names for them. */
  private nameOfStart(offset: number): string {
    const { regions } = this.view.program;
    const name = regions.findLast((region) => region.offset <= offset)?.name ?? "";
    return regions.length > 1 && /^[A-Za-z]\w*$/.test(name) ? name : "Start";
  }

  /** The name that the place has in another version, or has been given there. */
  private inherited(offset: number): string | undefined {
    for (const [view, at] of this.view.place(offset)) {
      if (view === this.view) continue;
      const given = this.earlier.get(view)?.places.get(at);
      if (given !== undefined) {
        this.places.set(offset, given);
        return given;
      }
      if (!(view.framing.marks[at] & Mark.Labelled)) continue;
      for (const symbol of view.framing.labels.at(at)) {
        const label = view.program.symbols[symbol];
        const isUsable = !label.local && this.view.framing.labels.named(label.name) === NONE;
        if (isUsable && qualityOf(view, label) !== Quality.Address) return label.name;
      }
    }
    return undefined;
  }
}
