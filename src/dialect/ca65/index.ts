import { isModelName } from "../../cpu/mos6502/instruction-set.ts";
import type { Dialect } from "../../model/dialect.ts";
import { buildCa65 } from "./assemble/index.ts";
import { locality } from "./locality.ts";
import { outline } from "./outline.ts";
import { ca65Signs } from "./signs.ts";
import { ca65SyntaxFor } from "./syntax/index.ts";
import { cc65Tools } from "./tools.ts";

/** ca65 and ld65 of the cc65 suite. */
export const ca65: Dialect<"ca65"> = {
  name: "ca65",
  bareDefine: 0,
  signs: ca65Signs,
  tools: cc65Tools,
  assembles: ({ name }) => isModelName(name),
  syntaxFor: ca65SyntaxFor,
  outline,
  locality,
  build: buildCa65,
};
