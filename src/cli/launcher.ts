#!/usr/bin/env node
// Bundled as CommonJS, which Node starts sooner than a module.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { compileBundle } from "./compiled-bundle.ts";
import type { InterfaceLoader } from "./terminal.ts";

const beside = (name: string): string => join(__dirname, name);
const bytecode = existsSync(beside("main.bytecode"))
  ? readFileSync(beside("main.bytecode"))
  : undefined;
const bundle = compileBundle(beside("main.cjs"), require, bytecode);
const loadInterface = (() =>
  import(pathToFileURL(beside("interactive.mjs")).href)) as InterfaceLoader;

// The flags must come after compiling, because V8 refuses bytecode that was made under others.
// A run is too short to repay deep inlining: this saves about 15% of the CPU time.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
// The young generation takes its full size at once, which spares a small run most collections.
setFlagsFromString("--semi-space-growth-factor=16");

const main = bundle.load();
void main.runCli(process.argv.slice(2), main.processTerminal(loadInterface)).then((status) => {
  process.exitCode = status;
});
