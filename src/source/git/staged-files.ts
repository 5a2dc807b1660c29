import { DiffminError } from "../diagnostic.ts";
import type { TrackedFile } from "./checkout.ts";
import { blobId, gitRecords, splitRecord } from "./run.ts";

/** The files that a commit of the index would hold, by name. */
export function stagedFiles(top: string): Map<string, TrackedFile> {
  const files = new Map<string, TrackedFile>();
  for (const record of gitRecords(top, ["ls-files", "-z", "--stage"])) {
    const [[mode, id, stage], name] = splitRecord(record);
    if (stage !== "0") {
      throw new DiffminError({
        message: `${name} has an unresolved merge conflict`,
        hint: "Resolve it and stage the file.",
      });
    }
    files.set(name, { mode, id });
  }
  for (const name of merelyIntended(top, files)) files.delete(name);
  return files;
}

/** `git add -N` lists a file as empty, and a commit leaves it out. */
function merelyIntended(top: string, files: ReadonlyMap<string, TrackedFile>): string[] {
  const sample = [...files.values()].at(0);
  const emptyId = sample && blobId(new Uint8Array(), sample.id);
  const empty = [...files].filter(([, { id }]) => id === emptyId).map(([name]) => name);
  if (empty.length === 0) return [];
  const [listed, committed] = ["visible", "invisible"].map((shown) => {
    const flags = ["--cached", "--name-status", "--no-renames", `--ita-${shown}-in-index`, "-z"];
    const fields = gitRecords(top, ["diff", ...flags]);
    return new Map(fields.flatMap((name, at) => (at % 2 === 1 ? [[name, fields[at - 1]]] : [])));
  });
  return empty.filter((name) => listed.get(name) !== committed.get(name));
}
