import { sm83 } from "../../cpu/sm83/index.ts";
import type { Dialect } from "../../model/dialect.ts";
import { buildRgbds } from "./assemble/index.ts";
import { toolNames } from "./flags.ts";
import { stampingFor } from "./link/stamping.ts";
import { locality } from "./locality.ts";
import { outline } from "./outline.ts";
import { rgbdsSigns } from "./signs.ts";
import { rgbdsSyntax } from "./syntax/index.ts";
import { rgbdsTools } from "./tools.ts";

/** rgbasm, rgblink and rgbfix of RGBDS 1.0. */
export const rgbds: Dialect<"rgbds"> = {
  name: "rgbds",
  bareDefine: 1,
  definesText: true,
  flaggedTools: toolNames,
  signs: rgbdsSigns,
  tools: rgbdsTools,
  assembles: (cpu) => cpu === sm83,
  syntaxFor: () => rgbdsSyntax,
  outline,
  locality,
  stampingFor,
  build: buildRgbds,
};
