import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import type { Files, Settings } from "./ca65.ts";

/**
 * A case is `=== name`, the text of main.s, and parts that start with `--- `: another file,
 * `settings` as JSON, and then either `error` or the bytes of each `output`. The unit tests hold
 * diffmin to these results, and the conformance suite holds the real ca65 and ld65 to them.
 */
export interface Case {
  readonly name: string;
  readonly files: Files;
  readonly settings: Settings;
  readonly outputs: Record<string, string>;
  readonly error?: string;
}

const FOLDER = new URL("../dialect/ca65/cases/", import.meta.url);

function parseCase(text: string): Case {
  const [[name, main], ...others] = text.split(/^--- /m).map((part) => {
    const end = part.indexOf("\n");
    return [part.slice(0, end), part.slice(end + 1)];
  });
  const { settings = "{}", error, ...rest } = Object.fromEntries(others) as Record<string, string>;
  const files: Files = { "main.s": main };
  const outputs: Record<string, string> = {};
  for (const [part, content] of Object.entries(rest)) {
    if (part.startsWith("output")) outputs[part] = content.trim().replaceAll("\n", " ");
    else files[part] = content;
  }
  return { name, files, settings: JSON.parse(settings), outputs, error: error?.trim() };
}

export const casesByTopic = readdirSync(FOLDER).map((file): [string, Case[]] => {
  const text = readFileSync(new URL(file, FOLDER), "latin1");
  return [file.replace(".txt", ""), text.split(/^=== /m).slice(1).map(parseCase)];
});

const PIECE = /\.?\w+|"[^"\n]*"| +|[^]/g;
const allCases = casesByTopic.flatMap(([, cases]) => cases);
const allTexts = allCases.flatMap(({ files }) => Object.values(files) as string[]);
const piece = fc.oneof(
  fc.constantFrom(...new Set(allTexts.flatMap((text) => text.match(PIECE) ?? []))),
  fc.constantFrom(...new Set(allTexts.flatMap((text) => text.match(/.*\n/g) ?? []))),
  fc.constantFrom("", "", "", " ", "\n"),
  fc.nat(255).map((code) => String.fromCharCode(code)),
);
const place = fc.noBias(fc.nat(9999));
const mutation = fc.record({
  file: place,
  at: place,
  removed: fc.nat(2),
  piece,
  byLine: fc.boolean(),
});

/** The cases, with a few tokens or lines of one of their files removed, replaced or added. */
export const mutatedCases = fc
  .tuple(
    fc.noBias(fc.constantFrom(...allCases)),
    fc.array(mutation, { minLength: 1, maxLength: 3 }),
  )
  .map(([original, mutations]) => {
    const files = { ...original.files };
    for (const { file, at, removed, piece, byLine } of mutations) {
      const name = Object.keys(files)[file % Object.keys(files).length];
      const pieces = (files[name] as string).match(byLine ? /.*\n|.+/g : PIECE) ?? [];
      files[name] = pieces.toSpliced(at % (pieces.length + 1), removed, piece).join("");
    }
    return { files, settings: original.settings };
  });
