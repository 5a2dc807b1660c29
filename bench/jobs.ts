import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Pair } from "./inputs.ts";
import { type Job, node } from "./measure.ts";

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

  /** Fixes a copy of the pair, which stays in `copy`. */
  fix(pair: Pair, copy = join(this.scratch, "fixing")): Job {
    const command = node(copy, this.cli, "report", ...pair.names, "--fix", "--no-cache");
    return { commands: [command], reset: () => replace(copy, pair.folder) };
  }
}

function replace(copy: string, original: string): void {
  rmSync(copy, { recursive: true, force: true });
  cpSync(original, copy, { recursive: true });
}
