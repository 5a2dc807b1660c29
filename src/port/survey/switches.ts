import { roughMap } from "../../compare/match/rough-map.ts";
import { build } from "../../dialect/registry.ts";
import { replaceText, type TextEdit } from "../../engine/edit.ts";
import { contentsAfter, lower } from "../../engine/fix/apply.ts";
import { Permissions } from "../../engine/permissions.ts";
import { fileOf, lineText } from "../../model/lookup.ts";
import { NONE, type Program, SymbolKind } from "../../model/program.ts";
import { unlessRefused } from "../../source/diagnostic.ts";
import type { Sources } from "../../source/sources.ts";
import { replaceLine, tokensOf } from "../lines.ts";
import { conditionsOf } from "./conditions.ts";
import { changeByUses, equateWith, literalOf } from "./constants.ts";
import { comparable } from "./outputs.ts";
import { Survey } from "./survey.ts";

/** A name that conditionals test, and the value with which they come closest to the dump. */
export interface Switch {
  readonly name: string;
  /** Undefined where it is not defined any more. */
  readonly value: number | undefined;
  /** Whether the assembler is given it, rather than the source defining it. */
  readonly isDefine: boolean;
}

export interface Switched {
  readonly survey: Survey;
  readonly sources: Sources;
  readonly switches: readonly Switch[];
}

/** Each trial is a build and a comparison, so a large tree gets fewer. */
const MOST_TRIALS = 32;
const LEAST_TRIALS = 4;
const QUICKLY_COMPARED = 0x10000;
const LINES_TO_BUILD = 1_000_000;

/** Sets the parent's own switches so that as little as possible is left to change. */
export function setSwitches(survey: Survey, sources: Sources): Switched {
  let best: Switched = { survey, sources, switches: [] };
  const tried = new Set<string>();
  const trials = Math.min(
    MOST_TRIALS,
    Math.max(LEAST_TRIALS, LINES_TO_BUILD / survey.program.lines.count),
  );
  for (let start; start !== best;) {
    start = best;
    for (const setting of settingsOf(start)) {
      const key = JSON.stringify(setting);
      if (best.survey.distance === 0 || tried.size >= trials) return best;
      // The other values of a switch that helped are tried before the next switch is.
      if (best !== start && !best.switches.some(({ name }) => name === setting[0].name)) break;
      if (tried.size === tried.add(key).size) continue;
      const trial = unlessRefused(() => applied(start, setting));
      if (trial && trial.survey.distance < best.survey.distance) best = trial;
    }
  }
  return best;
}

/** The settings worth a trial, those of conditionals near a change first. */
function settingsOf({ survey, switches }: Switched): Switch[][] {
  const { program, parent } = survey;
  const { spec, syntax, symbols, lines } = program;
  const nearness = (rows: readonly number[]): number =>
    Math.min(...rows.map((row) => survey.distanceToChange(lines.offset[row])));
  const tested = [...conditionsOf(program)]
    .filter(([name]) => !switches.some((each) => each.name === name))
    .map(([name, rows]) => ({
      name,
      rows,
      near: nearness(rows),
      symbol: parent.labels.named(name),
    }))
    .sort(
      (a, b) => Number(b.name in spec.defines) - Number(a.name in spec.defines) || a.near - b.near,
    );
  const asksIfDefined = (rows: readonly number[]): boolean =>
    rows.some((row) => /def/i.test(lineText(program, row)));
  const defines = tested.filter(({ name, rows }) => name in spec.defines && asksIfDefined(rows));

  return tested.flatMap(({ name, rows, symbol }): Switch[][] => {
    const isDefine = name in spec.defines;
    if (symbol === NONE && !isDefine) {
      if (!asksIfDefined(rows) || /^def(ined)?$/i.test(name)) return [];
      const swaps = defines.map((other) => [
        { name, value: spec.defines[other.name], isDefine: true },
        { name: other.name, value: undefined, isDefine: true },
      ]);
      return [...swaps, ...[false, true].map((each) => [{ name, value: 1, isDefine: each }])];
    }
    if (!isDefine && (symbols[symbol].kind !== SymbolKind.Constant || !literalOf(program, symbol)))
      return [];
    const own = isDefine ? spec.defines[name] : symbols[symbol].value;
    const compared = rows.flatMap((row) => {
      const [first, ...rest] = tokensOf(syntax, lineText(program, row)).filter(
        ({ kind }) => kind !== "punctuation",
      );
      // In `LANGUAGE = GERMAN`, only the first is the switch.
      if (
        rest.length === 1 &&
        first.kind === "name" &&
        first.text !== name &&
        !/^\W|^def$/i.test(first.text)
      )
        return [];
      const values = [first, ...rest].flatMap(({ kind, text }) =>
        text === name
          ? []
          : ((kind === "number"
              ? syntax.numberValue(text)
              : symbols[parent.labels.named(text)]?.value) ?? []),
      );
      const isOrdered = /[<>]/.test(lineText(program, row).replace("<>", ""));
      return [
        ...values.flatMap((value) => (isOrdered ? [value, value + 1, value - 1] : value)),
        Number(own === 0),
      ];
    });
    const voted = symbol === NONE ? undefined : changeByUses(survey, symbol);
    // No condition mentions the value for which an `else` is taken.
    const values = [
      ...new Set([own + (voted ?? 0), ...compared, Math.max(own, ...compared) + 1]),
    ].filter((value) => value !== own && value >= 0);
    return [...values, ...(asksIfDefined(rows) ? [undefined] : [])].map((value) => [
      { name, value, isDefine },
    ]);
  });
}

/** A quick look, which spares the comparison of a switch that plainly adds changes. */
function isFurtherOff(trial: Program, current: Program, dump: Program): boolean {
  const shared = (program: Program): number =>
    roughMap(program, dump)?.matchedIn(0, program.image.length) ?? 0;
  return trial.image.length > QUICKLY_COMPARED && shared(trial) < shared(current);
}

function applied(
  { survey, sources, switches }: Switched,
  setting: readonly Switch[],
): Switched | undefined {
  const { program, parent, dump } = survey;
  const defines = { ...program.spec.defines };
  const edits: TextEdit[] = [];
  for (const { name, value, isDefine } of setting) {
    const symbol = parent.labels.named(name);
    if (isDefine && value === undefined) delete defines[name];
    else if (isDefine && value !== undefined) defines[name] = value;
    else if (symbol === NONE) {
      const equate = program.syntax.equate(name, String(value), "number");
      const entries = program.spec.entries.flatMap((path) => sources.text(path) ?? []);
      edits.push(...entries.map((file) => replaceText(file, 0, 0, `${equate}\n`)));
    } else {
      const { line } = program.symbols[symbol];
      const text =
        value === undefined ? `; ${lineText(program, line)}` : equateWith(program, symbol, value);
      edits.push({ ...replaceLine(program, line, [text]), file: fileOf(program, line) });
    }
  }
  const permissions = new Permissions([program.spec]);
  if (edits.some(({ file }) => permissions.whyNotEditable(file))) return undefined;
  const edited = sources.with(contentsAfter(lower(edits), permissions));
  const built = comparable(build({ ...program.spec, defines }, edited), dump.image.length);
  const isSame = Buffer.compare(built.image, program.image) === 0;
  return isSame || isFurtherOff(built, program, dump.program)
    ? undefined
    : {
        survey: Survey.of(built, dump.image, edited),
        sources: edited,
        switches: [...switches, ...setting],
      };
}
