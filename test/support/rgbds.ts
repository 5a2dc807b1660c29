import { readFileSync } from "node:fs";
import { build } from "../../src/dialect/registry.ts";
import type { Program } from "../../src/model/program.ts";
import type { VersionSpec } from "../../src/model/version.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

export type Files = Record<string, string>;

/** The modules are the `.asm` files in their order, and `layout.link` is the link script. */
export function buildRgbds(files: Files | string, settings: Partial<VersionSpec> = {}): Program {
  const texts = typeof files === "string" ? { "main.asm": files } : files;
  const stored = Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [`/${name}`, text]),
  );
  const spec: VersionSpec = {
    name: "test",
    root: "/",
    entries: Object.keys(stored).filter((path) => path.endsWith(".asm")),
    linkerScript: "layout.link" in texts ? "/layout.link" : undefined,
    includeDirs: [],
    defines: {},
    cpu: "sm83",
    era: "current",
    toolFlags: { rgblink: ["-x"] },
    ...settings,
  };
  return build(spec, new Sources(memoryFileSystem(stored)));
}

export interface RgbdsCase {
  readonly title: string;
  readonly files: Files;
  readonly toolFlags: Record<string, string[]>;
  /** In hexadecimal. */
  readonly image: string;
  readonly error: string | undefined;
}

/**
 * Reads a file of test/dialect/rgbds/cases. In it, `=== title` starts a case, and lines such as
 * `rgbasm: -E` give flags; rgblink has `-x` unless it is given others. Then comes main.asm, and
 * `--- name` starts another file. `>>>` gives the image, in which `ff*9` is a run, and `!!!` the error.
 */
export function readCases(name: string): RgbdsCase[] {
  const text = readFileSync(
    new URL(`../dialect/rgbds/cases/${name}.txt`, import.meta.url),
    "latin1",
  );
  return text
    .split(/^=== /m)
    .slice(1)
    .map((section) => {
      const [, title, flags, body, result] =
        /^(.*)\n((?:rgb\w+:.*\n)*)([^]*?)^((?:>>>|!!!)[^]*)/m.exec(section) ?? [];
      const [main, ...named] = body.split(/^--- (.*)\n/m);
      const files: Files = main ? { "main.asm": main } : {};
      for (let at = 0; at < named.length; at += 2) files[named[at]] = named[at + 1];
      const toolFlags: RgbdsCase["toolFlags"] = { rgblink: ["-x"] };
      for (const [, tool, words] of flags.matchAll(/(\w+): (.*)/g))
        toolFlags[tool] = words.split(" ");
      const image = result
        .replace(/(\w\w)\*(\d+)/g, (_, byte: string, count: string) => byte.repeat(Number(count)))
        .replace(/[>\s]/g, "");
      return { title, files, toolFlags, image, error: /^!!! (.*)/.exec(result)?.[1] };
    });
}
