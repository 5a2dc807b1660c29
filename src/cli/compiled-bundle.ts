import type * as Main from "./main.ts";

type Wrapper = (exports: object, require: NodeJS.Require, module: object, file: string) => void;

/**
 * Runs a CommonJS bundle through `vm.Script`, the only way on Node 20 to hand V8 bytecode that was
 * compiled beforehand. V8 ignores bytecode from another of its versions and compiles as usual.
 */
export function loadBundle(
  file: string,
  require: NodeJS.Require,
  cachedData?: Buffer,
): { main: typeof Main; compiled(): Buffer } {
  const { readFileSync } = require("node:fs") as typeof import("node:fs");
  const { Script } = require("node:vm") as typeof import("node:vm");
  const source = `(function (exports, require, module, __filename) {${readFileSync(file, "utf8")}\n})`;
  const script = new Script(source, { filename: file, cachedData });
  const module = { exports: {} };
  (script.runInThisContext() as Wrapper)(module.exports, require, module, file);
  return { main: module.exports as typeof Main, compiled: () => script.createCachedData() };
}
