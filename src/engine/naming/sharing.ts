import { fileOf } from "../../model/lookup.ts";
import { type Declaration, NONE, SymbolKind } from "../../model/program.ts";
import { append, cached } from "../../source/collections.ts";
import type { Edit } from "../edit.ts";
import type { Permissions } from "../permissions.ts";
import type { View } from "../view.ts";
import type { Expression } from "./expression.ts";
import { asInSibling } from "./sibling-declarations.ts";
import { insertLine, topOfModule } from "./sites.ts";

/** The edits that let `fromLine` use a label that another module defines, or will, on `atLine`. */
export function declare(
  view: View,
  name: string,
  atLine: number,
  fromLine: number,
  permissions: Permissions,
): Edit[] | undefined {
  const declarations = view.program.scoping.share?.(name, atLine, fromLine);
  return declarations && editsFor(view, declarations, permissions);
}

/** The same for a label that is local, or would have to be. */
export function declareLocal(
  view: View,
  name: string,
  atLine: number,
  fromLine: number,
  permissions: Permissions,
): (Expression & { definition: string }) | undefined {
  const shared = view.program.scoping.shareLocal?.(name, atLine, fromLine);
  const edits = shared && editsFor(view, shared.declarations, permissions);
  return edits && { definition: shared.definition, text: shared.use, edits };
}

function editsFor(
  view: View,
  declarations: readonly Declaration[],
  permissions: Permissions,
): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const { line, place, text } of declarations) {
    const site = place === "top" ? topOfModule(view, line) : { line, after: place === "after" };
    const file = fileOf(view.program, site.line);
    if (permissions.whyNotEditable(file)) return undefined;
    const copied = place === "before" ? undefined : asInSibling(view, file, text);
    edits.push(copied ?? insertLine(view, site, text));
  }
  return edits;
}

/** A symbol of another module, with the declarations that it needs. */
export function imported(
  view: View,
  symbol: number,
  fromLine: number,
  permissions: Permissions,
): Expression | undefined {
  const { name, line, local, scope } = view.program.symbols[symbol];
  if (line === NONE) return undefined;
  if (local)
    return scope === undefined ? undefined : declareLocal(view, name, line, fromLine, permissions);
  const edits = declare(view, name, line, fromLine, permissions);
  return edits && { text: name, edits };
}

const variables = new WeakMap<View, Map<number, number[]>>();

/** The labels that reserve memory at an address outside the image. */
export function variablesAt(view: View, address: number): readonly number[] {
  const byAddress = cached(variables, view, () => {
    const found = new Map<number, number[]>();
    view.program.symbols.forEach(({ kind, offset, value }, symbol) => {
      if (kind === SymbolKind.Label && offset === NONE) append(found, value, symbol);
    });
    return found;
  });
  return byAddress.get(address) ?? [];
}
