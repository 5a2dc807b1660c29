import { chmodSync, lstatSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { relativeName } from "../project/discover.ts";
import { shellWords } from "../report/formats/next-steps.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { fromDisplay } from "../source/display.ts";
import { diskFileSystem } from "../source/file-system.ts";
import { gitPath, repositoryTop } from "../source/git.ts";
import { writeChanges } from "../source/write.ts";
import { requireOwnHook } from "./hook-owner.ts";
import { openProject } from "./open.ts";
import type { TreeOptions } from "./options.ts";
import { asOperand } from "./staged/remedy.ts";

export interface HookOptions extends TreeOptions {
  /** The Node binary and the script to prefer to a `diffmin` on the PATH, while they exist. */
  readonly launcher?: readonly [node: string, script: string];
}

export interface HookResult {
  readonly path: string;
  /** "joined" and "wrapped" keep a hook that was there: in the same script, or called from a new one. */
  readonly outcome: "created" | "joined" | "wrapped" | "updated" | "removed" | "absent";
}

const BEGIN = "# diffmin begins: `diffmin hook uninstall` removes these lines";
const END = "# diffmin ends";
const BLOCK = /^# diffmin begins.*\n[^]*?^# diffmin ends\n/m;
const SHELL_SHEBANG = /^#!.*\b(?:ba|da|k|z|a)?sh\b[^\r\n]*\n/;
const KEPT_SUFFIX = ".before-diffmin";
const NEW_HOOK = "#!/bin/sh\n";
const WRAPPER = `${NEW_HOOK}if [ -x "$0${KEPT_SUFFIX}" ]; then exec "$0${KEPT_SUFFIX}" "$@"; fi\n`;

function locateHook(options: TreeOptions): { top: string; path: string } {
  const top = repositoryTop(resolve(options.cwd ?? "."));
  return { top, path: join(gitPath(top, "hooks"), "pre-commit") };
}

/** Git runs hooks at the top of the working tree, so a configuration below it must be named. */
function configToName(top: string, options: HookOptions): string | undefined {
  const file = openProject(options).config?.json.file.path;
  const config = file === undefined ? undefined : relativeName(top, file);
  const isFound = config === undefined || /^(\.\.\/)*diffmin\.json$/.test(config);
  return isFound ? undefined : asOperand(config);
}

function argumentsFor(config: string | undefined): string {
  return shellWords("lint", "--staged", ...(config === undefined ? [] : ["--config", config]));
}

function blockFor(config: string | undefined, options: HookOptions): string {
  const args = argumentsFor(config);
  const lines = [BEGIN, "("];
  if (config !== undefined) {
    // Another branch may lack the project.
    const notice = shellWords(`diffmin: nothing was checked, as there is no ${config}`);
    lines.push(`  [ -f ${shellWords(config)} ] || { printf '%s\\n' ${notice} >&2; exit 0; }`);
  }
  if (options.launcher) {
    const [node, script] = options.launcher.map((path) => shellWords(path));
    lines.push(`  if [ -x ${node} ] && [ -f ${script} ]; then exec ${node} ${script} ${args}; fi`);
  }
  lines.push(`  exec diffmin ${args}`, ") || exit $?", END);
  return fromDisplay(`${lines.join("\n")}\n`);
}

/** Replaces the script in one step, so that no commit ever runs half of it. */
function writeScript(path: string, text: string, mode: number): void {
  const change = { path, before: diskFileSystem.read(path), after: Buffer.from(text, "latin1") };
  writeChanges([change], { roots: [path] });
  chmodSync(path, mode);
}

/** Makes git run `lint --staged` before each commit, and then any hook that was already there. */
export function installHook(options: HookOptions = {}): HookResult {
  const { top, path } = locateHook(options);
  const config = configToName(top, options);
  const block = blockFor(config, options);
  const withBlock = (script: string): string => script.replace("\n", () => `\n${block}`);
  const status = lstatSync(path, { throwIfNoEntry: false });
  const script = status?.isFile() ? readFileSync(path, "latin1") : "";
  requireOwnHook(top, path, script, `diffmin ${argumentsFor(config)}`);
  if (!status) {
    writeScript(path, withBlock(NEW_HOOK), 0o755);
    return { path, outcome: "created" };
  }

  if (BLOCK.test(script)) {
    writeScript(
      path,
      script.replace(BLOCK, () => block),
      status.mode | 0o100,
    );
    return { path, outcome: "updated" };
  }
  // Hook managers' scripts go by their own name and folder, so a shell script stays where it is.
  const isActive = process.platform === "win32" || (status.mode & 0o100) !== 0;
  if (isActive && SHELL_SHEBANG.test(script)) {
    writeScript(path, withBlock(script), status.mode);
    return { path, outcome: "joined" };
  }
  if (lstatSync(path + KEPT_SUFFIX, { throwIfNoEntry: false })) {
    throw new DiffminError({
      message: `cannot set the hook aside: ${path}${KEPT_SUFFIX} is already there`,
      hint: "Remove or rename the one that you no longer need.",
    });
  }
  renameSync(path, path + KEPT_SUFFIX);
  try {
    writeScript(path, withBlock(WRAPPER), 0o755);
  } catch (error) {
    renameSync(path + KEPT_SUFFIX, path);
    throw error;
  }
  return { path, outcome: "wrapped" };
}

/** Takes out what `installHook` put in, and nothing else. */
export function uninstallHook(options: TreeOptions = {}): HookResult {
  const { path } = locateHook(options);
  const status = lstatSync(path, { throwIfNoEntry: false });
  const script = status?.isFile() ? readFileSync(path, "latin1") : "";
  if (!status || !BLOCK.test(script)) return { path, outcome: "absent" };

  const rest = script.replace(BLOCK, "");
  const hasKept = lstatSync(path + KEPT_SUFFIX, { throwIfNoEntry: false }) !== undefined;
  if (rest === WRAPPER && hasKept) renameSync(path + KEPT_SUFFIX, path);
  else if (rest === WRAPPER || rest === NEW_HOOK) rmSync(path);
  else writeScript(path, rest, status.mode);
  return { path, outcome: "removed" };
}
