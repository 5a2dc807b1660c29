import { formsOf, mnemonics } from "../../../cpu/sm83/instruction-set.ts";
import type { KeywordKind } from "../../../model/syntax.ts";
import { memoryNames } from "../memory.ts";

const words = (text: string): string[] => text.split(" ");

export const REGISTERS: ReadonlySet<string> = new Set(words("a b c d e h l af bc de hl sp"));

/** What may follow the name in a definition, besides `=` and its compounds. */
export const DEFINERS: ReadonlySet<string> = new Set(words("equ equs rb rw rl"));

const OPERANDS = words("z nz nc hli hld");

const DIRECTIVES = words(
  "align assert break charmap db def dl ds dw elif else endc endl endm endr endsection endu " +
    "export fail fatal for fragment if incbin include load macro newcharmap nextu opt popc popo " +
    "pops print println purge pushc pusho pushs redef rept rsreset rsset section setcharmap " +
    "shift static_assert union warn",
);

const FUNCTIONS = words(
  "acos asin atan atan2 bank bitwidth bytelen ceil charcmp charlen charsize charsub charval cos " +
    "div floor fmod high incharmap isconst log low mul pow readfile revchar round sin sizeof " +
    "startof strbyte strcat strchar strcmp strfind strfmt strin strlen strlwr strrfind strrin " +
    "strrpl strslice strsub strupr tan tzcount",
);

let keywords: ReadonlyMap<string, string> | undefined;

/** The reserved word, in lower case, that a name spells in any case. */
export function keywordOf(name: string): string | undefined {
  keywords ??= new Map(
    [
      ...[...REGISTERS, ...DEFINERS, ...OPERANDS, ...DIRECTIVES, ...FUNCTIONS, ...mnemonics()],
      ...memoryNames.map((each) => each.toLowerCase()),
    ].map((keyword) => [keyword, keyword]),
  );
  return keywords.get(name.toLowerCase());
}

const KINDS = new Map<string, KeywordKind>([
  ...words("db dw dl ds incbin").map((word) => [word, "data"] as const),
  ...words("if rept for").map((word) => [word, "opens-block"] as const),
  ...words("endc endr endm").map((word) => [word, "closes-block"] as const),
  ["macro", "opens-macro"],
]);

export function keywordKind(word: string): KeywordKind | undefined {
  if (word.endsWith("=")) return "other";
  const keyword = keywordOf(word.endsWith("?") ? word.slice(0, -1) : word);
  if (keyword === undefined) return undefined;
  return formsOf(keyword) ? "instruction" : (KINDS.get(keyword) ?? "other");
}
