import type { Dump } from "../../../../dump/dump.ts";
import { readDumpPart } from "../../../../dump/part.ts";
import { hex } from "../../link/pass.ts";
import type { Script } from "../../link/script.ts";
import { type Diagnostic, DiffminError } from "../../../../source/diagnostic.ts";
import { addressOf } from "../../../../model/lookup.ts";
import { Kind, NONE, type Program, SymbolKind } from "../../../../model/program.ts";
import { lastAtOrBefore } from "../../../../source/search.ts";
import { Chain, type Hint } from "../../../opaque/chain.ts";
import { differenceFrom, GUESSED, misfit, type Misfit } from "../../../opaque/messages.ts";
import { Outcome, type Placed, settleSizes } from "../../../opaque/sizes.ts";
import type { Assembly } from "../assembly.ts";
import { layOut } from "../layout.ts";
import { linkSections } from "../linking.ts";
import type { Fragment, Section } from "../section.ts";
import type { Definition } from "../symbols.ts";
import type { Unit } from "../unit.ts";
import { Opaque } from "./opaque.ts";
import { borneOut, misplacedLabels } from "./references.ts";
import { alignedStart, stretchesOf, unknownBytes } from "./stretches.ts";
import { SymbolList } from "./symbol-list.ts";

const MAX_ROUNDS = 3;

/** Gives the opaque statements their sizes and bytes, and afterwards holds the rest against the dump. */
export class DumpFit {
  private readonly list: SymbolList;
  private readonly source: Dump;
  private readonly gapped: ReadonlySet<Section>;
  /** The dump from the image's first address on. */
  private dump: Uint8Array;

  constructor(
    private readonly assembly: Assembly,
    private readonly units: readonly Unit[],
    private readonly script: Script,
    rom: string,
  ) {
    this.source = readDumpPart(rom, assembly.spec, assembly.sources);
    this.dump = this.source.bytes;
    this.list = new SymbolList(assembly, units);
    this.gapped = new Set(assembly.opaque.map(({ fragment }) => fragment.section));
  }

  fit(): void {
    const { assembly, list } = this;
    layOut(assembly, this.units, (section) => !this.gapped.has(section));
    const listed = list.labelAddresses();
    let outcome = this.refine(listed);
    if (list.byName.size > 0 && badness(outcome) > 0) {
      // A stale symbol file misleads. See what the bytes alone say, and keep what they bear out.
      const unaided = badness(this.refine());
      const partly = this.refine(borneOut(listed));
      if (badness(outcome) <= Math.min(unaided, badness(partly))) outcome = this.refine(listed);
      else outcome = badness(partly) <= unaided ? partly : this.refine();
    }
    if (outcome.unplaced) throw this.unplaced(outcome.unplaced, listed);
    for (const { origin } of outcome.guessed)
      assembly.problems.warn(GUESSED.message, origin, NONE, GUESSED.hint);
    for (const opaque of assembly.opaque) {
      const { section, offset, size } = opaque.fragment;
      const start = section.imageOffset + offset + size;
      opaque.bytes = this.dump.subarray(start, start + opaque.size);
      assembly.recorder.lines.kind[opaque.origin.line] = Kind.Opaque;
    }
    list.importUnclaimed();
  }

  /** Warnings of what disagrees. Throws where the symbol file has put wrong bytes into the image. */
  check(program: Program): Diagnostic[] {
    const { list } = this;
    const difference = differenceFrom(this.dump, program);
    const stale = program.symbols
      .filter(
        ({ kind, local, offset }) => kind !== SymbolKind.Constant && !local && offset !== NONE,
      )
      .flatMap(({ name, value }) => {
        const listed = list.byName.get(name);
        return listed && listed.address !== value ? [{ listed, value }] : [];
      })
      .sort((a, b) => a.value - b.value)
      .slice(0, 1)
      .map(({ listed, value }) =>
        list.stale(
          listed,
          `the source${difference ? " has" : " and the dump have"} it at ${hex(value)}`,
        ),
      );
    if (!difference) return stale;
    this.refuseImported(program, difference.first);
    return [difference.warning, ...stale];
  }

  private refuseImported(program: Program, offset: number): void {
    const { fields, symbols } = program;
    const place = hex(addressOf(program, offset));
    const field = lastAtOrBefore(fields.offset, fields.count, offset);
    const inField = field !== NONE && offset < fields.offset[field] + fields.width[field];
    const name =
      inField && fields.symbol[field] !== NONE ? symbols[fields.symbol[field]].name : undefined;
    const imported = this.list.unclaimed.find((listed) => listed.name === name);
    const truth = `its use at ${place} in the dump disagrees`;
    if (imported) throw new DiffminError(this.list.stale(imported, truth));
  }

  /** Each layout shows where the uses of labels are, and the dump then says where those labels are. */
  private refine(listed?: ReadonlyMap<Definition, number>): Outcome<Opaque> {
    const addresses = new Map(listed);
    for (let round = 1; ; round++) {
      const outcome = this.settle(addresses, listed !== undefined);
      if (outcome.unplaced || round === MAX_ROUNDS) return outcome;
      const misplaced = [...misplacedLabels(this.assembly, this.dump)];
      if (misplaced.every(([label, address]) => addresses.get(label) === address)) return outcome;
      for (const [label, address] of misplaced) addresses.set(label, address);
    }
  }

  private settle(addresses: ReadonlyMap<Definition, number>, isAided: boolean): Outcome<Opaque> {
    const { assembly } = this;
    const { cpu, cache } = assembly;
    const known = {
      templates: cache.templates,
      unknown: unknownBytes(assembly),
      hints: hintsFrom(addresses),
    };
    const unclaimed = isAided ? this.list.unclaimed.map(({ address }) => address) : [];
    const pending = new Set(this.gapped);
    const outcome = new Outcome<Opaque>();
    for (this.link(); pending.size > 0 && !outcome.unplaced; this.link()) {
      const { sections, limit } = this.nextChain(pending);
      const stretches = stretchesOf(sections, { ...known, dump: this.dump });
      const chain = new Chain(stretches, limit, this.dump, cpu);
      adopt(sections, settleSizes(chain, sections[0].imageOffset, unclaimed, outcome));
      for (const section of sections) pending.delete(section);
    }
    return outcome;
  }

  /** The script's own checks wait for the final sizes. */
  private link(): void {
    const { loaded } = linkSections(this.assembly, this.script, true);
    const { bytes, address } = this.source;
    const skip = address === undefined ? 0 : (loaded.at(0)?.loadAddress ?? 0) - address;
    if (skip >= 0) this.dump = bytes.subarray(skip);
    else this.dump = Buffer.concat([Buffer.alloc(Math.min(-skip, bytes.length), 0xff), bytes]);
  }

  /** The first pending section, and those that the script puts directly after it. */
  private nextChain(pending: ReadonlySet<Section>): { sections: Section[]; limit: number } {
    const lost = this.assembly.opaque.find(({ fragment }) => fragment.section.imageOffset === NONE);
    if (lost) throw this.failure(lost, "outside");
    const inImage = this.assembly.sections
      .filter(
        (section) => section.imageOffset !== NONE && (section.size > 0 || pending.has(section)),
      )
      .sort((a, b) => a.imageOffset - b.imageOffset);
    const first = inImage.findIndex((section) => pending.has(section));
    const follows = (section: Section, { imageOffset, size }: Section): boolean =>
      section.imageOffset === alignedStart(section, imageOffset + size);
    let end = first + 1;
    while (end < inImage.length && follows(inImage[end], inImage[end - 1])) end++;
    return {
      sections: inImage.slice(first, end),
      limit: inImage.at(end)?.imageOffset ?? this.dump.length,
    };
  }

  private unplaced(opaque: Opaque, addresses: ReadonlyMap<Definition, number>): DiffminError {
    const next = [...addresses.keys()].find(({ fragment }) => fragment.id > opaque.fragment.id);
    const listed = next && this.list.byName.get(next.name.text);
    const truth = "the dump does not have its bytes there (unless the dump is of another version)";
    const others = listed ? [this.list.stale(listed, truth)] : [];
    return this.failure(opaque, "unplaced", others);
  }

  private failure({ cause, origin }: Opaque, why: Misfit, others: Diagnostic[] = []): DiffminError {
    const first = this.assembly.problems.diagnose(cause.message, origin, cause.position);
    return new DiffminError(misfit(first, why), ...others);
  }
}

/** Lays sections out as their stretches were placed. */
function adopt(sections: readonly Section[], placed: readonly Placed[]): void {
  const fragments = sections.flatMap((section) => section.fragments);
  let start = 0;
  for (const [index, { position, tailSize }] of placed.entries()) {
    const fragment = fragments[index];
    const { section, tail } = fragment;
    if (fragment === section.fragments[0]) start = position;
    fragment.offset = position - start;
    fragment.tailSize = tailSize;
    if (tail instanceof Opaque) tail.size = tailSize;
    section.size = fragment.offset + fragment.size + tailSize;
  }
}

function badness({ unplaced, misfits }: Outcome<Opaque>): number {
  return unplaced ? Infinity : misfits;
}

function hintsFrom(addresses: ReadonlyMap<Definition, number>): Map<Fragment, Hint[]> {
  const hints = new Map<Fragment, Hint[]>();
  for (const [{ fragment, offset }, address] of addresses) {
    const others = hints.get(fragment);
    if (others) others.push({ offset, address });
    else hints.set(fragment, [{ offset, address }]);
  }
  for (const each of hints.values()) each.sort((a, b) => a.offset - b.offset);
  return hints;
}
