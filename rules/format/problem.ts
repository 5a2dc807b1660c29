import {
  type Edit,
  type Fix,
  type Problem,
  replaceText,
  RESTYLES,
  type SourceFile,
  type Tree,
} from "../../src/rule-api.ts";
import { type Correction, correctionsOf } from "./corrections.ts";
import type { Deviation, DeviationFinder } from "./deviations.ts";

/** A class, since a tree can have a hundred thousand. */
export class FormatProblem implements Problem<"deviates">, Fix {
  readonly message = "deviates";
  readonly claim = RESTYLES;
  readonly divisible = true;

  constructor(
    readonly tree: Tree,
    readonly file: SourceFile,
    private readonly deviation: Deviation,
    private readonly finder: DeviationFinder,
  ) {}

  get at(): number {
    return this.deviation.at;
  }

  get fix(): Fix {
    return this;
  }

  values(): { corrections: string } {
    return { corrections: [...new Set(this.corrections().map(describe))].join("; ") };
  }

  edits(): Edit[] {
    const { file, deviation } = this;
    const lineStart = file.lineStarts[deviation.line - 1];
    return this.corrections().map(({ start, end, text }) =>
      replaceText(file, lineStart + start, lineStart + end, text),
    );
  }

  private corrections(): Correction[] {
    const { file, deviation, finder } = this;
    return correctionsOf(file, deviation.line, deviation.nesting, finder.format, finder.language);
  }
}

function describe({ aspect, text }: Correction): string {
  const space = text === "\t" ? "a tab" : text === " " ? "one space" : `${text.length} spaces`;
  const letters = text === text.toLowerCase() ? "lower case" : "upper case";
  switch (aspect) {
    case "indent":
      return `indent with ${space}`;
    case "gap":
      return `put ${space} before the operands`;
    case "comma":
      return text === "," ? "put no space around a comma" : "put one space after a comma";
    case "mnemonicCase":
      return `write the mnemonic in ${letters}`;
    case "hexCase":
      return `write hex digits in ${letters}`;
  }
}
