/** A quoted string, in which white space is content; or a gap between two fields. */
const STRING_OR_GAP = /"(?:\\.|[^"\\])*"|'\\?.'|(?<=\S)(?: +|\t+)(?=\S)/g;
const TAB = 8;

interface Gap {
  readonly start: number;
  readonly text: string;
  /** That of the field after it. */
  readonly column: number;
}

function columnAfter(text: string): number {
  let column = 0;
  for (const character of text) column += character === "\t" ? TAB - (column % TAB) : 1;
  return column;
}

function gapsIn(line: string): Gap[] {
  return [...line.matchAll(STRING_OR_GAP)]
    .filter(([text]) => /^\s/.test(text))
    .map(({ 0: text, index }) => ({
      start: index,
      text,
      column: columnAfter(line.slice(0, index + text.length)),
    }));
}

/**
 * Puts the fields of a line back in their columns after names in it have changed length. A field is
 * in a column where padding stands before it, or before a field of a neighbouring line that starts there.
 */
export function keepColumns(before: string, after: string, neighbours: readonly string[]): string {
  const gaps = gapsIn(before);
  if (gapsIn(after).length !== gaps.length) return after;
  const isPadding = (line: string, { start, text }: Gap): boolean =>
    text.length > (line[start - 1] === "." ? 2 : 1);
  const columns = neighbours.flatMap((line) =>
    gapsIn(line).flatMap((gap) => (isPadding(line, gap) ? gap.column : [])),
  );
  return gaps.reduce((line, gap, index) => {
    const { start, text, column } = gapsIn(line)[index];
    if (column === gap.column || !(isPadding(before, gap) || columns.includes(gap.column)))
      return line;
    const room = gap.column - columnAfter(line.slice(0, start));
    const width = Math.max(1, text[0] === "\t" ? Math.ceil(room / TAB) : room);
    return line.slice(0, start) + text[0].repeat(width) + line.slice(start + text.length);
  }, after);
}
