import type { Scanner } from "./scanner.ts";
import { scriptError, type SectionPattern, type Selector, type SortKey } from "./script.ts";

const SORTS = new Map<string, SortKey[]>([
  ["SORT", ["name"]],
  ["SORT_BY_NAME", ["name"]],
  ["SORT_BY_ALIGNMENT", ["alignment"]],
  ["SORT_BY_INIT_PRIORITY", ["priority"]],
  ["SORT_NONE", []],
]);

const KEYWORD = /(SORT\w*|EXCLUDE_FILE|INPUT_SECTION_FLAGS)(?=\s*\()/y;

export function parseSelector(scanner: Scanner): Selector {
  const keyword = scanner.peek(KEYWORD);
  if (keyword) throw scriptError(scanner.place, `${keyword} before a file name is not supported`);
  const file = scanner.word("a section pattern, an assignment or a closing brace");
  const patterns = scanner.sees("(")
    ? scanner.parenthesized(() => parsePatterns(scanner, [], 0))
    : [{ names: ["*"], excludedFiles: [], sortKeys: [] }];
  return { kind: "selector", file, patterns };
}

function parsePatterns(scanner: Scanner, sortKeys: SortKey[], depth: number): SectionPattern[] {
  const patterns: SectionPattern[] = [];
  while (!scanner.sees(")")) {
    const { place } = scanner;
    const keyword = scanner.take(KEYWORD);
    if (keyword === undefined || keyword === "EXCLUDE_FILE") {
      const excludedFiles = keyword ? scanner.parenthesized(() => parseWords(scanner)) : [];
      patterns.push({ names: parseWords(scanner), excludedFiles, sortKeys });
      continue;
    }
    const keys = SORTS.get(keyword);
    if (!keys || depth === 2) throw scriptError(place, `${keyword} is not supported here`);
    const inner = scanner.parenthesized(() =>
      parsePatterns(scanner, [...sortKeys, ...keys], depth + 1),
    );
    for (const pattern of inner) patterns.push(pattern);
  }
  return patterns;
}

function parseWords(scanner: Scanner): string[] {
  const words: string[] = [];
  do {
    words.push(scanner.word("a pattern"));
    scanner.accept(",");
  } while (!scanner.sees(")") && !scanner.peek(KEYWORD));
  return words;
}
