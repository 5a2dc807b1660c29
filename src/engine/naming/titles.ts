/** The name that the source plainly gives a routine or table that has no label. */

import { isCode } from "../../compare/framing.ts";
import { startsRoutine } from "../../compare/targets.ts";
import { Flow, Role } from "../../model/cpu.ts";
import { fileOf, lineAt, lineText } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import { commentIn } from "../line-style.ts";
import type { View } from "../view.ts";
import { isChosen, isToolMade, STRUCTURAL } from "./quality.ts";
import { joinWords } from "./steps.ts";
import type { Use } from "./uses.ts";

/** In lines: a longer block above a routine is an essay, or belongs to the file. */
const LONGEST_HEADING = 24;

/** One word that is written as a symbol is: `COUT`, `ClearScreen`, `clear_screen`. */
const SYMBOL =
  /^(?:[A-Z][A-Z\d]{2,}|[A-Za-z][a-z\d]+(?:[A-Z_][A-Za-z\d]*)+|[A-Z\d]+(?:_[A-Z\d]+)+)$/;
const PHRASE = /^[a-z]{2,}(?: [a-z]+){0,3}$/i;
/** These start a remark about the code, or a part of its description. */
const REMARK =
  /^(?:todo|fixme|xxx|bug|hack|note|nb|warning|diffmin|end|see|not?|in|out|inputs?|outputs?|entry|exit|returns?|uses)\b/i;

export function titleOf(view: View, offset: number, uses: readonly Use[]): string | undefined {
  const title = byHeading(view, offset) ?? byCallers(view, uses);
  if (title === undefined) return asVector(view, offset, uses);
  if (REMARK.test(title) || isToolMade(title) || STRUCTURAL.test(title)) return undefined;
  // An instruction that was put out of use is no title.
  if (view.program.cpu.isReservedName(title.split(" ")[0])) return undefined;
  return SYMBOL.test(title) ? title : joinWords(title.toLowerCase());
}

/** A heading of a few words, or one that starts with a symbol: `CLRSCR - clears the screen`. */
function byHeading(view: View, offset: number): string | undefined {
  const { program, framing } = view;
  const host = lineAt(program, offset);
  if (host === NONE || program.lines.offset[host] !== offset) return undefined;
  if (isCode(framing.units[offset]) && !startsRoutine(framing, offset)) return undefined;
  const heading: string[] = [];
  for (let line = host - 1; line >= 0 && program.lines.kind[line] === Kind.Empty; line--) {
    if (host - line > LONGEST_HEADING) return undefined;
    if (fileOf(program, line) !== fileOf(program, host)) break;
    if (lineText(program, line).trim() === "") break;
    const words = wordsOn(view, line);
    if (words !== "") heading.unshift(words);
  }
  const first = heading.at(0)?.split(/:| -+ /)[0] ?? "";
  if (SYMBOL.test(first)) return first;
  return heading.length === 1 && PHRASE.test(heading[0]) ? heading[0] : undefined;
}

/** One call's comment may tell why it is made there, unless it is a symbol. Several that agree tell what is called. */
function byCallers(view: View, uses: readonly Use[]): string | undefined {
  const { program, framing } = view;
  const comments = uses.flatMap(({ field, from }) => {
    const line = view.isJump(field) ? lineAt(program, from) : NONE;
    const words = line === NONE ? "" : wordsOn(view, line);
    return words !== "" && framing.decode(framing.unitStart(from))?.flow === Flow.Call ? words : [];
  });
  if (new Set(comments).size !== 1) return undefined;
  const [words] = comments;
  return SYMBOL.test(words) || (comments.length > 1 && PHRASE.test(words)) ? words : undefined;
}

/** A pointer that code jumps through is named for where it leads. */
function asVector(view: View, offset: number, uses: readonly Use[]): string | undefined {
  const { framing, program } = view;
  const pointer = framing.fieldAt(offset);
  const isData = pointer !== NONE && framing.fields.role[pointer] === Role.Data;
  const symbol = isData ? framing.symbolOf(pointer) : NONE;
  if (symbol === NONE || !isChosen(view, program.symbols[symbol])) return undefined;
  const isJumpedThrough = uses.some(
    ({ field, from }) =>
      framing.operandOf(field)?.isIndexed === false &&
      framing.decode(framing.unitStart(from))?.flow === Flow.Stop,
  );
  return isJumpedThrough ? `${program.symbols[symbol].name}_Vector` : undefined;
}

/** A line's comment without the signs around it. */
function wordsOn({ program, syntax }: View, line: number): string {
  const text = lineText(program, line);
  const comment = text.slice(commentIn(text, syntax)?.start ?? text.length);
  return /[^\s;/*=#.-](?:.*[^\s;/*=#.-])?/.exec(comment)?.[0].replace(/\s+/g, " ") ?? "";
}
