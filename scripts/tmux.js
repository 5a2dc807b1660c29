import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MILLISECONDS = 60_000;

/** A shell in a real terminal, on a tmux server of its own. */
export function openTerminal({ cwd, columns, rows }) {
  const folder = mkdtempSync(join(tmpdir(), "diffmin-tmux-"));
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(folder, "socket"), ...args], {
      encoding: "utf8",
    });
  const shell = ["env", "-i", `PATH=${process.env.PATH}`, "TERM=xterm-256color", "PS1=$ ", "sh"];
  tmux("new-session", "-d", "-c", cwd, "-x", String(columns), "-y", String(rows), ...shell);

  const capture = (...flags) => tmux("capture-pane", "-p", ...flags);
  return {
    tmux,
    capture,
    /** Keys by tmux's names, such as "j", "Enter" and "C-c". */
    press: (...keys) => tmux("send-keys", ...keys),
    run: (command) => tmux("send-keys", "-l", `${command}\r`),
    /** Waits for the screen to match, and returns it. */
    async see(pattern) {
      for (
        const deadline = Date.now() + PATIENCE_MILLISECONDS;
        Date.now() < deadline;
        await sleep(50)
      ) {
        const screen = capture();
        if (pattern.test(screen)) return screen;
      }
      throw new Error(`${pattern} never appeared:\n${capture()}`);
    },
    close() {
      tmux("kill-server");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
