import { toDisplay } from "../../../source/display.ts";
import { Fault } from "./fault.ts";

/** One character of UTF-8, or a byte that begins none. */
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;

export const charactersOf = (text: string): string[] => text.match(CHARACTER) ?? [];

/** A node of a trie. */
interface Entry {
  values: readonly number[] | undefined;
  readonly longer: (Entry | undefined)[];
}

/** What the characters of strings, or runs of them, become in the image. */
export class Charmap {
  private readonly root: Entry = { values: undefined, longer: [] };
  private readonly entries = new Map<string, readonly number[]>();

  constructor(base?: Charmap) {
    for (const [text, values] of base?.entries ?? []) this.add(text, values);
  }

  add(text: string, values: readonly number[]): void {
    if (text === "") throw new Fault("an empty string cannot be mapped");
    let entry = this.root;
    for (let at = 0; at < text.length; at++)
      entry = entry.longer[text.charCodeAt(at)] ??= { values: undefined, longer: [] };
    this.entries.set(text, (entry.values = values));
  }

  get(text: string): readonly number[] | undefined {
    return this.entries.get(text);
  }

  /** The only text that has these values. Throws Fault. */
  reverse(values: readonly number[]): string {
    const found = [...this.entries].filter(([, each]) => each.join() === values.join());
    if (found.length === 1) return found[0][0];
    throw new Fault(`${found.length} entries of the charmap have the values ${values.join(", ")}`);
  }

  /** The text cut into the longest entries, and the characters that have none. */
  split(text: string): string[] {
    const parts: string[] = [];
    for (let at = 0; at < text.length;) parts.push(text.slice(at, (at = this.step(text, at))));
    return parts;
  }

  convert(text: string): number[] {
    const values: number[] = [];
    for (let at = 0; at < text.length;) at = this.step(text, at, values);
    return values;
  }

  /** The value of a text that stands for one number. Throws Fault. */
  single(text: string): number {
    const values = this.convert(text);
    if (values.length === 1) return values[0];
    throw new Fault(`"${toDisplay(text)}" gives ${values.length} values, where one is needed`);
  }

  private step(text: string, start: number, values?: number[]): number {
    let found: readonly number[] | undefined;
    let end = start + 1;
    let entry: Entry | undefined = this.root;
    for (let at = start; at < text.length && (entry = entry.longer[text.charCodeAt(at++)]);) {
      if (!entry.values) continue;
      found = entry.values;
      end = at;
    }
    if (!found && text.charCodeAt(start) >= 0x80)
      end = start + charactersOf(text.slice(start, start + 4))[0].length;
    if (values && found) for (const value of found) values.push(value);
    else if (values) for (let at = start; at < end; at++) values.push(text.charCodeAt(at));
    return end;
  }
}
