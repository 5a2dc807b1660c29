import { basename, dirname, join } from "node:path";
import { NONE, SymbolKind, type Program } from "../../model/program.ts";
import type { VersionSpec } from "../../model/version.ts";
import { updateSymbolFile } from "../../dump/symbol-file.ts";
import { NOT_A_SYMBOL } from "../../dump/symbol-layouts.ts";
import { unlessRefused } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Sources } from "../../source/sources.ts";
import { withoutVersion } from "../../textdiff/file-pairing.ts";

/** The new content of a version's symbol file, once a fix has added, renamed or removed labels. */
export function symbolFileAfter(
  before: Program,
  after: Program,
  sources: Sources,
  path = before.spec.symbols,
): [path: string, content: Uint8Array] | undefined {
  const file = path === undefined || before.spec.readOnly ? undefined : sources.text(path);
  if (!file) return undefined;
  const [was, is] = [before, after].map(
    ({ symbols }) =>
      new Map(
        symbols
          .filter(({ local, line }) => !local && line !== NONE)
          .map((symbol) => [symbol.name, symbol]),
      ),
  );
  const gone = [...was.values()].filter(({ name, value }) => is.get(name)?.value !== value);
  const come = [...is.values()].filter(({ name, value, kind, offset }) => {
    const earlier = was.get(name);
    return (
      offset !== NONE &&
      (earlier?.value !== value || (earlier.kind === SymbolKind.Constant && kind !== earlier.kind))
    );
  });

  const unpaired = new Map<number, string[]>();
  for (const { name, value } of come) unpaired.set(value, [...(unpaired.get(value) ?? []), name]);
  const renamed = new Map<string, string>();
  const removed = new Set<string>();
  for (const { name, value, offset } of gone) {
    const successor = offset === NONE ? undefined : unpaired.get(value)?.shift();
    if (successor === undefined) removed.add(name);
    else renamed.set(name, successor);
  }
  const added = [...unpaired].flatMap(([address, names]) =>
    names.map((name) => ({ name, address })),
  );
  return [file.path, updateSymbolFile(file, { renamed, removed, added, program: after }).encode()];
}

/** The files beside a version's symbol file that list the same symbols. */
export interface SymbolFileCopies {
  /** Named as it is, but for the version. They are kept up to date with it. */
  readonly twins: readonly string[];
  /** Any other may be a backup, or belong to another version. */
  readonly others: readonly string[];
}

export function symbolFileCopies(
  { name, symbols }: VersionSpec,
  sources: Sources,
): SymbolFileCopies {
  const file = symbols === undefined ? undefined : sources.text(symbols);
  if (!file) return { twins: [], others: [] };
  const folder = dirname(file.path);
  const rows = rowsOf(file);
  const isCopy = (path: string): boolean => {
    const other = unlessRefused(() => sources.text(path));
    const [first] = rows;
    if (!other || other.path === file.path || !other.text.includes(first)) return false;
    return rowsOf(other).join("\n") === rows.join("\n");
  };
  const copies = (rows.length === 0 ? [] : (sources.fileSystem.list(folder) ?? []))
    .filter((entry) => !entry.isDirectory && !entry.name.startsWith("."))
    .map((entry) => join(folder, entry.name))
    .filter(isCopy);

  const letters = (text: string): string => text.replace(/[\0_.-]/g, "");
  const unversioned = letters(withoutVersion(basename(file.path), name));
  const twins = copies.filter((path) => letters(basename(path)) === unversioned);
  return { twins, others: copies.filter((path) => !twins.includes(path)) };
}

function rowsOf({ text }: SourceFile): string[] {
  return text.split(/\r?\n/).filter((line) => !NOT_A_SYMBOL.test(line));
}
