import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { type ReleaseName, releaseNames } from "../../src/dialect/ca65/release.ts";
import type { Files, Settings } from "./ca65.ts";

/**
 * A case is `=== name`, the text of main.s, and parts that start with `--- `: another file,
 * `settings` as JSON, and then either `error` or the bytes of each `output`. Where cc65's master
 * branch (commit 547d923) gives something else than 2.19, `master error` or `master output` follows.
 * The unit tests hold diffmin to these results, and the conformance suite the installed tools.
 */
export interface Case {
  readonly name: string;
  readonly files: Files;
  readonly settings: Settings;
  readonly results: Record<ReleaseName, Result>;
}

interface Result {
  readonly outputs: Record<string, string>;
  error?: string;
}

const FOLDER = new URL("../dialect/ca65/cases/", import.meta.url);

function parseCase(text: string): Case {
  const [[name, main], ...others] = text.split(/^--- /m).map((part) => {
    const end = part.indexOf("\n");
    return [part.slice(0, end), part.slice(end + 1)];
  });
  const { settings = "{}", ...rest } = Object.fromEntries(others) as Record<string, string>;
  const files: Files = { "main.s": main };
  const common: Result = { outputs: {} };
  let master: Result | undefined;
  for (const [part, content] of Object.entries(rest)) {
    const what = part.replace(/^master /, "");
    const result = what === part ? common : (master ??= { outputs: {} });
    if (what === "error") result.error = content.trim();
    else if (what.startsWith("output")) result.outputs[what] = content.trim().replaceAll("\n", " ");
    else files[part] = content;
  }
  const results = { "2.19": common, master: master ?? common };
  return { name, files, settings: JSON.parse(settings), results };
}

export const casesByTopic = readdirSync(FOLDER).map((file): [string, Case[]] => {
  const text = readFileSync(new URL(file, FOLDER), "latin1");
  return [file.replace(".txt", ""), text.split(/^=== /m).slice(1).map(parseCase)];
});

/** Each case as one release sees it. */
export const casesFor = (release: ReleaseName, cases: readonly Case[]) =>
  cases.map(({ name, files, settings, results }) => ({
    name,
    files,
    settings: { ...settings, release },
    ...results[release],
  }));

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
    fc.constantFrom(undefined, ...releaseNames),
  )
  .map(([original, mutations, release]) => {
    const files = { ...original.files };
    for (const { file, at, removed, piece, byLine } of mutations) {
      const name = Object.keys(files)[file % Object.keys(files).length];
      const pieces = (files[name] as string).match(byLine ? /.*\n|.+/g : PIECE) ?? [];
      files[name] = pieces.toSpliced(at % (pieces.length + 1), removed, piece).join("");
    }
    return { files, settings: { ...original.settings, release } };
  });
