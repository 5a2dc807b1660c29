import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import type { Place } from "../state/context.ts";

/** How an editor is told the line. All but a few take vi's `+line`. */
export function editorArguments(editor: string, { path, line }: Place): string[] {
  const isOneOf = (names: string): boolean =>
    new RegExp(`(^|[\\s/\\\\"'])(${names})(\\.exe|\\.cmd)?($|[\\s"'])`).test(editor);
  if (isOneOf("code|code-insiders|codium|cursor")) return ["--goto", `${path}:${line}`];
  if (isOneOf("subl|zed|hx|helix")) return [`${path}:${line}`];
  return isOneOf("notepad") ? [path] : [`+${line}`, path];
}

/** Waits for the editor to close. Returns what went wrong, if anything. */
export function openInEditor(place: Place, env: NodeJS.ProcessEnv): string | undefined {
  if (!existsSync(place.path)) return "That file is not on disk, so it cannot be edited.";
  const isWindows = process.platform === "win32";
  const editor = env.VISUAL || env.EDITOR || (isWindows ? "notepad" : "vi");
  const words = editorArguments(editor, place);
  // As in git, the variable is a shell command that may have options; the path is never parsed.
  const options = { stdio: "inherit", env } as const;
  const { status } = isWindows
    ? spawnSync([editor, ...words.map((word) => `"${word}"`)].join(" "), {
        ...options,
        shell: true,
      })
    : spawnSync("sh", ["-c", `${editor} "$@"`, editor, ...words], options);
  if (status === 0) return undefined;
  return status === 127
    ? `There is no editor "${editor}". Set $EDITOR.`
    : `The editor "${editor}" failed.`;
}
