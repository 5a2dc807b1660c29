/** A command line, sorted into options and operands. */
export class Arguments {
  readonly operands: string[] = [];
  private readonly options: [name: string, value: string][] = [];

  /** `valued` are the options that take a value: attached, after `=`, or as the next word. */
  constructor(words: readonly string[], valued: string) {
    const names = valued.split(" ").sort((a, b) => b.length - a.length);
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      const name = names.find((each) => word.startsWith(each.length > 2 ? `${each}=` : each));
      if (names.includes(word)) this.options.push([word, words[++index] ?? ""]);
      else if (name) this.options.push([name, word.slice(name.length).replace(/^=/, "")]);
      else if (word.startsWith("-") && word !== "-") this.options.push([word, ""]);
      else this.operands.push(word);
    }
  }

  all(...names: string[]): string[] {
    return this.options.filter(([name]) => names.includes(name)).map(([, value]) => value);
  }

  last(...names: string[]): string | undefined {
    return this.all(...names).at(-1);
  }

  /** Which of the options is given last. */
  lastGiven(...names: string[]): string | undefined {
    return this.options.findLast(([name]) => names.includes(name))?.[0];
  }

  /** Those of the options that are given. */
  given(...names: string[]): string[] {
    return names.filter((name) => this.last(name) !== undefined);
  }

  /** The values of these options as NAME or NAME=VALUE. */
  defines(...names: string[]): Record<string, string | true> {
    const pairs = this.all(...names).map((text): [string, string | true] => {
      const [name, ...value] = text.split("=");
      return [name, value.length > 0 ? value.join("=") : true];
    });
    return Object.fromEntries(pairs);
  }
}

export function withExtension(path: string, extension: string): string {
  return path.replace(/\.[^./]*$/, "") + extension;
}
