import { fileURLToPath } from "node:url";
import { type EditKind, Edits } from "./edits.ts";
import type { Pair } from "./inputs.ts";
import { type Command, execute, type Job, node } from "./measure.ts";

const AUTHOR = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];

/** Makes a repository of a folder, in which the hook has passed one commit. */
export class Repository {
  private readonly edits: Edits;
  private readonly lint: Command;
  private turn = 0;

  constructor(
    private readonly cli: string,
    private readonly cwd: string,
  ) {
    this.lint = node(cwd, cli, "lint", "--staged");
    this.git("init", "--quiet");
    this.commit();
    new Edits(cwd).apply("comment", this.turn++);
    this.git("add", ".");
    execute(this.lint);
    this.commit();
    this.edits = new Edits(cwd);
  }

  lintStaged(kind: EditKind): Job {
    const reset = (): void => {
      this.edits.apply(kind, this.turn++);
      this.git("add", "--", ...this.edits.paths);
    };
    return { commands: [this.lint], reset };
  }

  /** A job for each kind of edit, after one report on the trees as they are. */
  reportAgain({ names }: Pair, kinds: readonly EditKind[]): Job[] {
    const report = node(this.cwd, this.cli, "report", ...names);
    this.edits.undo();
    execute(report);
    return kinds.map((kind) => ({
      commands: [report],
      reset: () => this.edits.apply(kind, this.turn++),
    }));
  }

  refresh({ names }: Pair): Job {
    const script = fileURLToPath(new URL("refresh.ts", import.meta.url));
    const argv = [process.execPath, ...process.execArgv, script, ...names];
    return {
      commands: [{ argv, cwd: this.cwd }],
      reset: () => this.edits.undo(),
      timesItself: true,
    };
  }

  private commit(): void {
    this.git("add", ".");
    this.git(...AUTHOR, "commit", "--quiet", "--no-gpg-sign", "--no-verify", "--message", "Work");
  }

  /** A repacking in the background would slow whatever is timed next. */
  private git(...args: string[]): void {
    execute({ argv: ["git", "-c", "gc.auto=0", ...args], cwd: this.cwd });
  }
}
