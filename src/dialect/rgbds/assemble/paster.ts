import { NONE } from "../../../model/program.ts";
import { escaped } from "../syntax/characters.ts";
import { keywordOf } from "../syntax/keywords.ts";
import { wholeNumber } from "../syntax/numbers.ts";
import { type Paste, type Pieces, readTemplate } from "../syntax/template.ts";
import type { Assembler } from "./assembler.ts";
import { constantOf, type Value } from "./expression.ts";
import { Fault } from "./fault.ts";
import { format } from "./format.ts";
import type { MacroCall } from "./macro-call.ts";

const PASTES = /[\\{]/;

/** Pastes macro arguments and symbols into text, and remembers where the arguments came from. */
export class Paster {
  /** For each argument in the current line: its start and end there, and its start in the source. */
  private readonly places: number[] = [];
  private placeCount = 0;
  /** The last number that `\@` was given. */
  lastUnique = 0;

  constructor(private readonly assembler: Assembler) {}

  clear(): void {
    this.placeCount = 0;
  }

  /** Where a stretch of the lexer's text starts in the file of the current row, or NONE. */
  readonly sourceOf = (start: number, end: number): number => {
    const { lexer, input } = this.assembler;
    if (lexer.isSpliced || input.host !== NONE) return NONE;
    if (input.isVerbatim) return start;
    const { places } = this;
    for (let at = 0; at < this.placeCount; at += 3)
      if (places[at] === start && places[at + 1] === end) return places[at + 2];
    return NONE;
  };

  line(pieces: Pieces): string {
    const { places } = this;
    let text = "";
    for (const piece of pieces) {
      if (typeof piece === "string") text += piece;
      else if (piece.kind === "argument" && !piece.isInString) {
        const call = this.call();
        const index = call.indexOf(this.argumentNumber(piece, 0));
        places[this.placeCount++] = text.length;
        places[this.placeCount++] = (text += call.texts[index]).length;
        places[this.placeCount++] =
          call.row === this.assembler.input.row ? call.sources[index] : NONE;
      } else text += this.paste(piece, 0);
    }
    this.assembler.workspace.checkLength(text);
    return text;
  }

  /** The text of a string constant, ready for the lexer. Lines after its first are read later. */
  readonly expand = (text: string, depth: number): string => {
    const { assembler } = this;
    assembler.checkDepth(depth);
    assembler.workspace.spend(text.length);
    if (!PASTES.test(text)) return text;
    const { pieces, end, fault } = readTemplate(text, 0);
    if (fault) throw new Fault(fault);
    return this.join(pieces, depth) + text.slice(end);
  };

  private join(pieces: Pieces, depth: number): string {
    let text = "";
    for (const piece of pieces)
      text += typeof piece === "string" ? piece : this.paste(piece, depth);
    return text;
  }

  private paste(piece: Paste, depth: number): string {
    const text = this.textOf(piece, depth);
    if (piece.isInString) return escaped(text);
    return piece.kind === "symbol" ? this.expand(text, depth + 1) : text;
  }

  private textOf(piece: Paste, depth: number): string {
    const { kind, inner } = piece;
    if (kind === "symbol") return this.interpolate(this.join(inner as Pieces, depth));
    if (kind === "arguments") return this.call().all();
    if (kind === "argument") {
      const call = this.call();
      return call.texts[call.indexOf(this.argumentNumber(piece, depth))];
    }
    const { unique } = this.assembler.input.frame;
    if (!unique) throw new Fault("\\@ has a meaning only in a macro or a loop");
    return `_u${(unique.id ||= ++this.lastUnique)}`;
  }

  private call(): MacroCall {
    const { call } = this.assembler.input.frame;
    if (!call) throw new Fault("there are no macro arguments outside a macro");
    return call;
  }

  private argumentNumber({ inner }: Paste, depth: number): number {
    if (typeof inner === "number") return inner;
    const text = this.join(inner, depth);
    const number = wholeNumber(text.replace(/^-/, ""));
    if (number !== undefined) return text.startsWith("-") ? -number : number;
    const value = this.valueOf(text);
    if (typeof value === "string") throw new Fault(`"${text}" is a string, and not a number`);
    return constantOf(value);
  }

  private interpolate(text: string): string {
    const colon = text.indexOf(":");
    const value = this.valueOf(text.slice(colon + 1));
    if (colon < 0 && typeof value === "string") return value;
    const known = typeof value === "string" ? value : constantOf(value);
    const { precision } = this.assembler.options;
    return format(colon < 0 ? "#X" : text.slice(0, colon), known, precision);
  }

  private valueOf(written: string): Value {
    const { symbols, workspace } = this.assembler;
    const word = workspace.words.of(written.replace(/^#/, ""));
    if (word.keyword && keywordOf(written))
      throw new Fault(`"${written}" is a keyword`, `Write #${written} for a symbol of that name.`);
    if (!symbols.isDefined(word)) throw new Fault(`"${word.text}" is not defined`);
    return symbols.valueOf(word);
  }
}
