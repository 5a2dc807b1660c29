import { Role } from "../../model/cpu.ts";
import type { Formula } from "../../model/formula.ts";
import { isSpeltAsPattern, statementAt } from "../../model/lookup.ts";
import { Form, Kind, NONE, Part } from "../../model/program.ts";
import type { Correspondence, Link } from "../correspondence.ts";
import { isCode, Unit, type Framing } from "../framing.ts";

import { storeAlike } from "../infer/twins.ts";
import { prospectOfLink } from "../infer/words.ts";
import { Prospect, TELLING_WIDTH, isSoundCode, leadOfIndex } from "../targets.ts";
import { linkFormulas } from "./formulas.ts";
import { linkAssumed, linkBank, linkCounted, linkEnd } from "./idioms.ts";
import { compareNames } from "./names.ts";
import type { Places } from "./places.ts";

/** What a field's two values say about it, from the weakest statement to the strongest. */
export enum Verdict {
  /** It has no twin. */
  Unpaired,
  /** A real change. */
  Changed,
  /** Neither the value nor the place that it would mean has moved. */
  Unwitnessed,
  /** The value stayed although the place moved. */
  Constant,
  /** The value moved with its target. */
  Follows,
}

export interface Judgement {
  readonly verdict: Verdict;
  /** How to work out the new value, where it is a function of places. */
  readonly links?: Formula<Link>;
}

/** What the names in two fields say where they settle nothing. */
type Undecided = "nothing" | "another distance";

const CHANGED: Judgement = { verdict: Verdict.Changed };
const UNWITNESSED: Judgement = { verdict: Verdict.Unwitnessed };
const CONSTANT: Judgement = { verdict: Verdict.Constant };

/** How far before an unlabelled table its indexed base may lie, where the index does not start at 0. */
const FURTHEST_BASE = 2;

/** The one function that decides what a pair of matched values is. */
export function judge(
  pair: Correspondence,
  places: Places,
  field: number,
  twin: number,
): Judgement {
  const { from, to } = pair;
  const a = from.fields.value[field];
  const b = to.fields.value[twin];

  if (isCompound(from, field) || isCompound(to, twin)) {
    const links = linkFormulas(pair, places, field, twin);
    return links === undefined ? unlessDifferent(pair, field, twin) : follows(a, b, links);
  }
  const isRounded = Math.max(a, b) > Number.MAX_SAFE_INTEGER;
  if (isRounded || from.fields.part[field] !== to.fields.part[twin])
    return unlessDifferent(pair, field, twin);
  if (from.fields.part[field] === Part.Bank) {
    const link = linkBank(pair, field, twin);
    if (!link) return unlessDifferent(pair, field, twin);
    return storeAlike(pair, field, twin)
      ? follows(a, b, { leaf: link })
      : { verdict: Verdict.Follows, links: { leaf: link } };
  }

  // What the sources say outranks what is inferred.
  const said = compareNames(pair, places, field, twin);
  if (said === "different" || entersOtherCode(pair, field, twin)) return CHANGED;
  if (typeof said === "object") return follows(a, b, { leaf: said });
  if (isCounted(from, field) || isCounted(to, twin)) {
    const links = linkCounted(pair, field, twin);
    if (links !== undefined) return follows(a, b, links);
    return a === b ? judgeUnmoved(pair, field, twin, said) : CHANGED;
  }
  if (!from.couldBeAddress(field)) return unlessDifferent(pair, field, twin);
  const link =
    linkEnd(pair, field, twin) ??
    linkByMap(pair, field, twin, said) ??
    linkAssumed(pair, field, twin);
  if (link) return follows(a, b, { leaf: link });
  return a === b ? judgeUnmoved(pair, field, twin, said) : judgeUnlinked(pair, field, twin);
}

function follows(a: number, b: number, links: Formula<Link>): Judgement {
  return { verdict: a === b ? Verdict.Unwitnessed : Verdict.Follows, links };
}

function unlessDifferent(pair: Correspondence, field: number, twin: number): Judgement {
  return storeAlike(pair, field, twin) ? UNWITNESSED : CHANGED;
}

function isCompound(framing: Framing, field: number): boolean {
  return (
    framing.formOf(field) === Form.Derived ||
    (!framing.isInferred(field) && framing.program.fields.formula[field] !== NONE)
  );
}

function isCounted(framing: Framing, field: number): boolean {
  return framing.idioms.get(field)?.is === "counted";
}

/**
 * One text can lead to other code: a label may stay at the end of what lies before it while its
 * routine goes elsewhere, and `Label + n` may count over an edit.
 */
function entersOtherCode(pair: Correspondence, field: number, twin: number): boolean {
  const { from, to, map } = pair;
  const target = from.fields.target[field];
  const twinTarget = to.fields.target[twin];
  if (from.fields.role[field] > Role.Jump || target === NONE || twinTarget === NONE) return false;
  const match = map.toNew(target);
  if (match === NONE || match === twinTarget) return false;
  const hasAddend = from.symbolOf(field) !== NONE && from.addendOf(field) !== 0;
  return (
    (hasAddend ? !pair.samePlace(target, twinTarget) : pair.areExchanged(target, twinTarget)) &&
    isInCode(pair, field, twin)
  );
}

function linkByMap(
  pair: Correspondence,
  field: number,
  twin: number,
  said: Undecided,
): Link | undefined {
  const { from, to } = pair;
  const { value, offset, target, role, width, part } = from.fields;
  const a = value[field];
  const b = to.fields.value[twin];
  const twinTarget = to.fields.target[twin];
  const isLabel = from.formOf(field) === Form.Label || to.formOf(twin) === Form.Label;
  const isBankKnown =
    target[field] !== NONE &&
    twinTarget !== NONE &&
    (from.namesItsBank(field) ||
      to.namesItsBank(twin) ||
      role[field] <= Role.Memory ||
      from.idioms.has(field));
  const link = isBankKnown
    ? (pair.linkTargets(target[field], twinTarget) ??
      linkBase(pair, field, twin) ??
      linkInBankOfLabel(pair, field, twin))
    : pair.linkValues(a, offset[field], b, to.fields.offset[twin]);
  if (!link || a === b) return link;
  if (said === "another distance")
    return leavesItsObject(from, field) || leavesItsObject(to, twin) ? link : undefined;

  // A small constant can change by exactly the shift, so a number needs a target that speaks for it.
  if (isLabel || role[field] <= Role.Memory || part[field] !== Part.Whole || from.isInferred(field))
    return link;
  if (isSpeltAsPattern(from.program, offset[field])) return undefined;
  return width[field] >= TELLING_WIDTH || prospectOfLink(pair, link, a) > Prospect.Unlikely
    ? link
    : undefined;
}

/** A label knows its bank, where its twin, as a number, is taken to mean its own. */
function linkInBankOfLabel(pair: Correspondence, field: number, twin: number): Link | undefined {
  const { from, to } = pair;
  const isLabel = from.formOf(field) === Form.Label;
  if (isLabel === (to.formOf(twin) === Form.Label)) return undefined;
  const bank = pair
    .banksThatAgree(from.fields.value[field], to.fields.value[twin])
    .find(([old, next]) =>
      isLabel ? old === from.fields.target[field] : next === to.fields.target[twin],
    );
  return bank && { grounds: "matched", space: "image", offset: bank[0] };
}

/** An indexed operand may count from just before its table, and then moves as the table does. */
function linkBase(pair: Correspondence, field: number, twin: number): Link | undefined {
  const { from, to, map } = pair;
  if (from.fields.role[field] !== Role.Memory || !from.operandOf(field)?.isIndexed)
    return undefined;
  const furthest = Math.max(FURTHEST_BASE, leadOfIndex(from, field));
  for (let lead = 1; lead <= furthest; lead++) {
    const [table, twinTable] = [from.fields.target[field] + lead, to.fields.target[twin] + lead];
    const isAlong =
      from.addressOf(table) === from.fields.value[field] + lead &&
      to.addressOf(twinTable) === to.fields.value[twin] + lead;
    if (isAlong && map.toNew(table) === twinTable)
      return { grounds: "matched", space: "image", offset: table };
  }
  return undefined;
}

/** Whether `Label + n` means something that merely has no label: code, a part of a blob, or another object. */
function leavesItsObject(framing: Framing, field: number): boolean {
  const { labels, program, units, fields } = framing;
  const target = fields.target[field];
  if (target === NONE) return false;
  const enclosing = labels.enclosing(target);
  const isOwn =
    enclosing !== NONE &&
    program.symbols[enclosing].offset === program.symbols[framing.symbolOf(field)].offset;
  const unit = units[framing.unitStart(target)];
  return (
    !isOwn ||
    isCode(unit) ||
    unit === Unit.Text ||
    program.statements.kind[statementAt(program, target)] >= Kind.Blob
  );
}

/** For one value on both sides, whose place the map does not keep at that address. */
function judgeUnmoved(
  pair: Correspondence,
  field: number,
  twin: number,
  said: Undecided,
): Judgement {
  const { from, to, map, ram } = pair;
  const { value, target, role } = from.fields;
  const twinTarget = to.fields.target[twin];
  const hasMoved =
    target[field] === NONE || twinTarget === NONE
      ? ram.toNew(value[field]) !== NONE
      : map.toNew(target[field]) !== NONE || map.inverse.toNew(twinTarget) !== NONE;
  if (hasMoved) {
    // A store into the image may be a register's, unless the sources place it in one of their objects.
    const isInObject =
      said === "another distance" && !leavesItsObject(from, field) && !leavesItsObject(to, twin);
    const idiom = from.idioms.get(field);
    // A far pointer is no constant, so it now leads to something else.
    if (idiom?.is === "far" && idiom.isUsual) return CHANGED;
    const reachesOther =
      role[field] <= Role.Jump ||
      (target[field] !== NONE &&
        role[field] === Role.Memory &&
        (isInObject || from.operandOf(field)?.isRead));
    return reachesOther && isInCode(pair, field, twin) ? CHANGED : CONSTANT;
  }
  if (storeAlike(pair, field, twin)) return UNWITNESSED;
  // A branch that moved away from a target that stayed.
  return { ...UNWITNESSED, links: value[field] };
}

/** For two values that nothing links. Their bits may still be equal, as in a branch or a high half. */
function judgeUnlinked(pair: Correspondence, field: number, twin: number): Judgement {
  const { from, to, map } = pair;
  if (!storeAlike(pair, field, twin)) return CHANGED;
  const [target, twinTarget] = [from.fields.target[field], to.fields.target[twin]];
  const reachesOther =
    from.fields.role[field] === Role.Relative &&
    target !== NONE &&
    twinTarget !== NONE &&
    (map.toNew(target) !== NONE || map.inverse.toNew(twinTarget) !== NONE);
  return reachesOther && isInCode(pair, field, twin) ? CHANGED : { verdict: Verdict.Unpaired };
}

/** Equal bytes are a change only where they run. */
function isInCode({ from, to }: Correspondence, field: number, twin: number): boolean {
  return isSoundCode(from, from.fields.offset[field]) && isSoundCode(to, to.fields.offset[twin]);
}
