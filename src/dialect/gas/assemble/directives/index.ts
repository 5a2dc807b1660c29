import { blockDirectives } from "./blocks.ts";
import { conditionalDirectives } from "./conditionals.ts";
import { dataDirectives } from "./data.ts";
import type { Directive, DirectiveTable } from "./directive.ts";
import { fileDirectives } from "./files.ts";
import { leb128Directives } from "./leb128.ts";
import { messageDirectives } from "./messages.ts";
import { paddingDirectives } from "./padding.ts";
import { relocationDirectives } from "./relocations.ts";
import { sectionDirectives } from "./sections.ts";
import { symbolDirectives } from "./symbols.ts";

function entries<T>(
  table: DirectiveTable<T>,
  wrap: (value: T) => Directive,
): [string, Directive][] {
  return Object.entries(table).flatMap(([names, value]) =>
    names.split(" ").map((name): [string, Directive] => [name, wrap(value)]),
  );
}

const handlers = {
  ...blockDirectives,
  ...fileDirectives,
  ...leb128Directives,
  ...messageDirectives,
  ...paddingDirectives,
  ...relocationDirectives,
  ...sectionDirectives,
  ...symbolDirectives,
};

/** By name in lower case. */
export const directives: ReadonlyMap<string, Directive> = new Map([
  ...entries(handlers, (run) => ({ run, compile: undefined, isConditional: false })),
  ...entries(conditionalDirectives, (run) => ({ run, compile: undefined, isConditional: true })),
  ...entries(dataDirectives, (compile) => ({ run: undefined, compile, isConditional: false })),
]);
