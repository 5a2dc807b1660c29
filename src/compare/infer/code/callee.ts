import { Flow, Role, STACK_POINTER, type Transfer } from "../../../model/cpu.ts";
import { NONE } from "../../../model/program.ts";
import { endOf, type Step, stepAt, targetOf, type Terrain, UNKNOWN } from "./run.ts";

/** What a routine's own code shows of how it uses the bytes behind its call. */
export interface Use {
  /** How many of them it reads, if each of its reads happens once. */
  fetched: number;
  /** One of those reads is in a loop. */
  loops: boolean;
  /** It takes what it read for an address. */
  follows: boolean;
  /** It comes back to its caller. */
  resumes: boolean;
  /** It jumps to what it read, and so far behind that address. */
  dispatchLead: number | undefined;

  /** Its small constants, of which one may be a count or the end of a text. */
  readonly constants: Set<number>;
}

/** Bit flags: what a value comes from. A fetch through each gives the next. */
enum Origin {
  Stack = 1,
  ReturnAddress = 2,
  Fetched = 4,
}

interface Path {
  offset: number;
  mode: number;
  readonly held: Map<string, number>;
  /** One entry for each byte. */
  readonly stack: number[];
  /** The instructions so far, and the index of the last that read from behind the call. */
  readonly trail: number[];
  lastFetch: number;
  /** It has taken its return address from the stack. */
  hasAddress: boolean;
  /** The height of the stack at the place whose address was last taken. */
  height: number;
  /** Where a helper that is being followed returns to. */
  resumeAt: number;
}

/** A routine that wants its return address goes for it within so many instructions. */
const PATIENCE = 12;
/** Or it leaves that to a helper, which it calls within so many. */
const PRELUDE = 4;
const MOST_STEPS = 256;

/** Follows the return address of a call through the routine. Undefined where the CPU does not tell. */
export function useOfReturnAddress(terrain: Terrain, call: Step): Use | undefined {
  const [offset, size] = [targetOf(terrain, call), call.instruction.transfer?.().pushes];
  if (offset === NONE || size === undefined) return undefined;
  const use: Use = {
    ...{ fetched: 0, loops: false, follows: false, resumes: false },
    ...{ dispatchLead: undefined, constants: new Set() },
  };
  const stack = new Array<number>(size).fill(Origin.ReturnAddress);
  const held = new Map([[STACK_POINTER, Origin.Stack]]);
  const paths: Path[] = [
    {
      offset,
      mode: call.mode,
      held,
      stack,
      trail: [],
      lastFetch: NONE,
      hasAddress: false,
      height: size,
      resumeAt: NONE,
    },
  ];
  const seen = new Set<number>();
  for (let path = paths.pop(); path && seen.size < MOST_STEPS; path = paths.pop()) {
    if (seen.size === seen.add(path.offset).size) {
      const index = path.trail.indexOf(path.offset);
      use.loops ||= !use.follows && index >= 0 && index <= path.lastFetch;
    } else if (path.hasAddress || seen.size <= PATIENCE) paths.push(...advance(terrain, path, use));
  }
  return use;
}

/** Takes one instruction, and gives the paths that go on from it. */
function advance(terrain: Terrain, path: Path, use: Use): Path[] {
  const step = stepAt(terrain, path.offset, path.mode);
  const transfer = step?.instruction.transfer?.();
  if (!step || !transfer) return [];
  // The return address is lost from sight where a routine makes room on the stack.
  if (transfer.to?.includes(STACK_POINTER)) return [];
  const { flow, fields } = step.instruction;
  const target = targetOf(terrain, step);
  path.trail.push(step.offset);
  [path.offset, path.mode] = [endOf(step), UNKNOWN.modeAfter(step)];
  for (const { role, value } of fields)
    if (role === Role.Immediate && value <= 0xff) use.constants.add(value);

  if (flow === Flow.Next) {
    apply(transfer, path, use);
    return [path];
  }
  if (flow === Flow.Call) {
    // A helper may do the reading.
    const isEarly = path.hasAddress || path.trail.length <= PRELUDE;
    if (!isEarly || use.fetched > 0 || path.resumeAt !== NONE || target === NONE) return [path];
    apply(transfer, path, use);
    return [{ ...path, offset: target, resumeAt: path.offset }];
  }
  const taken = flow === Flow.Stop ? path : fork(path);
  const rest = flow === Flow.Stop ? [] : [path];
  const origin = apply(transfer, taken, use);
  const returns = (transfer.pushes ?? 0) < 0;
  if (origin & Origin.ReturnAddress) use.resumes ||= taken.lastFetch !== NONE;
  else if (origin & Origin.Fetched) {
    use.dispatchLead = returns ? terrain.cpu.returnLead : 0;
    use.follows = true;
  } else if (returns && taken.resumeAt !== NONE)
    return [{ ...taken, offset: taken.resumeAt, resumeAt: NONE }, ...rest];
  else if (target !== NONE) return [{ ...taken, offset: target }, ...rest];

  return rest;
}

function fork(path: Path): Path {
  return { ...path, held: new Map(path.held), stack: [...path.stack], trail: [...path.trail] };
}

/** Moves origins as the instruction moves values, and gives that of its result. */
function apply(transfer: Transfer, path: Path, use: Use): number {
  const { from = [], to = [], through = [], pushes = 0, size = 1, depth = 0, isTwice } = transfer;
  const { held, stack } = path;
  const originOf = (places: readonly string[]): number =>
    places.reduce((origin, place) => origin | (held.get(place) ?? 0), 0);
  let pointer = originOf(through);
  if (from.includes(STACK_POINTER)) path.height = stack.length - depth;
  const top = through.includes(STACK_POINTER) ? stack.length : path.height;
  if (!((stack[top - 1 - depth] ?? 0) & Origin.ReturnAddress)) pointer &= ~Origin.Stack;
  if (isTwice) pointer <<= 1;
  // What it does with an address that it has read is no more about its call.
  if (pointer & Origin.ReturnAddress && !use.follows) {
    use.fetched += size;
    path.lastFetch = path.trail.length - 1;
  } else if (pointer & Origin.Fetched) use.follows = true;

  let origin = originOf(from) | ((pointer & ~Origin.Fetched) << 1);
  for (let byte = 0; byte > pushes; byte--) origin |= stack.pop() ?? 0;
  for (let byte = 0; byte < pushes; byte++) stack.push(origin);
  for (const place of to) held.set(place, origin);
  path.hasAddress ||= to.length > 0 && origin > Origin.Stack;
  return origin;
}
