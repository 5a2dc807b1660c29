const [SPACE, TAB, DOLLAR, SEMICOLON] = Buffer.from(" \t$;");
const [ZERO, NINE, LOWER_A, LOWER_B, LOWER_Z, UNDERSCORE] = Buffer.from("09abz_");
/** Text in quotes keeps its case and spaces, a pattern of bits tells more than its value, and a slash may start a comment. */
const TELLING: ReadonlySet<number> = new Set(Buffer.from(`'"%/`));

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;
const isLetter = (code: number): boolean => (code | 0x20) >= LOWER_A && (code | 0x20) <= LOWER_Z;
const isInWord = (code: number): boolean => isDigit(code) || isLetter(code) || code === UNDERSCORE;

function afterBlanks(text: string, at: number): number {
  while (text.charCodeAt(at) === SPACE || text.charCodeAt(at) === TAB) at++;
  return at;
}

/** Where the decimal or hexadecimal number ends that starts at `start`; `start` if none does. */
function afterNumber(text: string, start: number): number {
  const first = text.charCodeAt(start);
  const isBinary = first === ZERO && (text.charCodeAt(start + 1) | 0x20) === LOWER_B;
  if (!(isDigit(first) || first === DOLLAR) || isBinary || isInWord(text.charCodeAt(start - 1)))
    return start;
  let end = start + 1;
  while (isInWord(text.charCodeAt(end))) end++;
  return end;
}

/**
 * Whether two lines that give the same bytes surely differ in nothing but spacing, case and the
 * spelling of plain numbers. It needs no lexer, since most lines that drift are of this kind.
 */
export function differInLayoutOnly(a: string, b: string): boolean {
  for (let i = 0, j = 0; ;) {
    i = afterBlanks(a, i);
    j = afterBlanks(b, j);
    if (i === a.length || j === b.length) return i === a.length && j === b.length;
    const [first, second] = [a.charCodeAt(i), b.charCodeAt(j)];
    if (first === SEMICOLON) return a.slice(i) === b.slice(j);
    const [firstEnd, secondEnd] = [afterNumber(a, i), afterNumber(b, j)];
    if (firstEnd > i && secondEnd > j) {
      i = firstEnd;
      j = secondEnd;
      continue;
    }
    const isAlike = first === second || (isLetter(first) && (first ^ second) === 0x20);
    if (!isAlike || TELLING.has(first)) return false;
    i++;
    j++;
  }
}
