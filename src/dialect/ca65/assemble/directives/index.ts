import { dataDirectives } from "./data.ts";
import type { Directive } from "./directive.ts";
import { includeDirectives } from "./includes.ts";
import { layoutDirectives } from "./layout.ts";
import { macroDirectives } from "./macros.ts";
import { settingDirectives } from "./settings.ts";
import { symbolDirectives } from "./symbols.ts";
import { typeDirectives } from "./types.ts";

/** By full name. Those that only close or continue another directive are read by that one. */
export const directives: ReadonlyMap<string, Directive> = new Map(
  Object.entries({
    ...dataDirectives,
    ...includeDirectives,
    ...layoutDirectives,
    ...macroDirectives,
    ...settingDirectives,
    ...symbolDirectives,
    ...typeDirectives,
  }),
);
