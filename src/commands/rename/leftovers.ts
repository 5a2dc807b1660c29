import { isWithin } from "../../source/paths.ts";
import { resolvePath } from "../../project/version-spec.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { Job } from "../job.ts";
import type { Subject } from "./files.ts";
import { type Mention, mentionAt, mentionsElsewhere, occurrencesIn, whyLeft } from "./mentions.ts";
import { fileOf } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import type { TreePlan } from "./plan.ts";

/** Each place that keeps an old name. `texts` has the subjects as they are once renamed. */
export function unchangedMentions(
  job: Job,
  plans: readonly TreePlan[],
  texts: ReadonlyMap<Subject, SourceFile>,
  symbolFiles: readonly SourceFile[],
): Mention[] {
  const handled = [...symbolFiles, ...[...texts.keys()].map(({ file }) => file)];
  const mentions = [
    ...[...texts].flatMap(([subject, renamed]) => mentionsIn(job, subject, renamed)),
    ...plans.flatMap((plan) => lookalikes(job, plan)),
    ...mentionsAround(job, plans, new Set(handled.map(({ path }) => path))),
  ];
  // Versions that share a file find the same.
  return [...new Map(mentions.map((each) => [JSON.stringify(each), each])).values()];
}

function mentionsIn(job: Job, subject: Subject, renamed: SourceFile): Mention[] {
  const { names, protection, languageOf } = subject;
  const file = protection ? subject.file : renamed;
  const fresh = new Set(protection ? [] : names.values());
  return occurrencesIn(file, names.keys(), languageOf(file.text))
    .filter(({ name }) => !fresh.has(name))
    .map((each) =>
      mentionAt(job, file, each, protection ? `the file ${protection}` : whyLeft(each)),
    );
}

/** The definitions of names that start as a renamed one does, but were not taken to derive from it. */
function lookalikes(job: Job, { tree: { program }, names }: TreePlan): Mention[] {
  const stems = [...names.keys()].map((name) => `${name}_`);
  return program.symbols
    .filter(({ name, line }) => line !== NONE && !names.has(name))
    .filter(({ name }) => stems.some((stem) => name.startsWith(stem)))
    .map(({ name, line }) =>
      mentionAt(
        job,
        fileOf(program, line),
        { name, at: program.lines.start[line] },
        "it seems to name something of its own",
      ),
    );
}

/** The sources and symbol files of other trees have their own reasons to hold a name. */
function mentionsAround(
  job: Job,
  plans: readonly TreePlan[],
  handled: ReadonlySet<string>,
): Mention[] {
  const { project, sources } = job;
  const names = [...new Set(plans.flatMap((plan) => [...plan.names.keys()]))];
  const renamedRoots = plans.flatMap(({ tree, names }) => (names.size > 0 ? tree.spec.root : []));
  const theirs = [
    ...project
      .all()
      .flatMap(({ folder, base, settings: { symbols } }) => [
        folder,
        ...(symbols ? [resolvePath(base, symbols)] : []),
      ]),
  ]
    .map((path) => sources.canonical(path))
    .filter((path) => !renamedRoots.some((root) => isWithin(path, root)));
  const isCovered = (path: string): boolean =>
    handled.has(path) || theirs.some((place) => isWithin(place, path));
  return names.length === 0 ? [] : mentionsElsewhere(job, names, isCovered);
}
