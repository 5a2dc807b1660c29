import { appendFileSync, cpSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Pair } from "./inputs.ts";
import { type Command, execute, type Job, node } from "./measure.ts";

/** What is timed. Nothing here writes into a pair: outputs and copies go to `scratch`. */
export class Jobs {
  constructor(
    private readonly cli: string,
    private readonly scratch: string,
  ) {}

  emptyNode(): Job {
    return { commands: [node(this.scratch, "-e", "0")] };
  }

  llvmMc(twin: string): Job {
    const argv = ["llvm-mc", "-triple=msp430", "-filetype=obj", twin, "-o", "twin.o"];
    return { commands: [{ argv, cwd: this.scratch }] };
  }

  ca65AndLd65({ folder, names }: Pair): Job {
    const cwd = join(folder, names[1]);
    const [object, image] = [join(this.scratch, "main.o"), join(this.scratch, "ld65.bin")];
    return {
      commands: [
        { argv: ["ca65", "main.s", "-o", object], cwd },
        { argv: ["ld65", "-C", "rom.cfg", object, "-o", image], cwd },
      ],
    };
  }

  build({ folder, names }: Pair): Job {
    const image = join(this.scratch, "image.bin");
    return { commands: [node(folder, this.cli, "build", names[1], "-o", image)] };
  }

  report({ folder, names }: Pair): Job {
    return { commands: [node(folder, this.cli, "report", ...names, "--no-cache")] };
  }

  fix(pair: Pair): Job {
    const copy = join(this.scratch, "fixing");
    return { commands: [this.fixCommand(copy, pair)], reset: () => replace(copy, pair.folder) };
  }

  /** Fixes and commits a copy. Each run then finds one more line staged in its largest file. */
  lintStaged(pair: Pair): Job {
    const cwd = join(this.scratch, "repository");
    const git = (...args: string[]): string => execute({ argv: ["git", ...args], cwd });
    replace(cwd, pair.folder);
    execute(this.fixCommand(cwd, pair));
    git("init", "--quiet");
    git("add", ".");
    const author = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];
    git(...author, "commit", "--quiet", "--no-gpg-sign", "--message", "Fixed trees");

    const file = largestSource(join(cwd, pair.names[1]));
    const reset = (): void => {
      appendFileSync(file, "; One more comment.\n");
      git("add", file);
    };
    // Status 1 is a finding: the other tree lacks the comment.
    const lint = { ...node(cwd, this.cli, "lint", "--staged"), statuses: [0, 1] };
    reset();
    execute(lint);
    return { commands: [lint], reset };
  }

  private fixCommand(cwd: string, { names }: Pair): Command {
    return node(cwd, this.cli, "report", ...names, "--fix", "--no-cache");
  }
}

function replace(copy: string, original: string): void {
  rmSync(copy, { recursive: true, force: true });
  cpSync(original, copy, { recursive: true });
}

function largestSource(tree: string): string {
  return readdirSync(tree, { recursive: true, encoding: "utf8" })
    .filter((path) => /\.(s|asm)$/i.test(path))
    .map((path) => join(tree, path))
    .reduce((a, b) => (statSync(b).size > statSync(a).size ? b : a));
}
