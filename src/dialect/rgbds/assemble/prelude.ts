import type { Assembler } from "./assembler.ts";
import { Charmap } from "./charmap.ts";
import type { Options } from "./settings.ts";
import type { Sym } from "./symbol.ts";

/** A set of charmaps that can change without changing these. */
function copyOf(charmaps: ReadonlyMap<string, Charmap>): Map<string, Charmap> {
  return new Map(Array.from(charmaps, ([name, charmap]) => [name, new Charmap(charmap)]));
}

/**
 * What the files of `-P` define. They are a large part of all that a project's modules read, so
 * further modules with the same settings start from this, and do not read them again.
 */
export class Prelude {
  private readonly symbols: readonly Sym[];
  private readonly charmaps: ReadonlyMap<string, Charmap>;
  private readonly charmapName: string;
  private readonly options: Options;
  private readonly lastUnique: number;

  private constructor({ symbols, charmaps, charmap, options, paster }: Assembler) {
    this.symbols = symbols.all.filter(({ isPurged }) => !isPurged).map((each) => each.copy());
    this.charmaps = copyOf(charmaps);
    this.charmapName = [...charmaps].find(([, each]) => each === charmap)?.[0] ?? "";
    this.options = options;
    this.lastUnique = paster.lastUnique;
  }

  /** Undefined where the files did more than define: `before` is the workspace's weight without them. */
  static of(assembler: Assembler, before: number): Prelude | undefined {
    const { workspace, sections, charmapStack, optionStack, symbols } = assembler;
    const onlyDefines =
      workspace.weight === before &&
      sections.depth + charmapStack.length + optionStack.length === 0 &&
      symbols.all.every(({ value }) => typeof value === "number");
    return onlyDefines ? new Prelude(assembler) : undefined;
  }

  restore(assembler: Assembler): void {
    assembler.symbols.adopt(this.symbols);
    for (const [name, charmap] of copyOf(this.charmaps)) {
      assembler.charmaps.set(name, charmap);
      if (name === this.charmapName) assembler.charmap = charmap;
    }
    assembler.options = this.options;
    assembler.paster.lastUnique = this.lastUnique;
  }
}
