import { formsOf } from "../../../cpu/sm83/instruction-set.ts";
import { keywordOf } from "../syntax/keywords.ts";
import type { Sym } from "./symbol.ts";

/** A name. There is one object for each spelling, so what it means needs no look-up. */
export class Word {
  readonly keyword: string | undefined;
  /** Of a mnemonic. */
  readonly forms: ReturnType<typeof formsOf>;
  readonly isLocal: boolean;
  /** What it names in the module that is being read. */
  symbol: Sym | undefined = undefined;
  /** What some module exports by this name. */
  exported: Sym | undefined = undefined;
  /** The first of the program's symbols that has this name. */
  first: Sym | undefined = undefined;

  constructor(
    readonly text: string,
    readonly hash: number,
    /** The next one in its bucket. */
    public next: Word | undefined,
  ) {
    this.keyword = text.length <= LONGEST_KEYWORD ? keywordOf(text) : undefined;
    this.forms = this.keyword === undefined ? undefined : formsOf(this.keyword);
    this.isLocal = text.includes(".");
  }
}

const LONGEST_KEYWORD = "static_assert".length;

export const mix = (hash: number, code: number): number => (Math.imul(hash, 31) + code) | 0;

/** Finds the word for a stretch of text without copying it. */
export class Words {
  private buckets = new Array<Word | undefined>(1 << 10).fill(undefined);
  private count = 0;

  of(text: string): Word {
    let hash = 0;
    for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
    return this.at(text, 0, text.length, hash);
  }

  at(text: string, start: number, end: number, hash: number): Word {
    const bucket = hash & (this.buckets.length - 1);
    const first = this.buckets[bucket];
    for (let word = first; word; word = word.next) {
      if (word.hash !== hash || word.text.length !== end - start) continue;
      let at = start;
      while (at < end && text.charCodeAt(at) === word.text.charCodeAt(at - start)) at++;
      if (at === end) return word;
    }
    const word = (this.buckets[bucket] = new Word(text.slice(start, end), hash, first));
    if (++this.count > this.buckets.length / 2) this.grow();
    return word;
  }

  private grow(): void {
    const old = this.buckets;
    const buckets = (this.buckets = new Array<Word | undefined>(8 * old.length).fill(undefined));
    for (let word of old) {
      while (word) {
        const { next, hash } = word;
        word.next = buckets[hash & (buckets.length - 1)];
        buckets[hash & (buckets.length - 1)] = word;
        word = next;
      }
    }
  }
}
