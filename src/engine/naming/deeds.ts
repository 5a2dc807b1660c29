/** What a routine is seen to do, as a word for its name: `Copy`, `WaitPpuStatus`, `WriteScore`. */

import { type Framing, isCode } from "../../compare/framing.ts";
import { endOf, type Step, targetOf } from "../../compare/infer/code/run.ts";
import { knownOf } from "../../compare/infer/code/known.ts";
import { type Access, Flow, Role } from "../../model/cpu.ts";
import { deviceAt } from "../../model/devices.ts";
import { NONE, type Program } from "../../model/program.ts";
import { cached } from "../../source/collections.ts";
import { writtenBy } from "../evidence/stores.ts";
import type { View } from "../view.ts";
import { isChosen } from "./quality.ts";
import type { Deed } from "./steps.ts";

/** In instructions: a routine is judged by so many. */
const LONGEST_ROUTINE = 64;
/** In instructions: a loop tells what a routine is for only in a short one. */
const SHORT_ROUTINE = 24;
const SHORT_LOOP = 8;

export function deedOf(view: View, start: number): Deed | undefined {
  const steps = routineAt(view.framing, start);
  if (!steps.at(0)?.instruction.access) return undefined;
  return (
    byExit(view, steps) ?? byLoop(view, steps) ?? bySubject(view, steps) ?? byEffect(view, steps)
  );
}

/** Up to the first jump or return that no branch passes over. */
function routineAt(framing: Framing, start: number): Step[] {
  const { terrain } = knownOf(framing);
  const steps: Step[] = [];
  for (let [offset, reach] = [start, start]; steps.length < LONGEST_ROUTINE;) {
    const instruction = isCode(framing.units[offset]) ? framing.decode(offset) : undefined;
    if (!instruction) break;
    const step = { offset, mode: framing.modeAt(offset), instruction };
    steps.push(step);
    if (instruction.flow === Flow.Branch) reach = Math.max(reach, targetOf(terrain, step));
    offset = endOf(step);
    if (instruction.flow === Flow.Stop && offset > reach) break;
  }
  return steps;
}

const pushesOf = ({ instruction }: Step): number => instruction.transfer?.().pushes ?? 0;
const isReturn = (step: Step): boolean => step.instruction.flow !== Flow.Next && pushesOf(step) < 0;
const has = (steps: readonly Step[], flow: Flow): boolean =>
  steps.some(({ instruction }) => instruction.flow === flow);
const does = (steps: readonly Step[], test: (access: Access) => boolean): boolean =>
  steps.some(({ instruction }) => instruction.access && test(instruction.access()));

function isArithmetic({ instruction }: Step): boolean {
  const { from = [], to = [] } = instruction.transfer?.() ?? {};
  return to.some((place) => from.includes(place));
}

/** The steps of the first loop that lies wholly among them. */
function loopIn({ framing }: View, steps: readonly Step[]): Step[] {
  for (const step of steps) {
    const target =
      step.instruction.flow === Flow.Call ? NONE : targetOf(knownOf(framing).terrain, step);
    if (target >= steps[0].offset && target <= step.offset)
      return steps.filter(({ offset }) => offset >= target && offset <= step.offset);
  }
  return [];
}

function byExit(view: View, steps: readonly Step[]): Deed | undefined {
  const last = steps[steps.length - 1];
  const { flow, fields, destination } = last.instruction;
  if (flow !== Flow.Stop || steps.length > SHORT_ROUTINE || has(steps, Flow.Call)) return undefined;
  if (isReturn(last)) {
    if (steps.length === 1) return ["Empty"];
    // A return to an address that the routine has pushed itself is a jump.
    const pushed = steps.reduce((sum, step) => sum + pushesOf(step), 0);
    return pushed === 0 && !has(steps, Flow.Branch) ? ["Dispatch"] : undefined;
  }
  if (destination === undefined && fields.every(({ role }) => role > Role.Jump))
    return steps.length === 1 ? ["Goto", subjectOf(view, steps, "reads")] : ["Dispatch"];
  return steps.length === 1 ? ["Goto", subjectOf(view, steps, "calls")] : undefined;
}

function byLoop(view: View, steps: readonly Step[]): Deed | undefined {
  if (steps.length > SHORT_ROUTINE || !isLeaf(view, steps)) return undefined;
  const loop = loopIn(view, steps);
  if (loop.length === 0 || loop.length > SHORT_LOOP) return undefined;
  const fetches = does(loop, ({ reads, isComputed }) => reads && isComputed);
  if (does(loop, ({ writes, isComputed }) => writes && isComputed)) {
    const stores = does(loop, ({ reads, writes, isComputed }) => writes && isComputed && !reads);
    if (!stores || loop.some(isArithmetic)) return undefined;
    return [fetches ? "Copy" : "Fill", subjectOf(view, loop, "writes")];
  }
  if (does(steps, ({ writes }) => writes)) return undefined;
  if (fetches) return ["Scan", subjectOf(view, loop, "reads")];
  // Anything more than a count, or a look and a test, works something out.
  const most = does(loop, ({ reads }) => reads) ? 3 : 2;
  return loop.length <= most ? ["Wait", subjectOf(view, loop, "reads")] : undefined;
}

function bySubject(view: View, steps: readonly Step[]): Deed | undefined {
  for (const [verb, use] of [
    ["Write", "writes"],
    ["Call", "calls"],
    ["Read", "reads"],
  ] as const) {
    const subject = subjectOf(view, steps, use);
    if (subject !== undefined) return [verb, subject];
  }
  return undefined;
}

/** Where nothing that it touches has a name. */
function byEffect(view: View, steps: readonly Step[]): Deed | undefined {
  if (has(loopIn(view, steps), Flow.Call)) return ["Repeat"];
  const [reads, writes] = [does(steps, (each) => each.reads), does(steps, (each) => each.writes)];
  const isAll = isLeaf(view, steps);
  if (writes) return [reads || !isAll ? "Update" : "Write"];
  if (has(steps, Flow.Call)) return ["Call"];
  if (has(steps, Flow.Branch)) return ["Test"];
  if (!isAll) return has(steps, Flow.Stop) ? ["Goto"] : undefined;
  return reads ? ["Read"] : undefined;
}

/** Whether the steps are all that the routine does. */
function isLeaf({ framing }: View, steps: readonly Step[]): boolean {
  const last = steps[steps.length - 1];
  return (
    last.instruction.flow === Flow.Stop &&
    steps.every((step) => {
      if (step.instruction.flow === Flow.Next || isReturn(step)) return true;
      const target = targetOf(knownOf(framing).terrain, step);
      const isWithin = target >= steps[0].offset && target <= last.offset;
      return step.instruction.flow !== Flow.Call && isWithin;
    })
  );
}

/** Of the names that the steps use so, a register's, and else the one that other code uses least. */
function subjectOf(
  view: View,
  steps: readonly Step[],
  use: "reads" | "writes" | "calls",
): string | undefined {
  const { framing, program } = view;
  const weights = new Map<string, number>();
  for (const { offset, instruction } of steps) {
    const written = writtenBy(instruction);
    for (const operand of instruction.fields) {
      const isCall = operand.role <= Role.Jump && instruction.flow !== Flow.Branch;
      const kind = operand === written ? "writes" : operand.isRead ? "reads" : undefined;
      const field = framing.fieldAt(offset + operand.offset);
      if ((isCall ? "calls" : kind) !== use || field === NONE) continue;
      const symbol = framing.symbolOf(field);
      const own = symbol === NONE ? undefined : program.symbols[symbol];
      const address = framing.fields.value[field];
      const device = isCall ? undefined : deviceAt(program, address);
      const name = own && isChosen(view, own) ? own.name : device;
      if (name === undefined) continue;
      const weight = framing.memory.isRegister(address) ? 1 : 1 / (usesOf(program)[symbol] + 1);
      weights.set(name, (weights.get(name) ?? 0) + weight);
    }
  }
  return [...weights].sort(([, a], [, b]) => b - a).at(0)?.[0];
}

const uses = new WeakMap<Program, Uint32Array>();

function usesOf(program: Program): Uint32Array {
  return cached(uses, program, () => {
    const counts = new Uint32Array(program.symbols.length);
    const { count, symbol } = program.fields;
    for (let field = 0; field < count; field++) if (symbol[field] !== NONE) counts[symbol[field]]++;
    return counts;
  });
}
