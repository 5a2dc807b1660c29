import type { Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import type { SourceFile, Span } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import { listReadableFiles } from "./source-listing.ts";

export const SCRIPT_EXTENSIONS: readonly string[] = [".ld", ".lds"];

/** `Name = 0x1234;` in the link script of a part that is compiled on its own. The span is the number's. */
export interface ScriptAddress extends Span {
  readonly file: SourceFile;
  readonly name: string;
  readonly value: number;
}

const COMMENT_OR_ASSIGNMENT =
  /\/\*[^]*?(?:\*\/|$)|(?<![\w.$])(?<name>[A-Za-z_][\w.$]*)\s*=\s*(?<number>0x[\da-f]+|[1-9]\d*)\s*[;)]/dgi;

/** The numbers that the link scripts in a tree's folder give to names. The versions' own scripts are not read. */
export function scriptAddresses(
  root: string,
  versions: readonly VersionSpec[],
  sources: Sources,
): ScriptAddress[] {
  const own = versions.flatMap(({ linkerScript }) =>
    linkerScript === undefined ? [] : sources.canonical(linkerScript),
  );
  return listReadableFiles(sources, root, SCRIPT_EXTENSIONS)
    .flatMap((path) => sources.text(path) ?? [])
    .filter(({ path }) => !own.includes(path))
    .flatMap((file) =>
      [...file.text.matchAll(COMMENT_OR_ASSIGNMENT)].flatMap(({ groups, indices }) => {
        const [start, end] = indices?.groups?.number ?? [];
        if (!groups || start === undefined || end === undefined) return [];
        return { file, name: groups.name, value: Number(groups.number), start, end };
      }),
    );
}

/** The value of each name that means one thing throughout a program. */
export function valuesByName({ symbols }: Program): Map<string, number> {
  return new Map(symbols.filter(({ local }) => !local).map(({ name, value }) => [name, value]));
}

/** Another value, written as this one is: in its base, its case and its width. */
export function respelled({ file, start, end }: ScriptAddress, value: number): string {
  const [, prefix, digits] = /^(0x)?(.*)$/i.exec(file.text.slice(start, end)) ?? [];
  if (!prefix) return String(value);
  const hex = value.toString(16).padStart(digits.length, "0");
  return prefix + (/[a-f]/.test(digits) ? hex : hex.toUpperCase());
}
