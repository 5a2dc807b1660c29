import { basename, dirname, extname, parse, relative, sep } from "node:path";
import { dialects } from "../dialect/registry.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { isModule, languages, type Survey } from "./survey.ts";

export function defaultCpu(syntax: string): string {
  return (dialects.find(({ name }) => name === syntax)?.signs ?? languages[0]).usualCpu;
}

/** A line with a statement, other than the few that mean the same in several languages. */
const TELLING_LINE = /^(?![ \t]*(?:\w+:[ \t]*)?(?:\.(?:byte|include|incbin)\b|\r?$))./im;
const SNIFFED_FILES = 8;
const SNIFFED_LENGTH = 65_536;

/** The tree being looked at, for messages. */
export interface Subject {
  readonly name: string;
  readonly root: string;
}

export function relativeName(from: string, path: string): string {
  return relative(from, path).replaceAll(sep, "/") || ".";
}

function listed(root: string, paths: readonly string[]): string {
  const names = paths.slice(0, 6).map((path) => relativeName(root, path));
  return (
    names.join(", ") +
    (paths.length > names.length ? ` and ${paths.length - names.length} more` : "")
  );
}

/**
 * The trees in a folder: the folder itself, or those nested in it. A folder with source files or a
 * link script of its own is a tree, and so is one that keeps the two in separate subfolders.
 */
export function treesIn(survey: Survey, folder: string, seen = new Set<string>()): string[] {
  const canonical = survey.canonical(folder);
  if (seen.has(canonical) || survey.shallowest(folder, isModule).length === 0) return [];
  seen.add(canonical);
  const { files, folders } = survey.list(folder);
  if (files.some(isModule) || files.some(survey.isLinkScript)) return [folder];

  const hasScript = (each: string): boolean =>
    survey.shallowest(each, survey.isLinkScript).length > 0;
  const withSource = folders.filter((each) => survey.shallowest(each, isModule).length > 0);
  const complete = withSource.filter(hasScript);
  if (complete.length === 0 && folders.some(hasScript)) return [folder];
  return (complete.length > 0 ? complete : withSource).flatMap((each) =>
    treesIn(survey, each, seen),
  );
}

export function findRoot(survey: Survey, { name, root }: Subject): string {
  const trees = treesIn(survey, root);
  if (trees.length === 1) return trees[0];
  if (trees.length === 0) {
    throw new DiffminError({
      message: `${name} holds no assembly source`,
      hint: 'Sources end in .s or .asm. For another ending, name the "entry" in diffmin.json.',
    });
  }
  throw new DiffminError({
    message: `${name} holds several trees: ${listed(root, trees)}`,
    hint: 'Name one of them on the command line, or as the tree\'s "path" in diffmin.json.',
  });
}

/** The file that includes the others. Where the top folder has just one, no file is read. */
export function findEntry(survey: Survey, { name, root }: Subject): string {
  const top = survey.shallowest(root, isModule);
  const free = top.length === 1 ? top : survey.unincluded(root, top);
  if (free.length === 1) return free[0];

  // A file that is left over beside the one that includes everything, and offers it nothing.
  const isLeftOver = (path: string): boolean =>
    !survey.includes(path).some(isModule) &&
    !/^\s*\.(?:export|glob|import|segment|section|zeropage|bss|code|data|rodata|text)|^\s*(?:section|export)\b/im.test(
      survey.text(path),
    );
  const serious = free.filter((path) => !isLeftOver(path));
  if (serious.length === 1 && survey.includes(serious[0]).some(isModule)) return serious[0];
  throw new DiffminError({
    message: `${name} has several possible entry files: ${listed(root, free.length > 0 ? free : top)}`,
    hint: 'In diffmin.json, name the tree\'s "entry", or list its "modules" in link order. `diffmin init` reads them from a Makefile or a build script.',
  });
}

/** The only link script near the top, or the one named after the version, folder or entry file. */
export function findLinkScript(
  survey: Survey,
  subject: Subject,
  entry: string,
): string | undefined {
  const { name, root } = subject;
  const beside = survey.list(dirname(entry)).files.filter(survey.isLinkScript);
  const near = beside.length > 0 ? beside : survey.shallowest(root, survey.isLinkScript);
  const included = near.length > 1 ? near.flatMap((path) => scriptIncludes(survey.text(path))) : [];
  const scripts = near.filter((path) => !included.includes(basename(path)));
  if (scripts.length <= 1) return scripts[0];

  for (const stem of [name, basename(root), basename(entry, extname(entry))]) {
    const namesakes = scripts.filter(
      (path) => parse(path).name.toLowerCase() === stem.toLowerCase(),
    );
    if (namesakes.length === 1) return namesakes[0];
  }
  throw new DiffminError({
    message: `${name} has several link scripts: ${listed(root, scripts)}`,
    hint: 'Name the tree\'s "linkerScript" in diffmin.json, or give -T to `diffmin build`.',
  });
}

function scriptIncludes(text: string): string[] {
  return [...text.matchAll(/\bINCLUDE\s+"?([^\s";]+)/g)].map((match) => basename(match[1]));
}

/** The kind of link script decides; without one, which language the first sources read like. */
export function guessCpu(
  survey: Survey,
  { name, root }: Subject,
  entries: readonly string[],
  script: string | undefined,
): string {
  const ofScript = script === undefined ? undefined : survey.languageOfScript(script);
  if (ofScript) return ofScript.usualCpu;

  const votes = languages.map(() => 0);
  let readsAlike = true;
  const vote = (path: string): void => {
    const code = survey
      .text(path)
      .slice(0, SNIFFED_LENGTH)
      .replace(/"[^"\n]*"|;.*/g, "");
    readsAlike &&= !TELLING_LINE.test(code);
    languages.forEach(({ usual, decisive }, index) => {
      votes[index] += decisive?.test(code) ? Infinity : ((usual && code.match(usual)?.length) ?? 0);
    });
  };
  const winner = (): string | undefined =>
    languages.find((_, index) =>
      votes.every((others, rival) => rival === index || votes[index] > 3 * others),
    )?.usualCpu;
  entries.forEach(vote);
  if (winner() === undefined) {
    const included = entries.flatMap((path) => survey.includes(path).map((each) => basename(each)));
    const others =
      included.length > 0 ? survey.all(root, (path) => included.includes(basename(path))) : [];
    others.slice(0, SNIFFED_FILES).forEach(vote);
  }
  const cpu = winner();
  if (cpu !== undefined) return cpu;
  if (readsAlike && !votes.slice(1).some(Boolean)) return languages[0].usualCpu;
  const rivals = languages.filter(({ usual }) => usual);
  throw new DiffminError({
    message: `cannot tell whether ${name} is written ${rivals.map(({ title }) => `for ${title}`).join(" or ")}`,
    hint: `Name the tree's "cpu" in diffmin.json, or give --cpu to \`diffmin build\`: ${languages.map(({ usualCpu }) => usualCpu).join(" or ")}, for example.`,
  });
}
