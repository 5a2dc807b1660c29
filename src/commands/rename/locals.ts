import type { View } from "../../engine/view.ts";
import { fileOf } from "../../model/lookup.ts";
import { Kind, NONE, type Program } from "../../model/program.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { keepColumns } from "./columns.ts";
import type { TreePlan } from "./plan.ts";

/** A local label that has a full name as well, such as `Parent.loop`. */
export interface LocalRename {
  readonly scope: string;
  /** Without the scope. */
  readonly from: string;
  readonly to: string;
  /** For each file, the numbers of the lines on which the short name means it. */
  readonly lines: ReadonlyMap<SourceFile, ReadonlySet<number>>;
}

/** Undefined unless `from` is such a label's full name. `to` may leave out the scope. */
export function planLocalRename(
  views: readonly View[],
  from: string,
  to: string,
): TreePlan[] | undefined {
  const rows = views.map(({ program }) =>
    program.symbols.findIndex((each) => each.fullName === from),
  );
  if (rows.every((row) => row === NONE)) return undefined;
  return views.map(({ tree, program, syntax, name: version }, index): TreePlan => {
    if (rows[index] === NONE)
      return { tree, names: new Map(), remarks: [`${version} has no ${from}.`] };
    const { name, scope = "" } = program.symbols[rows[index]];
    const short = to.startsWith(scope + name[0]) ? to.slice(scope.length) : to;
    // The sign that makes it local also keeps it apart from the keywords.
    if (short.length < 2 || short[0] !== name[0] || !syntax.isSymbolName(`_${short.slice(1)}`)) {
      throw new DiffminError({
        message: `"${to}" cannot be the name of a label that is local to ${scope}`,
        hint: `Write it as ${name[0]}name or ${scope}${name[0]}name.`,
      });
    }
    if (program.symbols.some(({ fullName }) => fullName === scope + short))
      throw new DiffminError({ message: `${scope + short} means something else in ${version}` });
    const local = { scope, from: name, to: short, lines: linesInScope(program, rows[index]) };
    return { tree, names: new Map([[from, scope + short]]), remarks: [], local };
  });
}

function linesInScope(program: Program, symbol: number): LocalRename["lines"] {
  const { lines, scoping, syntax } = program;
  const { name, scope } = program.symbols[symbol];
  const found = new Map<SourceFile, Set<number>>();
  let isInScope = true;
  for (let row = 0; row < lines.count; row++) {
    if (scoping.spell(symbol, row) !== name) continue;
    const file = fileOf(program, row);
    const text = file.line(lines.number[row]);
    // A branch that this version does not take may open a scope of its own.
    const label = syntax.splitLine(text).labels.map(({ start, end }) => text.slice(start, end))[0];
    if (label && syntax.isSymbolName(label)) isInScope = label === scope;
    if (text.includes(name) && (isInScope || (lines.kind[row] as Kind) !== Kind.Inactive))
      found.set(file, (found.get(file) ?? new Set<number>()).add(lines.number[row]));
  }
  return found;
}

/** Renames in code and comments: the full name anywhere, and the short one within its scope. */
export function renameLocal(file: SourceFile, plans: readonly TreePlan[]): SourceFile {
  const [{ tree, local }] = plans;
  if (!local) return file;
  const { scope, from, to } = local;
  const [before, name] = [scope, from].map((text) => text.replace(/\W/g, "\\$&"));
  const mention = new RegExp(`(?<![\\w.#$@])(${before})?${name}(?![\\w#$@\\\\{])`, "g");
  const lines = file.text.split("\n");
  const renamed = lines.map((line, index) => {
    if (!line.includes(from)) return line;
    const isInScope = plans.some((plan) => plan.local?.lines.get(file)?.has(index + 1));
    const strings = tree.syntax.tokenize(line).filter(({ kind }) => kind === "string");
    const after = line.replace(mention, (whole, prefix: string | undefined, at: number) => {
      const isQuoted = strings.some(({ start, end }) => start <= at && at < end);
      return !isQuoted && (prefix || isInScope) ? (prefix ?? "") + to : whole;
    });
    return keepColumns(line, after, lines.slice(Math.max(0, index - 2), index + 3));
  });
  return file.withText(renamed.join("\n"));
}
