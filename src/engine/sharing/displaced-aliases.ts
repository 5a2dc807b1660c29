import { replaceText, type Edit } from "../edit.ts";
import { removeStatement } from "../naming/aliases.ts";
import { whyNoLabel } from "../naming/label-sites.ts";
import type { RuleContext } from "../rule.ts";
import type { View } from "../view.ts";
import { fileOf } from "../../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../../model/program.ts";
import { append } from "../../source/collections.ts";
import { IN_MACRO, withPart } from "../naming/numeric-addresses.ts";
import { labelSite } from "./labels.ts";

export const ALIAS_MESSAGES = {
  displaced:
    "{name} is set to a place {distance} bytes from the code that has this name in {sibling}",
};

/** Reports the equates, such as `.set Name, . + 2`, that stand beside the code to which a sibling gives that label. */
export function reportDisplacedAliases(context: RuleContext<keyof typeof ALIAS_MESSAGES>): void {
  for (const view of context.analysis.views) {
    const { program } = view;
    let uses: Map<number, number[]> | undefined;
    program.symbols.forEach(({ name, kind, offset, line, local }, symbol) => {
      if (
        kind !== SymbolKind.Alias ||
        offset === NONE ||
        local ||
        program.lines.kind[line] !== Kind.Equate
      )
        return;
      for (const { sibling, addresses } of view.links) {
        const namesake = sibling.program.symbols.at(addresses.names.of(symbol));
        if (
          namesake?.name !== name ||
          namesake.kind !== SymbolKind.Label ||
          namesake.offset === NONE
        )
          continue;
        const rightful = addresses.reversed.map.toNew(namesake.offset);
        if (rightful === NONE || addresses.samePlace(offset, namesake.offset)) continue;
        const own = (uses ??= usesOfAliases(view)).get(symbol) ?? [];
        const isInMacro = own.some(
          (field) =>
            program.fields.spanStart[field] === NONE || program.fields.form[field] !== Form.Label,
        );
        return context.report({
          message: "displaced",
          values: () => ({ name, distance: Math.abs(offset - rightful), sibling: sibling.name }),
          weight: 0,
          fix:
            whyNoLabel(view, rightful, context.analysis.permissions) ??
            (isInMacro
              ? IN_MACRO
              : {
                  claim: { does: "guess", doubt: `only the bytes say that ${name} is misplaced` },
                  edits: () => moveTo(view, symbol, rightful, own),
                }),
          ...labelSite(view, symbol),
        });
      }
    });
  }
}

function usesOfAliases({ program: { fields, symbols } }: View): Map<number, number[]> {
  const uses = new Map<number, number[]>();
  for (let field = 0; field < fields.count; field++)
    if (symbols[fields.symbol[field]]?.kind === SymbolKind.Alias)
      append(uses, fields.symbol[field], field);
  return uses;
}

/** Makes it a label at `offset`, and counts each use from there. */
function moveTo(view: View, symbol: number, offset: number, uses: readonly number[]): Edit[] {
  const { program, framing, syntax, tree } = view;
  const { name, line } = program.symbols[symbol];
  const { value, spanStart, spanEnd, spanIsWhole, line: lines } = program.fields;
  const rewritten = uses.map((field) => {
    const whole = syntax.offset(name, value[field] - framing.addressOf(offset));
    const text = spanIsWhole[field] ? whole : withPart(view, field, whole);
    return replaceText(fileOf(program, lines[field]), spanStart[field], spanEnd[field], text);
  });
  return [removeStatement(view, line), { kind: "label", tree, offset, name }, ...rewritten];
}
