import type { Syntax, Token } from "../../model/syntax.ts";
import type { CodeLine } from "./file-edit.ts";
import { LineMark } from "./line-marks.ts";
import { type Assembler, assembleAlike } from "./probe.ts";

export interface Wording {
  readonly syntax: Syntax;
  /** One for each tree that reads the line. */
  readonly assemblers: readonly Assembler[];
  /** In lower case. */
  readonly macros: ReadonlySet<string>;
  readonly renames: ReadonlyMap<string, string>;
  /** Some macro puts names together, perhaps from the names that it is given. */
  readonly joinsNames: boolean;
}

/** No register or condition has a longer name, or an underscore. */
const MAY_BE_KEYWORD = /^[a-z\d]{1,7}$/i;

interface Word {
  readonly kind: Token["kind"];
  readonly text: string;
  /** White space comes before it, which can part the arguments of a macro. */
  readonly isSpaced: boolean;
}

function wordsOf(code: string, syntax: Syntax): Word[] {
  return syntax.tokenize(code).map(({ kind, start, end }) => ({
    kind,
    text: code.slice(start, end),
    isSpaced: /[ \t]/.test(code.charAt(start - 1)),
  }));
}

function agree(
  a: readonly Word[],
  b: readonly Word[],
  test: (a: Word, b: Word) => boolean,
): boolean {
  return a.length === b.length && a.every((word, at) => test(word, b[at]));
}

function firstWord({ statement }: CodeLine): string {
  return /^[\w.]*/.exec(statement)?.[0] ?? "";
}

/** Whether a line with new words gives the build what it gave before, under the new names. */
export function meansTheSame(
  before: CodeLine,
  after: CodeLine,
  marks: number,
  { syntax, assemblers, macros, renames, joinsNames }: Wording,
): boolean {
  if (!(marks & LineMark.Assembled)) return false;
  const renamed = (name: string): string => renames.get(name) ?? name;
  if (before.labels.map(renamed).join() !== after.labels.join()) return false;
  const [olds, news] = [wordsOf(before.code, syntax), wordsOf(after.code, syntax)];
  const names = [...olds, ...news].filter(({ kind }) => kind === "name").map(({ text }) => text);
  const usesMacro = names.some((name) => macros.has(name.toLowerCase()));

  const isOnlyRenamed = agree(
    olds,
    news,
    (a, b) => renamed(a.text) === b.text && a.isSpaced === b.isSpaced,
  );
  const risksKeyword = names.some(
    (name) => renames.has(name) && [name, renamed(name)].some((each) => MAY_BE_KEYWORD.test(each)),
  );
  if (renames.has(firstWord(before))) return false;
  if (isOnlyRenamed && !risksKeyword) {
    if (before.statement === after.statement) return true;
    const isPlain = (marks & LineMark.Plain) !== 0 && !usesMacro;
    // A macro or a conditional may see the very text of its arguments.
    const keepsArguments =
      !joinsNames && before.statement.replace(/\w+/g, renamed) === after.statement;
    if (marks & LineMark.TakesSymbols && (isPlain || keepsArguments)) return true;
  }
  if (!(marks & LineMark.Plain) || usesMacro) return false;
  if (!(marks & LineMark.AnyNotation) && !isOnlyRenamed) return false;

  // A symbol's value, the line's address and a character's code are not known here. The line may
  // depend on them only if each word stays what it was.
  const mnemonic = firstWord(after).toLowerCase();
  const isWordForWord = agree(olds, news, (a, b) => {
    if (renamed(a.text) === b.text) return true;
    if (a.kind !== "number") return [a, b].every(({ text }) => text.toLowerCase() === mnemonic);
    const value = b.kind === "number" ? syntax.numberValue(b.text) : undefined;
    return Number.isSafeInteger(value) && value === syntax.numberValue(a.text);
  });
  const needsContext = ({ text }: Word): boolean =>
    text === syntax.here || (syntax.mapsCharacters && /["']/.test(text));
  if (!isWordForWord && [...olds, ...news].some(needsContext)) return false;
  const own = [...before.labels, ...after.labels];
  // Otherwise the labels of the line itself would be known, and at another address.
  if (!isWordForWord && names.filter((name) => own.includes(name)).length > own.length)
    return false;
  const isSymbol = (name: string): boolean =>
    syntax.isSymbolName(name) && !own.includes(name) && name.toLowerCase() !== mnemonic;
  const labels = isWordForWord ? [...new Set(names.filter(isSymbol))] : [];
  return assemblers.every((each) => assembleAlike([before.code, after.code], labels, each));
}
