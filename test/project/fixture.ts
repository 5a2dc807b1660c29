import { Project } from "../../src/project/project.ts";
import { resolveTree } from "../../src/project/version-spec.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";

export const CFG = "MEMORY { ROM: start = $8000, size = $100; }";

export function filesAt(files: Record<string, string | Uint8Array>) {
  return memoryFileSystem(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`/p/${name}`, text])),
  );
}

/** A project in memory, at /p. */
export function projectOf(files: Record<string, string | Uint8Array>, cwd = "/p") {
  return new Project(filesAt(files), cwd);
}

export function resolveIn(project: Project, ...args: string[]) {
  return project.requests(args).map((request) => resolveTree(project.survey, request));
}

export function diagnosticOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof DiffminError) return error.diagnostics[0];
    throw error;
  }
  throw new Error("nothing was refused");
}
