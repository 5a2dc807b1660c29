import type * as Main from "./main.ts";

type Wrapper = (
  exports: object,
  require: (id: string) => unknown,
  module: object,
  file: string,
) => void;

/**
 * Prepares a CommonJS bundle, all in ASCII, through `vm.Script`, the only way on Node 20 to hand V8
 * bytecode that was compiled beforehand. That saves a fifth of a quick run of the hook. V8 ignores
 * bytecode from another of its versions and compiles as usual.
 */
export function compileBundle(
  file: string,
  require: NodeJS.Require,
  cachedData?: Buffer,
): { load(): typeof Main; bytecode(): Buffer } {
  const { readFileSync } = require("node:fs") as typeof import("node:fs");
  const { Script } = require("node:vm") as typeof import("node:vm");
  const code = readFileSync(file, "latin1");
  const script = new Script(`(function (exports, require, module, __filename) {${code}\n})`, {
    filename: file,
    cachedData,
  });

  return {
    load() {
      const module = { exports: {} };
      (script.runInThisContext() as Wrapper)(module.exports, require, module, file);
      return module.exports as typeof Main;
    },
    bytecode: () => script.createCachedData(),
  };
}
