#!/usr/bin/env node
// Bundled as CommonJS, which Node starts sooner than a module.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compileBundle } from "./compiled-bundle.ts";
import type { InterfaceLoader } from "./terminal.ts";
import { tuneProcess } from "./tuning.ts";

const beside = (name: string): string => join(__dirname, name);
const bytecode = existsSync(beside("main.bytecode"))
  ? readFileSync(beside("main.bytecode"))
  : undefined;
const bundle = compileBundle(beside("main.cjs"), require, bytecode);
const loadInterface = (() =>
  import(pathToFileURL(beside("interactive.mjs")).href)) as InterfaceLoader;

// Only now, because V8 refuses bytecode that was made under other flags.
tuneProcess();

const main = bundle.load();
void main.runCli(process.argv.slice(2), main.processTerminal(loadInterface)).then((status) => {
  process.exitCode = status;
});
