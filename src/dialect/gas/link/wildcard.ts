const ELEMENT = /\[[!^]?\]?[^\]]*\]|\\?[^]/g;

/** Matches as a shell does, except that `*` also matches slashes. Never backtracks far. */
export function wildcard(pattern: string): (text: string) => boolean {
  const elements = (pattern.match(ELEMENT) ?? []).map(compile);
  return (text) => {
    let next = 0;
    let afterStar = -1;
    let starAt = 0;
    for (let at = 0; at < text.length;) {
      const element = elements.at(next);
      if (element === "*") [afterStar, starAt] = [++next, at];
      else if (element?.(text[at])) [next, at] = [next + 1, at + 1];
      else if (afterStar >= 0) [next, at] = [afterStar, ++starAt];
      else return false;
    }
    return elements.slice(next).every((element) => element === "*");
  };
}

function compile(element: string): "*" | ((character: string) => boolean) {
  if (element === "*") return "*";
  if (element === "?") return () => true;
  if (element.length === 1 || !element.startsWith("[")) {
    return (character) => character === element.at(-1);
  }
  const negated = /^\[[!^]/.test(element);
  const ranges = element.slice(negated ? 2 : 1, -1).match(/[^]-[^]|[^]/g) ?? [];
  return (character) =>
    ranges.some((range) => range[0] <= character && character <= range[range.length - 1]) !==
    negated;
}
