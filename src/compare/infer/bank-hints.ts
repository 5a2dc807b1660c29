/** Where the number of an address's bank may stand: beside it in data, or in the code that leads up to it. */

import { Flow, Role } from "../../model/cpu.ts";
import { NONE, Part } from "../../model/program.ts";
import { type Framing, isCode, Mark, Unit } from "../framing.ts";

/** In instructions: how long before and after an address its bank may be loaded, and how soon that is used. */
const REACH = { before: 8, after: 2, use: 3 };
/** In bytes: how far back the start of a table is looked for. */
const LONGEST_TABLE = 0x1000;

/** A byte that may select the bank of an address. */
export interface BankHint {
  readonly offset: number;
  /** The ways in which other hints can be like this one: the same code, table or command byte. */
  readonly habits: readonly string[];
  /** The address that the code stores it to, or NONE. */
  readonly storedTo: number;
}

/** Nearest first. */
export function bankHints(framing: Framing, field: number): BankHint[] {
  const { offset, width, role, part } = framing.fields;
  if (role[field] !== Role.Data) return hintsInCode(framing, framing.unitStart(offset[field]));
  return part[field] === Part.Whole ? hintsInData(framing, offset[field], width[field]) : [];
}

/** Whether the byte at `offset` is a value of its own that could be a bank's number. */
export function canBeBank(framing: Framing, offset: number): boolean {
  const field = framing.fieldAt(offset);
  if (field === NONE) return framing.units[offset] === Unit.Loose;
  const { width, role, part } = framing.fields;
  const isPlain = part[field] === Part.Whole || part[field] === Part.Bank;
  return width[field] === 1 && role[field] >= Role.Immediate && isPlain;
}

function hintsInData(framing: Framing, pointer: number, width: number): BankHint[] {
  const { image, units, marks } = framing;
  return [pointer - 1, pointer + width].flatMap((offset) => {
    if (offset < 0 || isCode(units[framing.unitStart(offset)]) || !canBeBank(framing, offset))
      return [];
    const start = Math.min(offset, pointer);
    const lead = start === 0 ? start : framing.unitStart(start - 1);
    let table = start;
    while (table > 0 && start - table < LONGEST_TABLE && !(marks[table] & ~Mark.PointedAt)) table--;
    // Each column of a table may be read from an address of its own.
    while (marks[table - 1] & Mark.Accessed) table--;
    const habits = [
      `${offset - pointer} after ${image.subarray(Math.max(lead, start - 3), start).join()}`,
      `${offset - pointer} in ${table}`,
    ];
    return [{ offset, habits, storedTo: NONE }];
  });
}

function hintsInCode(framing: Framing, user: number): BankHint[] {
  const hints: BankHint[] = [];
  const loaded = new Set<number>();
  const consider = (start: number, calls: number): void => {
    const opcode = framing.image[start];
    const offset = framing.unitEnd(start) - 1;
    const isLoad = framing.fieldAt(offset) !== NONE && canBeBank(framing, offset);
    // A later load of the same register hides this one.
    const use = isLoad && !loaded.has(opcode) ? useOf(framing, start, user) : undefined;
    if (!use) return;
    loaded.add(opcode);
    const role = framing.decode(user)?.flow === Flow.Next ? framing.image[user] : "jump";
    const habit = `${opcode} ${use.bytes} ${calls > 0} ${role}`;
    hints.push({ offset, habits: [habit], storedTo: use.storedTo });
  };

  const flowAt = (at: number): Flow | undefined =>
    isCode(framing.units[at]) ? framing.decode(at)?.flow : undefined;
  for (let [at, steps] = [user, 0]; steps < REACH.after && flowAt(at) === Flow.Next; steps++) {
    at = framing.unitEnd(at);
    if (flowAt(at) === Flow.Next) consider(at, 0);
  }
  // Other ways in may have selected another bank.
  const isEntered = (at: number): boolean => at === 0 || (framing.marks[at] & Mark.JumpedTo) !== 0;
  for (let [at, steps, calls] = [user, 0, 0]; steps < REACH.before && !isEntered(at); steps++) {
    const flow = flowAt((at = framing.unitStart(at - 1)));
    if (flow === undefined || flow === Flow.Stop) break;
    if (flow === Flow.Call) calls++;
    else consider(at, calls);
  }
  return hints;
}

/** The call or store that takes what the instruction at `load` loads. A jump to the address itself does not count. */
function useOf(
  framing: Framing,
  load: number,
  user: number,
): { bytes: string; storedTo: number } | undefined {
  for (let [at, steps] = [framing.unitEnd(load), 0]; steps < REACH.use; steps++) {
    const instruction = isCode(framing.units[at]) ? framing.decode(at) : undefined;
    if (!instruction || framing.image[at] === framing.image[load]) return undefined;
    const store = instruction.fields.find(({ isRead }) => isRead === false);
    if (store ?? instruction.flow !== Flow.Next) {
      const bytes = framing.image.subarray(at, at + instruction.size).join();
      return at === user ? undefined : { bytes, storedTo: store?.value ?? NONE };
    }
    at += instruction.size;
  }
  return undefined;
}
