import { LineError } from "../../../source/diagnostic.ts";
import { type Parameter, parsePattern } from "../syntax/macro.ts";
import { NONE } from "../../../model/program.ts";

import type { BodyLine, Origin } from "./origin.ts";
import type { Unit } from "./unit.ts";

export interface Macro {
  readonly via: string;
  readonly parameters: readonly Parameter[];
  /** Its arguments are the parameters, then `\@` and `\+`. */
  readonly body: readonly BodyLine[];
  readonly usesCounters: boolean;
  calls: number;
}

const BRACKETS = {
  macro: { open: [".macro"], close: [".endm", ".endmacro"] },
  repeat: { open: [".rept", ".rep", ".irp", ".irpc"], close: [".endr"] },
};

/** Gathers the body of a macro or repeat block, up to the directive that closes it. */
export class Block {
  private readonly body: BodyLine[] = [];
  private readonly texts: string[] = [];
  private readonly indices: ReadonlyMap<string, number>;
  private depth = 0;

  constructor(
    private readonly kind: keyof typeof BRACKETS,
    readonly origin: Origin,
    /** What may follow a backslash, in the order of the arguments. */
    names: readonly string[],
    private readonly use: (body: readonly BodyLine[], texts: readonly string[]) => void,
  ) {
    this.indices = new Map(names.map((name, index) => [name, index]));
  }

  /** `word` is the directive that starts the line, if any. False for the closing line. */
  take(text: string, word: string, { expansion, line: row, assembly }: Unit): boolean {
    const { open, close } = BRACKETS[this.kind];

    if (open.includes(word)) this.depth++;
    else if (close.includes(word) && this.depth-- === 0) return false;
    if (text === "") return true;
    assembly.countRetained();
    const { files, lines } = assembly.recorder;

    this.texts.push(text);
    this.body.push({
      pattern: parsePattern(text, this.indices),
      file: expansion?.body.file ?? files[lines.file[row]],
      number: expansion?.body.number ?? lines.number[row],
    });
    return true;
  }

  finish(): void {
    this.use(this.body, this.texts);
  }

  unclosed(): LineError {
    return new LineError(`this block has no ${BRACKETS[this.kind].close[0]}`, NONE);
  }
}
