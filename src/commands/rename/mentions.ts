import { extname } from "node:path";
import { listFiles } from "../../engine/source-listing.ts";
import { relativeName } from "../../project/discover.ts";
import { unlessRefused } from "../../source/diagnostic.ts";
import { toDisplay } from "../../source/display.ts";
import { isWithin } from "../../source/paths.ts";
import { SourceFile } from "../../source/source-file.ts";
import type { Job } from "../job.ts";
import { isPlainWord, type Language, type Passage, wordsPattern } from "./languages.ts";

/** A place that still has an old name. */
export interface Mention {
  /** Relative to the current folder. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly name: string;
  readonly reason: string;
}

export interface Occurrence {
  readonly name: string;
  readonly at: number;
  readonly kind: Passage["kind"] | "code";
}

/** Prose, scripts and sources, as against dumps, pictures and what a build leaves behind. */
const TEXT_FILE =
  /^(?:\.(?:md|txt|rst|html|py|sh|mk|json|ya?ml|[ch]|cpp|lds?|cfg|inc|s|asm|sym))?$/i;

export function occurrencesIn(
  { text }: SourceFile,
  names: Iterable<string>,
  language: Language,
): Occurrence[] {
  return [...text.matchAll(wordsPattern(names))].map(({ 0: name, index }) => {
    const start = text.lastIndexOf("\n", index) + 1;
    const line = text.slice(start, text.indexOf("\n", index) + 1 || text.length).trimEnd();
    const passage = language
      .passagesOf(line, start)
      .find((each) => each.start <= index - start && index - start < each.end);
    return { name, at: index, kind: passage?.kind ?? "code" };
  });
}

export function whyLeft({ name, kind }: Occurrence): string {
  switch (kind) {
    case "string":
      return "it is in a string";
    case "path":
      return "it is in the path of an include";
    case "comment":
      return isPlainWord(name) ? "it may be a word of the comment" : "it is part of a longer name";
    case "code":
      return "it is not the symbol here";
  }
}

export function mentionAt(
  { project }: Job,
  file: SourceFile,
  { name, at }: Pick<Occurrence, "name" | "at">,
  reason: string,
): Mention {
  const { line, column } = file.locate(at);
  return {
    file: relativeName(project.cwd, file.path),
    line,
    column,
    name: toDisplay(name),
    reason,
  };
}

/** In the project's other text, such as notes and scripts. The other versions are not searched. */
export function mentionsElsewhere(
  job: Job,
  names: readonly string[],
  isCovered: (path: string) => boolean,
): Mention[] {
  const { project, sources, named } = job;
  const roots = named.map(({ root }) => root);
  const isInProject = roots.every((root) => isWithin(project.folder, root));
  const pattern = wordsPattern(names);
  return (isInProject ? [project.folder] : roots)
    .flatMap((folder) => unlessRefused(() => listFiles(sources, folder)) ?? [])
    .filter((path) => TEXT_FILE.test(extname(path)) && !isCovered(sources.canonical(path)))
    .flatMap((path) => {
      const bytes = unlessRefused(() => sources.fileSystem.read(path));
      if (!bytes || bytes.includes(0)) return [];
      const file = SourceFile.decode(path, bytes);
      return [...file.text.matchAll(pattern)].map(({ 0: name, index: at }) =>
        mentionAt(job, file, { name, at }, "the file is no source of the renamed trees"),
      );
    });
}
