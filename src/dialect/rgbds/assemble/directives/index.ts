import { blockDirectives, controlDirectives } from "./blocks.ts";
import type { Directive } from "./directive.ts";
import { fileDirectives } from "./files.ts";
import { layoutDirectives } from "./layout.ts";
import { messageDirectives } from "./messages.ts";
import { stateDirectives } from "./state.ts";
import { symbolDirectives } from "./symbols.ts";

/** Those that have the rest of the line to themselves. */
export const directives: ReadonlyMap<string, Directive> = new Map(
  Object.entries({
    ...Object.fromEntries(blockDirectives),
    ...controlDirectives,
    ...fileDirectives,
    ...layoutDirectives,
    ...messageDirectives,
    ...stateDirectives,
    ...symbolDirectives,
  }),
);
