import type { Random } from "../support/generate/random.ts";
import type { Input } from "./readers.ts";

const TOKEN = /\.?\w+|"[^"\n]*"| +|[^]/g;
const LINE = /[^\n]*\n|[^\n]+/g;
const CHARACTER = /[^]/g;
const MAX_LENGTH = 16_384;

/** Numbers at the edges of the usual widths, and names that every JavaScript object has. */
const AWKWARD = [
  ...[0n, 7n, 8n, 15n, 16n, 24n, 31n, 32n, 53n, 63n, 64n]
    .flatMap((bits) => [2n ** bits - 1n, 2n ** bits])
    .flatMap((number) => [`${number}`, `-${number}`]),
  ...["constructor", "__proto__", "toString", "\0", "\r", "\xff\xfe", '""'],
];

/** Changes files by tokens, lines and characters, with material from the seeds. */
export class Mutator {
  private readonly tokens: string[];
  private readonly lines: string[];

  constructor(
    private readonly random: Random,
    seeds: readonly Input[],
    private readonly mayChange: RegExp,
    words: readonly string[] = [],
  ) {
    const texts = seeds.flatMap(({ files }) => this.namesIn(files).map((name) => files[name]));
    const distinct = (unit: RegExp) => new Set(texts.flatMap((text) => text.match(unit) ?? []));
    this.tokens = [...distinct(TOKEN), ...words];
    this.lines = [...distinct(LINE)];
  }

  mutate({ files, settings }: Input): Input {
    const name = this.random.pick(this.namesIn(files));
    let text = files[name];
    do text = this.change(text).slice(0, MAX_LENGTH);
    while (this.random.chance(0.5));
    return { files: { ...files, [name]: text }, settings };
  }

  private namesIn(files: Input["files"]) {
    return Object.keys(files).filter((name) => this.mayChange.test(name));
  }

  private change(text: string) {
    const { random } = this;
    const unit = random.pick([TOKEN, TOKEN, TOKEN, LINE, LINE, CHARACTER]);
    const pieces = text.match(unit) ?? [];
    const at = random.below(pieces.length + 1);
    const run = (from: number) => pieces.slice(from, from + random.between(1, 4)).join("");
    const choices = [
      () => "",
      () => run(random.below(pieces.length)),
      () => random.pick(unit === LINE ? this.lines : this.tokens),
      () => random.pick(unit === LINE ? this.lines : this.tokens),
      () => (unit === TOKEN ? random.pick(AWKWARD) : String.fromCharCode(random.below(256))),
    ];
    // Long repeats find deep recursion, and patterns that backtrack.
    const inserted = random.chance(0.01)
      ? run(at).repeat(2 ** random.between(1, 12))
      : random.pick(choices)();
    return pieces.toSpliced(at, random.below(3), inserted).join("");
  }
}
