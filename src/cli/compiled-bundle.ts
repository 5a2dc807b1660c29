import type * as Main from "./main.ts";

type Wrapper = (
  exports: object,
  require: (id: string) => unknown,
  module: object,
  file: string,
) => void;

/** Together these take longer to load than the bundle does, and most runs use none of them. */
const SLOW_BUILT_INS = /^(?:node:)?(?:assert|child_process|crypto|tty|worker_threads|zlib)$/;

function loadedOnUse(load: () => object): object {
  return new Proxy(
    {},
    {
      get: (_, name) => Reflect.get(load(), name) as unknown,
      ownKeys: () => Object.keys(load()),
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    },
  );
}

/**
 * Prepares a CommonJS bundle, all in ASCII, through `vm.Script`, the only way on Node 20 to hand V8 bytecode that was
 * compiled beforehand. V8 ignores bytecode from another of its versions and compiles as usual.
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

  const requireLazily = (id: string): unknown =>
    SLOW_BUILT_INS.test(id) ? loadedOnUse(() => require(id) as object) : require(id);
  return {
    load() {
      const module = { exports: {} };
      (script.runInThisContext() as Wrapper)(module.exports, requireLazily, module, file);
      return module.exports as typeof Main;
    },
    bytecode: () => script.createCachedData(),
  };
}
