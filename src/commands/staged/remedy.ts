import { join, relative } from "node:path";
import type { VersionSpec } from "../../build/version.ts";
import { relativeName } from "../../project/discover.ts";
import type { Finding } from "../../report/model.ts";
import { isWithin } from "../../source/paths.ts";
import type { Inspection } from "../inspection.ts";
import { shellCommand } from "../shell.ts";

/** The same file in each of the trees. */
function twinsOf(path: string, owner: VersionSpec, { named, sources }: Inspection): string[] {
  const twinIn = ({ root, entries }: VersionSpec): string =>
    path === owner.entries[0] ? entries[0] : join(root, relative(owner.root, path));
  return named.map(twinIn).filter((twin) => sources.bytes(twin));
}

/** The command that fixes these findings and leaves the other files alone; none if they have no fix. */
export function remedyFor(
  findings: readonly Finding[],
  isDrift: (finding: Finding) => boolean,
  inspection: Inspection,
  changed: ReadonlySet<string>,
  configPath: string | undefined,
): string | undefined {
  const { named, project, lead } = inspection;
  const files = new Set<string>();
  const editedTrees = new Set<string>();
  const fixable = findings.filter((finding) => finding.fix !== "none");
  for (const finding of fixable) {
    const owner = named.find(({ name }) => name === finding.tree) ?? named[0];
    for (const twin of twinsOf(join(owner.root, finding.file), owner, inspection)) {
      files.add(twin);
      const editor = named.find(({ root }) => isWithin(root, twin));
      if (editor && isDrift(finding) && changed.has(twin)) editedTrees.add(editor.name);
    }
  }
  if (files.size === 0) return undefined;

  // With the usual lead, the fix for a drift would undo the edit instead of passing it on.
  const [edited] = editedTrees;
  return shellCommand([
    ...["diffmin", "lint", "--fix"],
    ...(fixable.some(({ fix }) => fix === "unsafe") ? ["--unsafe-fixes"] : []),
    ...(configPath === undefined ? [] : ["--config", configPath]),
    ...(editedTrees.size > 0 && !editedTrees.has(lead) ? ["--lead", edited] : []),
    ...[...new Set(fixable.map(({ rule }) => rule))].flatMap((rule) => ["--rule", rule]),
    ...[...files].map((file) => relativeName(project.cwd, file)),
  ]);
}
