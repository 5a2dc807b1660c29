/** Code is taken to mean its own bank. These are the signs that it may mean another with the same addresses. */

import { type Framing, isCode, Unit } from "../../compare/framing.ts";
import { startsRoutine } from "../../compare/targets.ts";
import { Flow, type Instruction, Role } from "../../model/cpu.ts";
import { regionAt } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import { enclosingLabel } from "../naming/quality.ts";
import type { View } from "../view.ts";
import { isWritable, writtenBy } from "./stores.ts";

/** In instructions: how long before a jump its bank may be selected, and how far a routine takes to do that. */
const REACH = 8;
/** In instructions: code that is copied elsewhere makes several calls within so many. */
const NEIGHBOURS = 24;
/** In bytes: where so many are equal in two banks, it makes no difference which is meant. */
const SAME_CODE = 8;

/** How well a place suits an operand. */
enum Fit {
  None,
  Possible,
  /** A routine or a chosen name begins there. */
  Good,
}

export function doubtAboutBank(view: View, field: number): string | undefined {
  const { framing } = view;
  const { value, role, target, offset } = framing.fields;
  if (role[field] === Role.Relative || !framing.memory.isSwitched(value[field])) return undefined;
  if (framing.idioms.has(field)) return undefined;
  const [own, user] = [target[field], framing.unitStart(offset[field])];
  const leastFit = Math.max(Fit.Possible, fitOf(view, field, own));
  const rivals = framing.memory
    .offsetsOf(value[field])
    .filter((at) => fitOf(view, field, at) >= leastFit && !isSame(framing, at, own, SAME_CODE));
  if (rivals.length === 0) return undefined;

  const twinIn = (rival: number): number => rival + user - own;
  const isSwappedOut = (rival: number): boolean => {
    const { offset: start = 0, size = 0 } = regionAt(framing.program, rival) ?? {};
    return twinIn(rival) >= start && twinIn(rival) < start + size;
  };
  if (!rivals.every(isSwappedOut))
    return "this code stays while another bank takes the target's place, and may mean that one";
  const selection = selectionBefore(view, user);
  // Code that switches its own bank away goes on in a copy of itself.
  const isSelected = (rival: number): boolean =>
    (view.isJump(field) && selection?.bank === framing.bankOf(rival)) ||
    isSame(framing, twinIn(rival), user, framing.unitEnd(user) - user);
  if (selection && rivals.some(isSelected))
    return "another bank may have been selected just before, and has this address too";
  return callsOtherBank(framing, user)
    ? "the code around it calls into another bank, which has this address too"
    : undefined;
}

function fitOf(view: View, field: number, at: number): Fit {
  const { framing } = view;
  const isJump = view.isJump(field);
  // A bank may be misframed just there.
  const unit = framing.units[framing.unitStart(at)];
  if (isJump ? !isCode(unit) : unit === Unit.Fill) return Fit.None;
  const isStart = enclosingLabel(view, at)?.offset === at || (isJump && startsRoutine(framing, at));
  return isStart ? Fit.Good : Fit.Possible;
}

function isSame({ image }: Framing, a: number, b: number, size: number): boolean {
  return Buffer.compare(image.subarray(a, a + size), image.subarray(b, b + size)) === 0;
}

/** The instructions on one side of another, nearest first, as far as control runs straight through. */
function* around(
  framing: Framing,
  start: number,
  side: "before" | "after",
  most: number,
): Generator<[offset: number, instruction: Instruction]> {
  for (let [at, steps] = [start, 0]; steps < most; steps++) {
    if (side === "before" && at-- === 0) return;
    at = framing.unitStart(at);
    const instruction = isCode(framing.units[at]) ? framing.decode(at) : undefined;
    if (!instruction || (side === "before" && instruction.flow === Flow.Stop)) return;
    yield [at, instruction];
    if (instruction.flow === Flow.Stop) return;
    if (side === "after") at += instruction.size;
  }
}

function targetsOf(framing: Framing, at: number, { fields }: Instruction, role: Role): number[] {
  return fields.flatMap((each) => {
    const field = each.role === role ? framing.fieldAt(at + each.offset) : NONE;
    return field === NONE || framing.fields.target[field] === NONE
      ? []
      : framing.fields.target[field];
  });
}

/** A store that may switch banks, on the way to an instruction or in a call on that way, and the number loaded for it. */
function selectionBefore(view: View, user: number): { bank?: number } | undefined {
  const { framing } = view;
  const switches = ([, instruction]: [number, Instruction]): boolean => {
    const address = writtenBy(instruction)?.value;
    if (address === undefined) return false;
    const [inImage] = framing.memory.offsetsOf(address) as (number | undefined)[];
    return inImage === undefined ? framing.memory.isRegister(address) : !isWritable(view, inImage);
  };
  const way = [...around(framing, user, "before", REACH)];
  const last = way.findIndex(
    (step) =>
      switches(step) ||
      targetsOf(framing, ...step, Role.Jump).some((callee) =>
        [...around(framing, callee, "after", REACH)].some(switches),
      ),
  );
  if (last < 0) return undefined;
  const loaded = way
    .slice(last)
    .flatMap(([, { fields }]) => fields.filter(({ role }) => role === Role.Immediate));
  return { bank: loaded.at(0)?.value };
}

/** Whether a call nearby finds only fill in its own bank, and code in another. */
function callsOtherBank(framing: Framing, user: number): boolean {
  const { units, memory } = framing;
  return (["before", "after"] as const)
    .flatMap((side) => [...around(framing, user, side, NEIGHBOURS)])
    .flatMap((step) => targetsOf(framing, ...step, Role.Jump))
    .some(
      (target) =>
        units[target] === Unit.Fill &&
        memory.offsetsOf(framing.addressOf(target)).some((at) => isCode(units[at])),
    );
}
