import fs from "node:fs";
import { dirname, resolve } from "node:path";
import { DiffminError } from "./diagnostic.ts";
import { resolveLinks } from "./paths.ts";
import { failureReason, unlessAbsent } from "./system-error.ts";
import { writeChanges } from "./write.ts";
import { obstacleTo } from "./write/plan.ts";

/** A result of a command, as opposed to a file of the project. Its path is absolute. */
export interface Output {
  readonly path: string;
  readonly content: Uint8Array | string;
}

/** The names of open descriptors. The shell may hold a regular file open behind one. */
const DESCRIPTOR = /^\/(?:dev\/(?:std(?:out|err)$|fd\/)|proc\/[^/]+\/fd\/)/;

function cannotWrite(path: string, reason: string, hint?: string): DiffminError {
  return new DiffminError({ message: `cannot write ${path}: ${reason}`, hint });
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw cannotWrite(path, failureReason(error));
  }
}

/** A device or a pipe, which takes content and must not be replaced. */
function isStream(path: string): boolean {
  const status = unlessAbsent(() => fs.statSync(path));
  return DESCRIPTOR.test(path) || (status !== undefined && !status.isFile());
}

/** The file that a path leads to, also through a link whose target is yet to be made. */
function destination(path: string): string {
  const real = resolveLinks(path);
  const isLink = unlessAbsent(() => fs.lstatSync(real))?.isSymbolicLink();
  return isLink ? destination(resolve(dirname(real), fs.readlinkSync(real))) : real;
}

/** Refuses an output that could not be written, so that a command need not do its work first. */
export function requireWritable(path: string): void {
  attempt(path, () => {
    if (unlessAbsent(() => fs.statSync(path))?.isDirectory())
      throw cannotWrite(path, "it is a folder", "Name a file.");
    if (isStream(path)) return;
    const file = destination(path);
    if (!fs.existsSync(dirname(file)))
      throw cannotWrite(path, `there is no folder ${dirname(file)}`, "Make that folder first.");
    const obstacle = obstacleTo(file);
    if (obstacle) throw cannotWrite(path, obstacle.reason, obstacle.remedy);
  });
}

/** Writes all of the files or none, as a fix is written, and gives any notices for the user. */
export function writeOutputs(outputs: readonly Output[]): string[] {
  for (const { path } of outputs) requireWritable(path);
  const streams = outputs.filter(({ path }) => isStream(path));
  const changes = outputs
    .filter((output) => !streams.includes(output))
    .map(({ path, content }) => ({
      path: destination(path),
      before: attempt(path, () => unlessAbsent(() => fs.readFileSync(path))),
      after: Buffer.from(content),
    }));
  const roots = changes.map(({ path }) => path);
  const twice = roots.find((path, index) => roots.indexOf(path) < index);
  if (twice !== undefined)
    throw cannotWrite(twice, "it is named for two outputs", "Give each a file of its own.");

  // What goes to a stream cannot be taken back, so the files wait for it.
  for (const { path, content } of streams) attempt(path, () => fs.appendFileSync(path, content));
  return writeChanges(changes, { roots, renews: true, unwritten: "No output file was changed." });
}
