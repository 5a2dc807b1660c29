import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openProject } from "../../commands/open.ts";
import { type LiveOptions, openReport } from "../../commands/live-report.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { diskFileSystem } from "../../source/file-system.ts";
import type { Workspace } from "./session.ts";

export interface WorkspaceRequest {
  readonly operands: readonly [old: string, new: string];
  readonly options: Omit<LiveOptions, "onProgress" | "onNotice">;
}

export function diskWorkspace({ operands, options }: WorkspaceRequest): Workspace {
  const files = new Set<string>();
  const notices: string[] = [];
  let roots: string[] = [];

  /** The file that an error lies in is the one most worth watching. */
  const noteFilesOf = (error: unknown): void => {
    if (!(error instanceof DiffminError)) return;
    for (const { location } of error.diagnostics) if (location) files.add(location.file);
  };

  return {
    compare(onProgress) {
      try {
        const onNotice = (sentence: string): void => void notices.push(sentence);
        const comparison = openReport(...operands, { ...options, onProgress, onNotice });
        for (const path of comparison.watched) files.add(path);
        return comparison;
      } catch (error) {
        noteFilesOf(error);
        throw error;
      }
    },

    takeNotices: () => notices.splice(0),

    watched() {
      try {
        const project = openProject(options);
        if (project.config) files.add(project.config.json.file.path);
        const trees = operands.filter((operand) => !project.isDump(operand));
        for (const operand of operands)
          if (!trees.includes(operand)) files.add(project.resolve(operand));
        roots = project.requests(trees).map(({ folder }) => folder);
      } catch (error) {
        noteFilesOf(error);
        if (files.size + roots.length === 0) throw error;
      }
      const onDisk = roots.filter((root) => diskFileSystem.list(root));
      return { folders: onDisk.flatMap(foldersFrom), files: [...files] };
    },
  };
}

function foldersFrom(folder: string): string[] {
  const inner = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules",
  );
  return [folder, ...inner.flatMap(({ name }) => foldersFrom(join(folder, name)))];
}
