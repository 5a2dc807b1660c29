import { isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { toDisplay } from "./display.ts";
import type { FileSystem } from "./file-system.ts";
import type { Sources } from "./sources.ts";

export type IncludeResult =
  | { readonly found: true; /** Canonical. */ readonly path: string }
  | {
      readonly found: false;
      readonly message: string;
      readonly hint: string;
      /** There is such a file, if case is ignored. */ readonly differsInCase: boolean;
    };

const resultsBySnapshot = new WeakMap<Sources, Map<string, IncludeResult>>();

/**
 * Finds the file that an include directive names, in the first of `folders` that has it. `written`
 * is a binary string, and may use backslashes. The message and hint of a failure are Unicode.
 */
export function findInclude(
  sources: Sources,
  written: string,
  folders: readonly string[],
): IncludeResult {
  let results = resultsBySnapshot.get(sources);
  if (!results) resultsBySnapshot.set(sources, (results = new Map<string, IncludeResult>()));
  const key = `${written}\n${folders.join("\n")}`;
  let result = results.get(key);
  if (!result) results.set(key, (result = search(sources, written, folders)));
  return result;
}

function search(sources: Sources, written: string, folders: readonly string[]): IncludeResult {
  const shown = toDisplay(written);
  const name = shown.replaceAll("\\", "/");
  // macOS stores accents apart from their letters, and archives made there keep them so.
  // The first use of the Unicode tables is slow, and ASCII needs none.
  const spellings = /^[ -~]*$/.test(name)
    ? [name]
    : [...new Set([name, name.normalize("NFC"), name.normalize("NFD")])];
  const bases = isAbsolute(name) ? [parse(name).root] : [...new Set(folders)];
  for (const base of bases) {
    for (const path of spellings.map((spelling) => resolve(base, spelling))) {
      if (sources.bytes(path)) return { found: true, path: sources.canonical(path) };
    }
  }

  for (const base of bases) {
    const path = ignoringCase(sources.fileSystem, base, name);
    if (path === undefined) continue;
    const actual = (isAbsolute(name) ? path : relative(base, path)).replaceAll(sep, "/");
    return {
      found: false,
      differsInCase: true,
      message: `cannot find "${shown}": "${actual}" matches only if case is ignored, as on Windows`,
      hint: `Write "${actual}", or rename the file.`,
    };
  }
  const searched = isAbsolute(name) || bases.length === 0 ? "" : `Looked in ${bases.join(", ")}. `;
  return {
    found: false,
    differsInCase: false,
    message: `cannot find "${shown}"`,
    hint: `${searched}If it is elsewhere, add its folder to "includeDirs" or give it with -I.`,
  };
}

function ignoringCase(fileSystem: FileSystem, base: string, name: string): string | undefined {
  const fold = (text: string): string => text.normalize("NFC").toLowerCase();
  const parts = relative(base, resolve(base, name)).split(sep);
  let paths = [base];
  for (const [depth, part] of parts.entries()) {
    const wantsFolder = depth < parts.length - 1;
    paths = paths.flatMap((folder) =>
      part === ".." && wantsFolder
        ? [join(folder, part)]
        : (fileSystem.list(folder) ?? [])
            .filter((entry) => entry.isDirectory === wantsFolder && fold(entry.name) === fold(part))
            .map((entry) => join(folder, entry.name)),
    );
  }
  return paths.find((path) => fileSystem.read(path));
}
