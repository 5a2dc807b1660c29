#!/usr/bin/env node
// Bundled as CommonJS, which Node starts sooner than a module.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadBundle } from "./compiled-bundle.ts";
import type { InterfaceLoader } from "./terminal.ts";

const beside = (name: string): string => join(__dirname, name);
const bytecode = existsSync(beside("main.bytecode"))
  ? readFileSync(beside("main.bytecode"))
  : undefined;
const { main } = loadBundle(beside("main.cjs"), require, bytecode);
const loadInterface = (() =>
  import(pathToFileURL(beside("interactive.mjs")).href)) as InterfaceLoader;

// A run is too short to repay deep inlining: this saves about 15% of the CPU time. It must come
// after loading, because V8 refuses bytecode that was made under other flags.
const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

// Left to itself, Node would wait for the compiler's threads and free the heap piece by piece.
process.once("beforeExit", () => process.exit());

void main.runCli(process.argv.slice(2), main.processTerminal(loadInterface)).then((status) => {
  process.exitCode = status;
});
