import { NONE, SymbolKind, type Program } from "../../model/program.ts";
import { updateSymbolFile } from "../../dump/symbol-file.ts";
import type { Sources } from "../../source/sources.ts";

/** The new content of a version's symbol file, once a fix has added, renamed or removed labels. */
export function symbolFileAfter(
  before: Program,
  after: Program,
  sources: Sources,
): [path: string, content: Uint8Array] | undefined {
  const file =
    before.spec.symbols === undefined || before.spec.readOnly
      ? undefined
      : sources.text(before.spec.symbols);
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
  return [file.path, updateSymbolFile(file, { renamed, removed, added }).encode()];
}
