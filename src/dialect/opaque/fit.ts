import { parseSymbolFile } from "../../dump/symbol-file.ts";
import { append } from "../../source/collections.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import type { Draft, MissingFile } from "./draft.ts";
import { misfit } from "./messages.ts";
import { type Hole, Outline, type Piece } from "./outline.ts";
import { Placer } from "./placer.ts";
import type { Outcome } from "./sizes.ts";
import { type Sighting, Uses } from "./uses.ts";

/** Each round reaches the labels that those of the last one name. */
const MAX_ROUNDS = 200;

export interface Fit {
  readonly contents: ReadonlyMap<string, readonly Uint8Array[]>;
  /** Those whose size rests on too little. */
  readonly guessed: readonly MissingFile[];
}

/** Finds the bytes of a draft's missing files in the dump. Throws DiffminError. */
export function fitDraft(
  draft: Draft,
  files: readonly MissingFile[],
  padding: ReadonlySet<number>,
  dump: Uint8Array,
  sources: Sources,
): Fit {
  const outline = new Outline(draft, files, padding);
  const outcome = new Fitting(outline, dump, listedPlaces(outline, sources)).settle();
  if (outcome.unplaced) {
    const last = outline.pieces.findIndex(({ gap }) => gap === outcome.unplaced);
    const culprit = outline.pieces.slice(0, last + 1).findLast(({ gap }) => gap?.file);
    throw new DiffminError(misfit((culprit?.gap?.file ?? files[0]).cause, "unplaced"));
  }

  const bytes = new Map<MissingFile, Uint8Array>();
  const guessed = new Set(outcome.guessed);
  outline.pieces.forEach(({ gap, position, size, tailSize }, index) => {
    if (!gap?.file) return;
    // Nothing parts a file from padding that follows it, so the padding shrinks to nothing.
    const next = outline.pieces[index + 1];
    const isPadded = next.size === 0 && next.hints.length === 0 && next.gap && !next.gap.file;
    if (isPadded && gap.statedSize === undefined) tailSize += next.tailSize;
    if (isPadded) guessed.delete(gap);
    bytes.set(gap.file, dump.subarray(position + size, position + size + tailSize));
  });
  const contents = new Map<string, Uint8Array[]>();
  for (const file of files) append(contents, file.written, bytes.get(file) ?? new Uint8Array());
  return { contents, guessed: [...guessed].flatMap(({ file }) => file ?? []) };
}

/** Where the symbol file has each piece, by the first of its labels. */
function listedPlaces(outline: Outline, sources: Sources): Map<Piece, Sighting> {
  const { program, bankSize } = outline.draft;
  const places = new Map<Piece, Sighting>();
  const path = program.spec.symbols;
  if (path === undefined) return places;
  const file = sources.text(path);
  if (!file) throw new DiffminError({ message: `cannot find the symbol file ${path}` });
  const listed = new Map(parseSymbolFile(file).map((each) => [each.name, each]));
  program.symbols.forEach(({ name, value, offset, local }, symbol) => {
    const [entry, piece] = [local ? undefined : listed.get(name), outline.pieceOf(symbol)];
    if (!entry || entry.within || !piece || places.has(piece)) return;
    const ownBank = bankSize && Math.floor(Math.min(offset, piece.group.end - 1) / bankSize);
    const banks = ownBank && entry.bank !== undefined ? entry.bank - ownBank : 0;
    places.set(piece, { address: piece.address + entry.address - value, banks });
  });
  return places;
}

/** Places the pieces by their bytes, then by what those say of the others, and so on. */
class Fitting {
  private readonly uses: Uses;
  private readonly placer: Placer;
  private readonly seen = new Map<Piece, Sighting>();
  private readonly guessed: Hole[] = [];

  constructor(
    private readonly outline: Outline,
    dump: Uint8Array,
    private readonly listed: Map<Piece, Sighting>,
  ) {
    this.uses = new Uses(outline, dump);
    this.placer = new Placer(outline, dump, (piece) => this.seen.get(piece) ?? listed.get(piece));
  }

  settle(): Outcome<Hole> {
    for (let round = 1; ; round++) {
      const outcome = this.placer.placeAll();
      // The first round has tested no piece by its addresses.
      const isSettled = !this.takeSightings() && round > 1 && !this.guess();
      this.uses.constrain();
      if (!isSettled && round < MAX_ROUNDS) continue;
      outcome.guessed.push(...this.guessed);
      return outcome;
    }
  }

  /** Whether any is new. */
  private takeSightings(): boolean {
    let isNew = false;
    for (const [piece, sighting] of this.uses.sightings()) {
      const known = this.seen.get(piece);
      isNew ||= known?.address !== sighting.address || known.banks !== sighting.banks;
      this.seen.set(piece, sighting);
      // Where the dump shows the symbol file stale, its neighbouring lines are no better.
      if ((this.listed.get(piece) ?? sighting).address !== sighting.address)
        for (const each of piece.group.pieces) this.listed.delete(each);
    }
    return isNew;
  }

  /**
   * Where nothing else helps, the first piece after a sure one that names further ones is taken to be
   * at the first place that it fits. Whether there was any.
   */
  private guess(): boolean {
    // A piece that names another tests both at once, and so is less likely to fit by chance.
    return this.guessAmong((piece) => !this.uses.isAwaited(piece)) || this.guessAmong(() => true);
  }

  private guessAmong(isCandidate: (piece: Piece) => boolean): boolean {
    const count = this.guessed.length;
    let isFirst = true;
    this.outline.pieces.forEach((piece, index, pieces) => {
      const gap = index > 0 ? pieces[index - 1].gap : undefined;
      if (piece.isSure) isFirst = true;
      else if (isFirst && gap && !this.seen.has(piece) && this.uses.leadsFurther(piece)) {
        if (!isCandidate(piece)) return;
        isFirst = false;
        if (this.placer.compareAlone(piece).missed > 0) return;
        this.seen.set(piece, { address: piece.position - piece.distance, banks: 0 });
        this.guessed.push(gap);
      }
    });
    return this.guessed.length > count;
  }
}
