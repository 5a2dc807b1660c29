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

process.exitCode = await main.runCli(process.argv.slice(2), main.processTerminal(loadInterface));
