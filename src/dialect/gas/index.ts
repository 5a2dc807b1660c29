import type { Dialect } from "../../model/dialect.ts";
import { isEncoder } from "../../model/encoder.ts";
import { buildGas } from "./assemble/index.ts";
import { locality } from "./locality.ts";
import { outline } from "./outline.ts";
import { gasSigns } from "./signs.ts";
import { gasSyntax } from "./syntax/index.ts";
import { gnuTools } from "./tools.ts";

/** GNU as and ld, as LLVM has them, for any CPU that brings an encoder. */
export const gas: Dialect<"gas"> = {
  name: "gas",
  bareDefine: 1,
  signs: gasSigns,
  tools: gnuTools,
  assembles: isEncoder,
  syntaxFor: () => gasSyntax,
  outline,
  locality,
  build: buildGas,
};
