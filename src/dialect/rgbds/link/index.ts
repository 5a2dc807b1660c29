import { resolve } from "node:path";
import { readDumpPart } from "../../../dump/part.ts";
import { limits } from "../../../model/limits.ts";
import { NONE, type Region } from "../../../model/program.ts";
import { type Diagnostic, DiffminError } from "../../../source/diagnostic.ts";
import type { Arguments } from "../../arguments.ts";
import type { DraftSection } from "../../opaque/draft.ts";
import { diagnose, Fault, type Origin } from "../assemble/fault.ts";
import { store } from "../assemble/output.ts";
import type { Sym } from "../assemble/symbol.ts";
import type { Workspace } from "../assemble/workspace.ts";
import { numberFlag, readArguments } from "../flags.ts";
import { BANK_SIZE, holdsBytes, type LinkMode, memoriesOf } from "../memory.ts";
import { Evaluator } from "./evaluator.ts";
import { type Group, groupSections } from "./group.ts";
import { fixHeader } from "./header.ts";
import { Placer } from "./place.ts";
import { LinkScript } from "./script.ts";

const offsetOf = ({ bank, address }: Group): number =>
  bank === 0 ? address : (bank - 1) * BANK_SIZE + address;

/** Joins assembled modules as rgblink does, and then writes the header as rgbfix does. */
export class Linkage {
  readonly evaluator: Evaluator;
  /** Each chunk's image offset, or NONE. */
  readonly starts: Int32Array;
  /** How much of the image the dump has filled in. Set by `images`. */
  dumpBytes = 0;
  private readonly flags: Arguments;
  private readonly mode: LinkMode;
  /** Those that have bytes, in image order. */
  private readonly stored: readonly Group[];

  /** Places the sections. Throws DiffminError. */
  constructor(
    private readonly workspace: Workspace,
    modules: readonly (readonly Sym[])[],
  ) {
    const { spec, sources, sections } = workspace;
    const flags = (this.flags = readArguments("rgblink", spec.toolFlags?.rgblink ?? []));
    const has = (...names: string[]): boolean => flags.given(...names).length > 0;
    if (has("-S"))
      throw new DiffminError({ message: "rgblink's scrambling (-S) is not supported" });
    this.mode = { isTiny: has("-t", "-x"), hasWideRam: has("-w", "-d"), isMonochrome: has("-d") };
    const memories = memoriesOf(this.mode);
    const groups = groupSections(workspace);

    const named = flags.last("-l");
    const path = named === undefined ? spec.linkerScript : resolve(spec.root, named);
    if (path !== undefined) {
      const file = sources.text(path);
      if (!file) throw new DiffminError({ message: `cannot find the link script ${path}` });
      new LinkScript(workspace, groups, memories).run(file);
    }
    new Placer(workspace, this.mode, memories).placeAll([...groups.values()]);
    this.evaluator = new Evaluator(workspace, modules, groups, memories);
    this.stored = [...groups.values()]
      .filter(({ type }) => holdsBytes(type))
      .sort((a, b) => offsetOf(a) - offsetOf(b));
    this.starts = new Int32Array(sections.length).fill(NONE);
    for (const group of this.stored) {
      if (offsetOf(group) >= limits.imageSize)
        throw workspace.error({ message: "this bank makes the image too large" }, group.origin);
      for (const { section, offset } of group.members)
        this.starts[section.chunk] = offsetOf(group) + offset;
    }
  }

  /** Stores the values that waited for the layout, and checks the assertions. Throws DiffminError. */
  patch(): void {
    const { workspace, evaluator } = this;
    const { isDraft } = workspace.missing;
    const errors = new Map<string, Diagnostic>();
    const note = (error: unknown, origin: Origin): void => {
      if (!(error instanceof Fault)) throw error;
      if (errors.size < limits.errors && !errors.has(error.message))
        errors.set(error.message, diagnose(error, origin));
    };
    for (const patch of workspace.patches) {
      const { value, section, offset, slot, load } = patch;
      const base = load
        ? load.section.linkedAddress + load.offset - load.start
        : section.linkedAddress;
      let known: number | undefined;
      try {
        store(section, offset, slot, (known = evaluator.value(value)), base + offset);
      } catch (error) {
        if (!isDraft || known === undefined) note(error, patch);
      }
    }
    for (const { value, message, isWarning, origin } of isDraft ? [] : workspace.assertions) {
      try {
        if (evaluator.value(value) !== 0) continue;
        if (!isWarning) throw new Fault(message);
        workspace.warn(message, origin);
      } catch (error) {
        note(error, origin);
      }
    }
    const [first, ...others] = errors.values();
    if (errors.size > 0) throw new DiffminError(first, ...others);
  }

  /** The image before its header is written, and after. Throws DiffminError. */
  images(): [linked: Uint8Array, fixed: Uint8Array] {
    const { flags, mode, stored, starts } = this;
    const { bytes: overlay, isDump } = this.overlay();
    const isCut = flags.given("-x").length > 0;
    // An empty section still makes its bank exist.
    const ends = stored.map((group) =>
      isCut ? group.size && offsetOf(group) + group.size : (group.bank + 1) * BANK_SIZE,
    );
    const end = ends.reduce((a, b) => Math.max(a, b), isCut ? 0 : overlay.length);
    const banks = Math.max(mode.isTiny ? 2 : 1, Math.ceil(end / BANK_SIZE));
    const image = new Uint8Array(isCut ? end : banks * BANK_SIZE);
    image.fill(numberFlag("rgblink", flags, "-p") ?? 0).set(overlay.subarray(0, image.length));
    for (const { section } of stored.flatMap(({ members }) => members))
      if (section.size > 0)
        image.set(section.bytes.subarray(0, section.size), starts[section.chunk]);

    const made = stored.reduce((sum, { size }) => sum + size, 0);
    if (isDump) this.dumpBytes = Math.max(0, Math.min(overlay.length, image.length) - made);

    const words = this.workspace.spec.toolFlags?.rgbfix;
    const read = (path: string): Uint8Array => this.read("rgbfix -L", path);
    return [image, words ? fixHeader(image, readArguments("rgbfix", words), read) : image];
  }

  /** One for each bank, cut where a LOAD block runs elsewhere. */
  regions(imageSize: number): Region[] {
    const loads = this.workspace.loads
      .filter(({ size }) => size > 0)
      .map((load) => ({ ...load, at: this.starts[load.host.chunk] + load.start }))
      .sort((a, b) => a.at - b.at);
    const regions: Region[] = [];
    for (let offset = 0; offset < imageSize;) {
      const isHome = offset < (this.mode.isTiny ? 2 : 1) * BANK_SIZE;
      const bank = isHome ? 0 : Math.floor(offset / BANK_SIZE);
      const loadAddress = isHome ? offset : BANK_SIZE + (offset % BANK_SIZE);
      const load = loads.at(0)?.at === offset ? loads.shift() : undefined;
      const bankEnd = (bank + (isHome && this.mode.isTiny ? 2 : 1)) * BANK_SIZE;
      const size = load?.size ?? Math.min(imageSize, bankEnd, loads.at(0)?.at ?? Infinity) - offset;
      const address = load ? load.section.linkedAddress + load.offset : loadAddress;
      const name = load?.section.name ?? (isHome ? "ROM0" : `ROMX${bank}`);
      regions.push({ name, offset, size, address, loadAddress, bank });
      offset += size;
    }
    return regions;
  }

  draftSections(): DraftSection[] {
    const bankSize = (this.mode.isTiny ? 2 : 1) * BANK_SIZE;
    return this.stored.flatMap(({ members, place, alignBits }) =>
      members
        .filter(({ section }) => section.size > 0)
        .map(({ section: { chunk, size } }, index) => ({
          chunk,
          offset: this.starts[chunk],
          size,
          room: bankSize - (this.starts[chunk] % bankSize),
          alignment: index > 0 ? 1 : 2 ** alignBits,
          place: index > 0 ? "follows" : place,
        })),
    );
  }

  /** The overlay is often another version's image, which a fresh clone lacks. The dump shows the same gaps. */
  private overlay(): { bytes: Uint8Array; isDump: boolean } {
    const { spec, sources } = this.workspace;
    const written = this.flags.last("-O");
    if (written === undefined) return { bytes: new Uint8Array(), isDump: false };
    if (spec.rom === undefined || sources.bytes(resolve(spec.root, written)))
      return { bytes: this.read("rgblink -O", written), isDump: false };
    return { bytes: readDumpPart(spec.rom, spec, sources).bytes, isDump: true };
  }

  private read(flag: string, written: string): Uint8Array {
    const { spec, sources } = this.workspace;
    const bytes = sources.bytes(resolve(spec.root, written));
    if (bytes) return bytes;
    throw new DiffminError({
      message: `cannot find "${written}", which ${flag} names`,
      hint: "The name counts from the tree's folder. If the project's own build makes it, run that once.",
    });
  }
}
