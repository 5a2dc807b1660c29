import { lineText } from "../../model/lookup.ts";
import { Kind, type Program } from "../../model/program.ts";
import { append, cached } from "../../source/collections.ts";
import type { Span } from "../../source/source-file.ts";
import { numberLike, slice, tokensOf, withSpan, wordOf } from "../lines.ts";
import type { Survey } from "../survey/survey.ts";
import { majorityOf } from "../survey/uses.ts";

/** Characters that a character set mostly keeps in one run. The quote and the backslash are left out. */
const CLASSES = [/[a-z]/, /[A-Z]/, /\d/, /[ !#-/:-@]/, /[[\]-`{-~]/];
const PRINTABLE = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));

/** A line with one string, and how its bytes come about. */
interface Pattern {
  /** The characters between the quotes. */
  readonly span: Span;
  readonly characters: string;
  /** The bytes before, of and after the characters. */
  readonly prefix: Uint8Array;
  readonly body: Uint8Array;
  readonly suffix: Uint8Array;
}

export interface Reading {
  readonly text: string;
  readonly size: number;
  readonly characters: number;
}

/** Writes new text in the words of a line that has other text: with its macro, character set and terminator. */
export class Texts {
  private readonly patterns = new Map<number, Pattern | false>();
  private readonly alphabets = new Map<string, Map<number, string>>();
  private linesByWord: Map<string, number[]> | undefined;
  private readonly program: Program;

  constructor(private readonly survey: Survey) {
    this.program = survey.program;
  }

  isText(line: number): boolean {
    return this.patternOf(line) !== undefined;
  }

  /** Whether the tree's strings are their own bytes, as far as they show. */
  get arePlain(): boolean {
    const { syntax } = this.program;
    const { word } = syntax.string(Buffer.from("A"));
    const alphabet = syntax.mapsCharacters ? this.alphabetOf(word) : new Map<number, string>();
    return (
      alphabet.size === 0 || [..."Aa"].every((each) => alphabet.get(each.charCodeAt(0)) === each)
    );
  }

  /** The line as it would give the dump's bytes from `start` on, which end at `limit` at the latest. */
  read(line: number, start: number, limit: number): Reading | undefined {
    const pattern = this.patternOf(line);
    return (
      (pattern && this.readAs(pattern, line, start, limit)) ?? this.readPlain(line, start, limit)
    );
  }

  private readAs(
    pattern: Pattern,
    line: number,
    start: number,
    limit: number,
  ): Reading | undefined {
    const { prefix, body, suffix, span } = pattern;
    const { image } = this.survey.dump;
    const alphabet = this.alphabetOf(wordOf(this.program, line));
    const holds = (bytes: Uint8Array, at: number): boolean =>
      at + bytes.length <= limit && bytes.every((byte, index) => byte === image[at + index]);
    const text = lineText(this.program, line);
    const isMacro = this.program.lines.kind[line] === Kind.MacroCall;
    const { operands } = this.program.syntax.splitLine(text);
    const count = isMacro ? undefined : operands[0];
    const isCounted =
      prefix.length === 1 &&
      prefix[0] === body.length &&
      (!count || this.program.syntax.numberValue(slice(text, count)) !== undefined);
    if (!isCounted && !holds(prefix, start)) return undefined;
    // A text may end in a character with its top bit inverted: by a macro, or as a value of its own.
    const ownLast =
      suffix.length === 1 ? /'(.)'/.exec(text.slice(span.end, operands.at(-1)?.end)) : null;
    const [lastByte, lastCharacter] = ownLast
      ? [suffix[0], ownLast[1]]
      : [body[body.length - 1], pattern.characters.at(-1)];
    const endsMarked = alphabet.get(lastByte ^ 0x80) === lastCharacter;
    const ending = endsMarked && ownLast ? new Uint8Array() : suffix;

    const first = start + prefix.length;
    const end = isCounted ? Math.min(limit, first + image[start]) : limit;
    let characters = "";
    for (let at = first; at < end; at++) {
      if (ending.length > 0 && at > first && holds(ending, at)) break;
      const last = endsMarked ? alphabet.get(image[at] ^ 0x80) : undefined;
      const character = last ?? alphabet.get(image[at]);
      characters += character ?? "";
      if (last !== undefined || character === undefined) break;
    }
    if (characters === "" || !holds(ending, first + characters.length)) return undefined;

    let revised = withSpan(text, span, characters);
    if (endsMarked && ownLast) {
      const at = span.end + ownLast.index + 1;
      revised = withSpan(
        withSpan(text, { start: at, end: at + 1 }, characters.slice(-1)),
        span,
        characters.slice(0, -1),
      );
    }
    if (isCounted && count)
      revised = withSpan(
        revised,
        count,
        numberLike(slice(text, count), characters.length, this.program),
      );
    return {
      text: revised,
      size: prefix.length + characters.length + ending.length,
      characters: characters.length,
    };
  }

  /** For a string with escapes, which the language itself knows how to write. */
  private readPlain(line: number, start: number, limit: number): Reading | undefined {
    const { syntax, image, lines } = this.program;
    const own = image.subarray(
      lines.offset[line],
      lines.offset[line] + this.survey.statedSize(line),
    );
    if (own.at(-1) !== 0 || !this.mayBeText(line)) return undefined;
    const dump = this.survey.dump.image.subarray(start, limit);
    const size = dump.indexOf(0) + 1;
    const [was, is] = [syntax.string(own), syntax.string(dump.subarray(0, size))];
    const text = lineText(this.program, line);
    const isAlike = was.word === is.word && was.operands.length + is.operands.length === 2;
    if (size < 2 || !isAlike || !text.includes(was.operands[0])) return undefined;
    const characters = dump.subarray(0, size).filter((byte) => byte >= 32 && byte < 127).length;
    if (2 * characters < size) return undefined;
    return { text: text.replace(was.operands[0], () => is.operands[0]), size, characters };
  }

  private mayBeText(line: number): boolean {
    const { kind, size } = this.program.lines;
    return size[line] > 0 && (kind[line] === Kind.String || kind[line] === Kind.MacroCall);
  }

  private patternOf(line: number): Pattern | undefined {
    if (!this.mayBeText(line)) return undefined;
    return cached(this.patterns, line, () => this.findPattern(line) ?? false) || undefined;
  }

  private findPattern(line: number): Pattern | undefined {
    const { syntax, image, lines } = this.program;
    const text = lineText(this.program, line);
    const strings = text.includes('"')
      ? tokensOf(syntax, text).filter((token) => token.text[0] === '"')
      : [];
    if (strings.length !== 1) return undefined;
    const span = { start: strings[0].start + 1, end: strings[0].end - 1 };
    const characters = slice(text, span);
    const bytes = image.subarray(
      lines.offset[line],
      lines.offset[line] + this.survey.statedSize(line),
    );
    const spare = bytes.length - characters.length;
    if (characters === "" || characters.includes("\\") || spare < 0) return undefined;

    // In the right place, neighbouring letters lie as far apart as their bytes.
    const agreement = (skip: number): number =>
      [...characters].filter(
        (each, at) =>
          at > 0 &&
          bytes[skip + at] - bytes[skip + at - 1] ===
            each.charCodeAt(0) - characters.charCodeAt(at - 1),
      ).length;
    const scores = Array.from({ length: Math.min(spare, 8) + 1 }, (_, skip) => agreement(skip));
    const before = syntax.splitLine(text).operands.findIndex(({ end }) => end > span.start);
    const skip =
      lines.kind[line] === Kind.String
        ? Math.min(spare, before)
        : scores.indexOf(Math.max(...scores));
    const end = skip + characters.length;
    return {
      span,
      characters,
      prefix: bytes.subarray(0, skip),
      body: bytes.subarray(skip, end),
      suffix: bytes.subarray(end),
    };
  }

  /** The character of each byte, as the lines with this directive or macro show it. */
  private alphabetOf(word: string): Map<number, string> {
    return cached(this.alphabets, word, () => {
      const seen = new Map<string, number[]>();
      for (const line of this.linesWith(word)) {
        const { characters = "", body = [] } = this.patternOf(line) ?? {};
        // The last character may be marked, so it counts only where it is alone.
        for (let at = Math.max(0, characters.length - 2); at >= 0 && at < body.length; at--)
          append(seen, characters[at], body[at] - characters.charCodeAt(at));
      }
      const shifts = new Map([...seen].map(([character, all]) => [character, majorityOf(all)]));
      const shiftAmong = (kind: RegExp): number | undefined =>
        majorityOf([...shifts].flatMap(([each, shift]) => (kind.test(each) ? (shift ?? []) : [])));
      const alphabet = new Map<number, string>();
      const add = (character: string, shift: number | undefined): void => {
        if (shift !== undefined) alphabet.set(character.charCodeAt(0) + shift, character);
      };
      for (const kind of CLASSES.toReversed()) {
        const shift = shiftAmong(kind) ?? shiftAmong(/./);
        for (const each of PRINTABLE) if (kind.test(each) && !shifts.has(each)) add(each, shift);
      }
      for (const [character, shift] of shifts) if (character < "\x7f") add(character, shift);
      return alphabet;
    });
  }

  private linesWith(word: string): readonly number[] {
    if (!this.linesByWord) {
      this.linesByWord = new Map();
      for (let line = 0; line < this.program.lines.count; line++)
        if (this.isText(line)) append(this.linesByWord, wordOf(this.program, line), line);
    }
    return this.linesByWord.get(word) ?? [];
  }
}
