import { join } from "node:path";
import {
  BASELINE_NAME,
  type BaselineEntry,
  entryFor,
  formatBaseline,
  matchBaseline,
  parseBaseline,
} from "../project/baseline.ts";
import type { Project } from "../project/project.ts";
import { count } from "../report/formats/wording.ts";
import type { Finding } from "../report/model.ts";
import { writeChanges } from "../source/write.ts";
import type { WriteListener } from "./fix.ts";

export interface BaselineOptions extends WriteListener {
  /** False to show the findings that diffmin-baseline.json excuses. */
  readonly baseline?: boolean;
  /** Record today's findings. An existing baseline only loses those that are gone. */
  readonly writeBaseline?: boolean;
  /** With `writeBaseline`: also add new findings to an existing baseline. */
  readonly allowGrowth?: boolean;
}

const counted = (findings: number): string => count(findings, "finding");

/**
 * Leaves out the findings that the baseline excuses, and writes it if asked. `wasChecked` tells
 * an entry whose finding is gone from one that this run did not look for.
 */
export function applyBaseline(
  project: Project,
  findings: readonly Finding[],
  wasChecked: (entry: BaselineEntry) => boolean,
  options: BaselineOptions,
): { findings: readonly Finding[]; notes: string[] } {
  const path = project.resolve(join(project.folder, BASELINE_NAME));
  const before =
    options.baseline === false && !options.writeBaseline
      ? undefined
      : project.fileSystem.read(path);
  const { fresh, used, unused } = matchBaseline(
    before ? parseBaseline(path, before) : [],
    findings,
  );
  const gone = unused.filter(wasChecked).length;
  const notes: string[] = [];

  if (!options.writeBaseline) {
    if (used.length > 0) notes.push(`${BASELINE_NAME} excuses ${counted(used.length)}.`);
    if (gone > 0)
      notes.push(
        `${BASELINE_NAME} lists ${counted(gone)} no longer found: --write-baseline shrinks it.`,
      );
    return { findings: fresh, notes };
  }

  const grows = !before || options.allowGrowth;
  const entries = [
    ...used,
    ...unused.filter((entry) => !wasChecked(entry)),
    ...(grows ? fresh.map(entryFor) : []),
  ];
  const change = { path, before, after: Buffer.from(formatBaseline(entries)) };
  notes.push(...writeChanges([change], { roots: [path], unwritten: "It is as it was." }));
  options.onWritten?.(BASELINE_NAME);
  notes.push(
    `${BASELINE_NAME} now lists ${counted(entries.length)}: ${grows ? fresh.length : 0} added, ${gone} removed.`,
  );
  if (!grows && fresh.length > 0) {
    notes.push(
      `A baseline only shrinks, so it leaves out ${counted(fresh.length)}: --allow-growth adds new ones.`,
    );
  }
  return { findings: grows ? [] : fresh, notes };
}
