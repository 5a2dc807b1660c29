import leven from "leven";

/** The known word that `word` is most likely a slip for. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.min(3, Math.floor(word.length / 2))) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const isPart = typed.length >= 4 && lower.includes(typed);
    const distance = Math.min(leven(typed, lower), isPart ? 2 : Infinity);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** A hint for an unknown word: the likely one, else `otherwise`, else all the choices. */
export function suggest(word: string, known: readonly string[], otherwise?: string): string {
  const likely = nearest(word, known);
  if (likely !== undefined) return `Did you mean "${likely}"?`;
  return otherwise ?? `The choices are ${known.join(", ")}.`;
}
