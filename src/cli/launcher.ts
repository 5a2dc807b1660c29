#!/usr/bin/env node
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { loadBundle } from "./compiled-bundle.ts";
import type { InterfaceLoader } from "./terminal.ts";

// Importing a built-in module evaluates all of its lazy parts, and `require` does not.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require("node:fs") as typeof import("node:fs");

const beside = (name: string): URL => new URL(name, import.meta.url);
const bytecode = existsSync(beside("main.bytecode"))
  ? readFileSync(beside("main.bytecode"))
  : undefined;
const { main } = loadBundle(fileURLToPath(beside("main.cjs")), require, bytecode);
const loadInterface = (() => import(beside("interactive.js").href)) as InterfaceLoader;

// A run is too short to repay deep inlining: this saves about 15% of the CPU time. It must come
// after loading, because V8 refuses bytecode that was made under other flags.
const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

process.exitCode = await main.runCli(process.argv.slice(2), main.processTerminal(loadInterface));
