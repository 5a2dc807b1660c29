import { DiffminError } from "../../source/diagnostic.ts";
import { Arguments } from "../arguments.ts";
import { wholeNumber } from "./syntax/numbers.ts";

/** Each flag's letter and long name. A colon follows the letter of one that takes a value. */
const FLAGS = {
  rgbasm:
    "B:backtrace b:binary-digits D:define E,export-all g:gfx-chars I:include i: M:dependfile " +
    "o:output P:preinclude p:pad-value Q:q-precision r:recursion-depth s:state v,verbose " +
    "W:warning w, X:max-errors H,nop-after-halt h,halt-without-nop L,preserve-ld l,auto-ldh",
  rgblink:
    "B:backtrace d,dmg l:linkerscript M,no-sym-in-map m:map n:sym O:overlay o:output p:pad " +
    "S:scramble t,tiny v,verbose W:warning w,wramx x,nopad",
  rgbfix:
    "C,color-only c,color-compatible f:fix-spec i:game-id j,non-japanese k:new-licensee L:logo " +
    "l:old-licensee m:mbc-type n:rom-version O,overwrite o:output p:pad-value r:ram-size " +
    "s,sgb-compatible t:title v,validate W:warning w,",
} as const;

export type ToolName = keyof typeof FLAGS;

export const toolNames = Object.keys(FLAGS) as ToolName[];

/** Flags of several letters that change no byte, and how many values each takes. */
const IDLE = new Map(
  Object.entries({ "--color": 1, "-MT": 1, "-MQ": 1, "-MG": 0, "-MC": 0, "-MP": 0 }),
);

/** A tool's command line, with each flag under its letter. Throws DiffminError for an unknown one. */
export function readArguments(tool: ToolName, words: readonly string[]): Arguments {
  const flags = FLAGS[tool]
    .split(" ")
    .map((flag) => ({ short: `-${flag[0]}`, isValued: flag[1] === ":", long: flag.slice(2) }));
  const plain: string[] = [];
  for (let rest = [...words], word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, name, attached] =
      /^(--[^=]+)(?:=(.*))?$/s.exec(word) ?? /^(-.)(.+)?$/s.exec(word) ?? [];
    const idle = IDLE.get(word) ?? (name === "--color" ? 0 : undefined);
    if (idle !== undefined) rest = rest.slice(idle);
    else if (!name && !word.startsWith("@")) plain.push(word);
    else {
      const exact = flags.filter(({ short, long }) => name === short || name === `--${long}`);
      const fitting =
        exact.length > 0 ? exact : flags.filter(({ long }) => `--${long}`.startsWith(name));
      if (fitting.length !== 1) {
        throw new DiffminError({
          message: `the flag ${name || word} of ${tool} is not supported`,
          hint: `Write each flag of "toolFlags" as a word of its own, as in ["-p", "0xff"].`,
        });
      }
      const [{ short, isValued }] = fitting;
      plain.push(short);
      const value = attached as string | undefined;
      if (isValued) plain.push(value ?? rest.shift() ?? "");
      else if (value !== undefined) rest.unshift(`-${value}`);
    }
  }
  const valued = flags.filter(({ isValued }) => isValued).map(({ short }) => short);
  return new Arguments(plain, valued.join(" "));
}

/** The last value of a flag that takes a number. Throws DiffminError. */
export function numberFlag(
  tool: ToolName,
  flags: Arguments,
  flag: string,
  [least, most] = [0, 0xff],
): number | undefined {
  const text = flags.last(flag);
  if (text === undefined) return undefined;
  const value = wholeNumber(flag === "-Q" ? text.replace(/^\./, "") : text);
  if (value !== undefined && value >= least && value <= most) return value;
  throw new DiffminError({
    message: `${tool} ${flag} takes a number from ${least} to ${most}, and not "${text}"`,
    hint: 'Correct it in "toolFlags".',
  });
}
