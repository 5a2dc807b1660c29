import { NONE, type Program } from "../model/program.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { Account } from "./check.ts";
import { Correspondence } from "./correspondence.ts";
import { Framing } from "./framing.ts";
import { findAssumedPointers } from "./infer/assumed.ts";
import { settleBanks } from "./infer/banks.ts";
import { discoverCode } from "./infer/code.ts";

import { NEIGHBOURS, WIDER_COMPANY } from "./infer/company.ts";
import { findEnds } from "./infer/ends.ts";
import { doubtLoneNumbers, joinHalves, joinLoneHalves } from "./infer/halves.ts";
import { findOffsetTables } from "./infer/offset-tables.ts";
import { rereadMovedOperands } from "./infer/misread.ts";
import { findPointers } from "./infer/pointers.ts";
import { findSplitTables } from "./infer/split-tables.ts";
import { completeTables } from "./infer/tables.ts";
import { shareFields } from "./infer/twins.ts";
import { findViews } from "./infer/views.ts";
import type { AddressMap } from "./match/address-map.ts";
import { refineMap } from "./match/refine.ts";
import { roughMap } from "./match/rough-map.ts";
import { mapRam } from "./match/variables.ts";
import { TELLING_WIDTH } from "./targets.ts";
import { type ByteChange, findChanges } from "./verdict/changes.ts";
import { assumedPlaces, relocationsOf } from "./verdict/relocations.ts";
import { Verdicts } from "./verdict/verdicts.ts";

/** Two versions, matched and judged. */
export interface Comparison {
  readonly map: AddressMap;
  readonly old: Verdicts;
  readonly new: Verdicts;
  readonly changes: readonly ByteChange[];
}

/** Throws DiffminError where the two are not versions of one program. */
export function compare(oldProgram: Program, newProgram: Program): Comparison {
  const map = roughMap(oldProgram, newProgram);
  if (!map) {
    throw new DiffminError({
      message: `${oldProgram.spec.name} and ${newProgram.spec.name} are unrelated: their images have next to nothing in common`,
      hint: "Name two versions of one program.",
    });
  }
  const pair = new Correspondence(new Framing(oldProgram), new Framing(newProgram), map);
  return compareAll([pair], pair.to)[0];
}

/**
 * Compares each version with the lead, which is the new side of every pair: match, infer, judge. The
 * pairs come with their rough maps, and their framings learn from each other on the way.
 */
export function compareAll(given: readonly Correspondence[], lead: Framing): Comparison[] {
  const pairs = matchAll(given, lead);
  inferPointers(pairs, lead);
  return pairs.map(judgeAll);
}

/** The map shows where code hides, and code sharpens the map. Twice round is enough. */
function matchAll(given: readonly Correspondence[], lead: Framing): Correspondence[] {
  inferCode(given, lead);
  if (given.length === 0) return [];
  const revisions = (): number =>
    given.reduce((sum, { from }) => sum + from.revisions, lead.revisions);
  const before = revisions();
  const first = matchOnce(given, lead);
  first.forEach(rereadMovedOperands);
  const isSettled = revisions() === before && !first.some(({ map }) => map.couldMatchMore());
  return isSettled ? first : matchOnce(first, lead);
}

function matchOnce(guides: readonly Correspondence[], lead: Framing): Correspondence[] {
  const inImage = guides.map((pair) => pair.with({ map: refineMap(pair) }));
  inImage.forEach(findViews);
  const pairs = inImage.map((pair) => pair.with({ ram: mapRam(pair) }));
  inferCode(pairs, lead);
  return pairs;
}

function inferCode(pairs: readonly Correspondence[], lead: Framing): void {
  const believed = (siblings: readonly Correspondence[]): Correspondence[] =>
    siblings.filter(({ from, to }) => from.believes(to));
  discoverCode(lead, believed(pairs.map((pair) => pair.reversed)));
  for (const pair of pairs) discoverCode(pair.from, believed([pair]));
}

function inferPointers(pairs: readonly Correspondence[], lead: Framing): void {
  for (const pair of pairs) {
    shareFields(pair);
    // Halves come first: two neighbouring low bytes can look like one whole pointer.
    findSplitTables(pair);
    joinHalves(pair);
    findPointers(pair, NEIGHBOURS);
    findOffsetTables(pair);
  }
  for (const framing of [lead, ...pairs.map(({ from }) => from)]) {
    completeTables(framing);
    joinLoneHalves(framing);
  }
  for (const pair of pairs) {
    shareFields(pair);
    // These come after the tables are completed, since two in a script need not make one.
    if (lead.program.cpu.pointerWidths.some((width) => width < TELLING_WIDTH)) {
      findPointers(pair, WIDER_COMPANY);
      findAssumedPointers(pair);
    }
    settleBanks(pair);
    findEnds(pair);
    doubtLoneNumbers(pair);
  }
}

function judgeAll(pair: Correspondence): Comparison {
  const [old, next] = Verdicts.on(pair);
  return { map: pair.map, old, new: next, changes: findChanges(old) };
}

/** The same comparison, seen from the other side. */
export function reversed({ old }: Comparison): Comparison {
  return judgeAll(old.addresses.reversed);
}

/** What the check needs, with the changes as they are shown. */
export function accountOf({ map, old }: Comparison, changes: readonly ByteChange[]): Account {
  const { from, to, ram, names } = old.addresses;
  return {
    pieces: map.pieces,
    runs: ram.runs,
    places: assumedPlaces(old),
    relocations: relocationsOf(old),
    changes,
    symbol: (row, side) => {
      const twin = names.of(row);
      if (twin === NONE) return undefined;
      return side === 0 ? from.program.symbols[row] : to.program.symbols[twin];
    },
  };
}
