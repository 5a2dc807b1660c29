import { type Form, formsOf } from "../../../cpu/sm83/instruction-set.ts";
import { HIGH_PAGE } from "../../../cpu/sm83/operands.ts";
import { Kind, NONE } from "../../../model/program.ts";
import { memoized } from "../../../source/collections.ts";
import { REGISTERS } from "../syntax/keywords.ts";
import type { Assembler } from "./assembler.ts";
import { knownValue, type Numeric, plus, unary } from "./expression.ts";
import { Fault } from "./fault.ts";
import { readHalf } from "./functions.ts";
import type { Lexer } from "./lexer.ts";
import type { Operand } from "./parser.ts";

const OPPOSITES = new Map(Object.entries({ z: "nz", nz: "z", c: "nc", nc: "c" }));
const INDIRECT = new Map(
  Object.entries({ hl: "[hl]", bc: "[bc]", de: "[de]", c: "[c]", hli: "[hl+]", hld: "[hl-]" }),
);

/** What earlier releases took, and how it is written now. */
const OLD_SPELLINGS = new Map(
  Object.entries({
    "jp [hl]": "jp hl",
    "ld [c],a": "ldh [c],a",
    "ld a,[c]": "ldh a,[c]",
    "ldi a,hl": "ld a,[hl+]",
    "ldd a,hl": "ld a,[hl-]",
    "ld hl,[sp+n]": "ld hl,sp+n",
    "ldhl sp,n": "ld hl,sp+n",
    ...Object.fromEntries(["bc", "de", "hl", "sp"].map((r) => [`add ${r}`, `add hl,${r}`])),
  }),
);

const CONDITION = /[ \t!]*n?[zc](?![\w.#$@])/iy;

/** Operands have few shapes, and a string that is used again is quicker to look up. */
const joined = memoized((first: string) => memoized((second: string) => `${first},${second}`));

/** Reads instructions. Operands come down to the shapes by which the CPU's table knows them. */
export class Instructions {
  private readonly lexer: Lexer;
  /** The expression among the operands so far. */
  private operand: Operand | undefined;

  constructor(private readonly assembler: Assembler) {
    this.lexer = assembler.lexer;
  }

  /** The current token is the mnemonic. */
  assemble(mnemonic: string): void {
    const { lexer, assembler } = this;
    const { forms } = lexer.word;
    const outer = this.operand;
    this.operand = undefined;
    lexer.next();
    let shapes = assembler.isAtStatementEnd ? "" : this.shape();
    while (lexer.accept(",")) shapes = joined(shapes)(this.shape());
    const operand = this.operand as Operand | undefined;
    this.operand = outer;

    let form = forms?.get(shapes) ?? this.oldForm(mnemonic, shapes);
    let value = operand ? assembler.parser.toNumeric(operand.value) : 0;
    const known = knownValue(value) ?? NONE;
    if (form.value?.kind === "high-page" && known >>> 8 === 0) {
      assembler.workspace.noteOldSpelling("ldh with the low byte of an address", assembler.input);
      value = plus(value, HIGH_PAGE);
    }
    if (assembler.settings.shortensLoads && mnemonic === "ld" && known >> 8 === HIGH_PAGE >> 8)
      form = formsOf("ldh")?.get(shapes) ?? form;
    this.emit(form, operand, value);
    if (assembler.settings.padsHalt && mnemonic === "halt")
      assembler.output.emit(Kind.Instruction, 1);
  }

  private emit({ bytes, value: slot }: Form, operand: Operand | undefined, value: Numeric): void {
    const { output } = this.assembler;
    const offset = output.emit(Kind.Instruction, bytes.length);
    const section = output.requireSection();
    for (let at = 0; at < bytes.length; at++) section.bytes[offset + at] = bytes[at];
    if (!slot || !operand) return;
    const { role, width } = slot;
    if (role !== undefined) output.field(offset + slot.offset, width, role, operand, value);
    output.put(offset, slot, value);
  }

  private oldForm(mnemonic: string, shapes: string): Form {
    const { workspace, input } = this.assembler;
    const written = `${mnemonic} ${shapes}`;
    const now = mnemonic === "ldio" ? `ldh ${shapes}` : OLD_SPELLINGS.get(written);
    const [word, operands] = now?.split(" ") ?? [""];
    const form = formsOf(word)?.get(operands);
    if (!form) throw new Fault(`there is no instruction "${written.replace(",", ", ").trim()}"`);
    workspace.noteOldSpelling(`"${written.replace(",", ", ")}"`, input);
    return form;
  }

  private shape(): string {
    const { lexer } = this;
    if (lexer.kind === "[") return this.indirect();
    if (lexer.kind === "!" && lexer.sees(CONDITION)) {
      let isNegated = false;
      while (lexer.accept("!")) isNegated = !isNegated;
      const condition = this.shape();
      return isNegated ? (OPPOSITES.get(condition) ?? "!") : condition;
    }
    const keyword = lexer.kind === "keyword" ? (lexer.word.keyword ?? "") : "";
    if (keyword === "high" || keyword === "low") return this.half(keyword);
    if (keyword === "" || (!REGISTERS.has(keyword) && !OPPOSITES.has(keyword)))
      return this.expression();
    lexer.next();
    if (keyword !== "sp" || (lexer.kind !== "+" && lexer.kind !== "-")) return keyword;
    const isNegative = lexer.kind === "-";
    lexer.next();
    this.expression();
    if (this.operand && isNegative)
      this.operand.value = unary("-", this.assembler.parser.toNumeric(this.operand.value));
    return "sp+n";
  }

  /** `HIGH(bc)` is the register b. */
  private half(half: "high" | "low"): string {
    const { lexer, assembler } = this;
    const { start } = lexer;
    lexer.next();
    lexer.expect("(");
    const pair = lexer.kind === "keyword" ? (lexer.word.keyword ?? "") : "";
    if (!/^(af|bc|de|hl)$/.test(pair)) {
      return this.take(assembler.parser.operand(() => readHalf(assembler, half, start), start));
    }
    lexer.next();
    lexer.expect(")");
    return pair[half === "high" ? 0 : 1];
  }

  private indirect(): string {
    const { lexer } = this;
    lexer.next();
    let shape = lexer.kind === "keyword" ? INDIRECT.get(lexer.word.keyword ?? "") : undefined;
    if (shape !== undefined) {
      lexer.next();
      if (shape === "[hl]" && lexer.accept("+")) shape = "[hl+]";
      else if (shape === "[hl]" && lexer.accept("-")) shape = "[hl-]";
    } else {
      if (lexer.kind === "[") throw lexer.unexpected("a value");
      const inner = this.shape();
      shape = inner === "n" ? "[n]" : `[${inner}]`;
      if (inner === "n" && lexer.is("c")) shape = this.highPagePlusC();
    }
    lexer.expect("]");
    return shape;
  }

  /** The expression has stopped after its last `+`. */
  private highPagePlusC(): string {
    const base = this.operand?.value;
    this.operand = undefined;
    if (this.shape() === "c" && typeof base !== "string" && knownValue(base ?? 0) === HIGH_PAGE)
      return "[$ff00+c]";
    throw new Fault("only $ff00 can be added to the register c");
  }

  private expression(): string {
    return this.take(this.assembler.parser.operand());
  }

  private take(operand: Operand): string {
    this.operand = operand;
    return "n";
  }
}
