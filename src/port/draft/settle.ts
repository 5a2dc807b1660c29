import { build } from "../../dialect/registry.ts";
import type { Program } from "../../model/program.ts";
import { DiffminError, unlessRefused } from "../../source/diagnostic.ts";
import { symbolsOn } from "../lines.ts";
import { comparable } from "../survey/outputs.ts";
import type { Survey } from "../survey/survey.ts";
import { missingRoom, variablesOf } from "../survey/variables.ts";
import { Caution, type Concessions } from "./concessions.ts";
import type { DraftLine } from "./draft-line.ts";
import { type Draft, linesOf } from "./draft.ts";
import { Repair } from "./repair.ts";

/** A draft that gives exactly the dump. */
export interface Settled<D extends Draft> {
  readonly draft: D;
  readonly program: Program;
  /** What each row of the program was meant to be. */
  readonly lines: readonly (DraftLine | undefined)[];
  /** The program's symbol for each of the parent's that it still has. */
  readonly symbols: ReadonlyMap<number, number>;
}

/** An assembler may stop at its first error, so each draft may teach only one thing. */
const MOST_DRAFTS = 400;
/** Making room for one variable can move a whole segment, which the next draft takes back. */
const MOST_ROOM_ROUNDS = 3;

/** Drafts, builds and gives up what did not work, until a draft gives the dump. Else gives the last failure. */
export function settle<D extends Draft>(
  survey: Survey,
  concessions: Concessions,
  write: () => D,
): Settled<D> | string {
  const { image } = survey.dump;
  const repair = new Repair(survey, concessions);
  const variables = variablesOf(survey);
  let roomRounds = 0;
  let failure = "";

  function attempt(): Settled<D> | boolean {
    const draft = write();
    let program: Program;
    try {
      program = comparable(build(draft.spec, draft.sources), image.length);
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      failure = error.diagnostics[0].message;
      return repair.afterErrors(draft, error.diagnostics);
    }
    failure = "the linker does not put the bytes where the dump has them";
    const lines = linesOf(draft, program);
    const relaid = repair.afterLayout(program, lines);
    if (relaid !== undefined) return relaid;
    const symbols = symbolsOf(survey, program, lines);
    if (Buffer.compare(program.image, image) === 0) return { draft, program, lines, symbols };

    const addressOf = (symbol: number): number | undefined =>
      program.symbols[symbols.get(symbol) ?? NaN]?.value;
    const mayMakeRoom = concessions.caution < Caution.Symbols && roomRounds++ < MOST_ROOM_ROUNDS;
    const room = mayMakeRoom
      ? missingRoom(survey.program, variables, addressOf)
      : new Map<number, number>();
    for (const [symbol, change] of room)
      concessions.room.set(symbol, (concessions.room.get(symbol) ?? 0) + change);
    return room.size > 0 || repair.afterValues(program, lines);
  }

  for (let count = 0; count < MOST_DRAFTS; count++) {
    const outcome = attempt();
    if (typeof outcome === "object") return withLinesRestored(outcome, concessions, write, survey);
    if (!outcome && concessions.caution++ === Caution.Borrowing) break;
  }
  return failure;
}

/** An assertion may have failed only for a fault of an earlier draft. */
function withLinesRestored<D extends Draft>(
  settled: Settled<D>,
  { disabled }: Concessions,
  write: () => D,
  survey: Survey,
): Settled<D> {
  const { image } = survey.dump;
  for (const line of [...disabled]) {
    disabled.delete(line);
    const draft = write();
    const built = unlessRefused(() => comparable(build(draft.spec, draft.sources), image.length));
    if (built && Buffer.compare(built.image, image) === 0) {
      const lines = linesOf(draft, built);
      settled = { draft, program: built, lines, symbols: symbolsOf(survey, built, lines) };
    } else disabled.add(line);
  }
  return settled;
}

function symbolsOf(
  survey: Survey,
  built: Program,
  lines: Settled<Draft>["lines"],
): Map<number, number> {
  const { program } = survey;
  const symbols = new Map<number, number>();
  built.symbols.forEach(({ name, line }, symbol) => {
    const { from, labels } = lines[line] ?? {};
    const own = [
      ...(labels?.survey === survey ? labels.symbols : []),
      ...(from?.survey === survey ? symbolsOn(program, from.line) : []),
    ].find((each) => program.symbols[each].name === name && !symbols.has(each));
    if (own !== undefined) symbols.set(own, symbol);
  });
  return symbols;
}
