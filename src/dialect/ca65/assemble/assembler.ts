import {
  findOperation,
  instructionSet,
  type InstructionSet,
  type ModelName,
  type Operation,
} from "../../../cpu/mos6502/instruction-set.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { defaultDialect, type Dialect } from "../syntax/features.ts";
import { TokenKind } from "../syntax/token.ts";
import { Kind, NONE } from "../../../model/program.ts";
import { Conditionals } from "./conditionals.ts";
import { directives } from "./directives/index.ts";
import { setOrigin } from "./directives/layout.ts";
import { type Expr, namedNumber, number } from "./expression.ts";
import { Fault, type Origin } from "./fault.ts";
import { Input } from "./input.ts";
import { assembleInstruction } from "./instructions.ts";
import { callMacro, type Macro, writtenName } from "./macro.ts";
import { mentionSymbol } from "./names.ts";
import type { ModuleOptions } from "./options.ts";
import { Output } from "./output.ts";
import { parseExpression, parseValue } from "./parse-expression.ts";
import { AddressSize, type Definition, type Sym } from "./scope.ts";
import { SymbolTable } from "./symbol-table.ts";
import { afterLabel } from "../../timeline.ts";
import { UNWRITTEN, type Workspace } from "./workspace.ts";

/** A statement of an expansion takes about as long as reading this many tokens. */
const STATEMENT_COST = 4;

export interface Assertion {
  readonly expr: Expr;
  readonly isError: boolean;
  readonly message: string;
  readonly origin: Origin;
}

/** A constructor, destructor or the like, for a table that the linker makes. */
export interface Routine {
  readonly symbol: Sym;
  readonly type: number;
  readonly priority: number;
}

/** Assembles one module in a single pass, as ca65 does. The directives work on its state. */
export class Assembler {
  readonly dialect: Dialect;
  readonly symbols: SymbolTable;
  readonly conditionals = new Conditionals(this);
  readonly macros = new Map<string, Macro>();
  readonly input: Input;
  readonly output: Output;

  instructions: InstructionSet;
  readonly registerWidths = { accumulator: 1, index: 1 };
  characterMap: Uint8Array;
  isSmart = false;
  autoImport: boolean;
  macroCalls = 0;
  readonly savedModels: ModelName[] = [];
  readonly savedCharacterMaps: Uint8Array[] = [];
  readonly savedSegments: string[] = [];
  /** For each open procedure or scope: its label, and each section's size at its start. */
  readonly blocks: { readonly label?: Sym; readonly sizes: Map<string, number> }[] = [];

  readonly assertions: Assertion[] = [];
  readonly routines: Routine[] = [];
  /** False within a macro or a repeat block. */
  private isOwnLine = false;
  private isDefaultModel = true;

  constructor(
    readonly workspace: Workspace,
    readonly options: ModuleOptions,
  ) {
    this.dialect = defaultDialect(workspace.release);
    this.symbols = new SymbolTable(workspace);
    this.input = new Input(this);
    this.output = new Output(workspace, this.dialect);
    this.instructions = instructionSet(options.model);
    this.dialect.stackRegister = options.model === "65816";
    this.characterMap = options.characterMap.slice();
    this.autoImport = options.autoImport;
    for (const feature of options.features) this.dialect[feature] = true;
  }

  /** Throws DiffminError. */
  assemble(file: SourceFile): void {
    const { input, workspace, symbols } = this;
    try {
      for (const [name, value] of Object.entries(this.options.defines)) {
        const symbol = symbols.mention(name, symbols.root, UNWRITTEN);
        this.define(symbol, number(value), "equate", UNWRITTEN);
      }
      input.files.open(file, NONE);
      while (this.nextStatement()) this.statement();
    } catch (error) {
      const line = input.isExpanding ? input.line : input.files.currentLine;
      throw workspace.located(error, { token: input.token, line }, input.calls);
    }
    this.conditionals.checkClosed();
    const { scope } = symbols;
    if (scope.parent) throw workspace.error(`this has no .end${scope.kind}`, scope.origin);
    workspace.refuse(symbols.resolve(this.autoImport), ({ name, origin, scope }) => {
      if (scope?.isOpened === false)
        return workspace.diagnose(`there is no scope "${scope.name}"`, scope.origin);
      if (name === ":") return workspace.diagnose("there are not so many unnamed labels", origin);
      const hint = "Define it, or name it in .import if another module exports it.";
      return workspace.diagnose(`"${writtenName(name)}" is not defined`, origin, hint);
    });
  }

  /** Moves from the end of one statement to the start of the next; false at the module's end. */
  nextStatement(): boolean {
    const { input } = this;
    input.expectLineEnd();
    input.advance();
    if (input.at(TokenKind.EndOfFile)) return false;
    this.beginStatement();
    return true;
  }

  beginStatement(): void {
    const { input } = this;
    this.isOwnLine = !input.isExpanding;
    if (!this.isOwnLine) return this.workspace.spend("tokens", STATEMENT_COST);
    input.line = input.files.currentLine;
    this.describeLine(Kind.Empty);
  }

  describeLine(kind: Kind): void {
    if (this.isOwnLine) this.workspace.recorder.lines.kind[this.input.line] = kind;
  }

  /** Starts a statement that emits bytes. */
  emit(kind: Kind): void {
    this.describeLine(kind);
    this.output.begin(kind, this.input.origin);
  }

  selectModel(model: ModelName): void {
    this.instructions = instructionSet(model);
    this.dialect.stackRegister = model === "65816";
    this.workspace.models.add(model);
    this.isDefaultModel = false;
  }

  /** The instruction of this name on the current CPU. */
  findOperation(name: string): Operation | undefined {
    const { instructions, workspace } = this;
    const operation = findOperation(instructions, name);
    const isHalt = operation && instructions.name === "65c02" && /^(wai|stp)$/i.test(name);
    return isHalt && workspace.release.isMaster("mnemonics") ? undefined : operation;
  }

  registerWidth(register: "accumulator" | "index"): number {
    return this.instructions.name === "65816" ? this.registerWidths[register] : 1;
  }

  define(
    mentioned: Sym,
    value: Expr,
    definition: Definition,
    origin: Origin,
    addressSize = AddressSize.Unknown,
  ): void {
    const symbol = this.symbols.define(mentioned, value, definition, origin, addressSize);
    symbol.isFromMacro = this.input.isExpanding;
  }

  private statement(): void {
    const { input } = this;
    const isBareSign = input.at(TokenKind.UnnamedLabel) && input.token.value === 0;
    if (isBareSign || input.at(TokenKind.Colon)) this.unnamedLabel(isBareSign);
    if (this.operation()) return;
    const { origin } = input;
    const { kind } = origin.token;
    if (kind !== TokenKind.Name && kind !== TokenKind.CheapName && kind !== TokenKind.DoubleColon) {
      throw input.expected("an instruction, a directive or a label");
    }
    const symbol = mentionSymbol(this);
    if (!this.assignment(symbol, origin)) this.labelled(symbol, origin);
  }

  /** `:`, or in master also `@:`. */
  private unnamedLabel(isBareSign: boolean): void {
    const { input, symbols, output, dialect } = this;
    this.define(symbols.nextUnnamed(input.origin), output.here(), "label", input.origin);
    input.advance();
    if (!isBareSign || input.accept(TokenKind.Colon)) return;
    // ca65 looks for white space after the sign, and not before it as with other labels.
    const { start, after } = input.token;
    if (!dialect.labels_without_colons || (start > after && !input.token.endsLine))
      throw input.expected('":"');
  }

  private assignment(symbol: Sym, origin: Origin): boolean {
    const { input } = this;
    if (input.accept(TokenKind.Equal) || input.accept(TokenKind.Assign)) {
      this.define(symbol, parseExpression(this), "equate", origin);
    } else if (input.atDirective(".set")) {
      input.advance();
      this.define(symbol, namedNumber(parseValue(this)), "variable", origin);
    } else return false;
    this.describeLine(Kind.Equate);
    return true;
  }

  private labelled(symbol: Sym, origin: Origin): void {
    const { input, output } = this;
    const { token } = origin;
    const mayLackColon = this.dialect.labels_without_colons && token.start === token.after;
    if (!input.accept(TokenKind.Colon) && !mayLackColon) {
      const message = `"${writtenName(token.text)}" is no ${this.instructions.name} instruction or macro`;
      throw new Fault(message, token, "A label needs a colon; another CPU needs .setcpu or --cpu.");
    }
    this.define(symbol, output.here(), "label", origin);
    if (this.isOwnLine) {
      this.workspace.anchors.note(afterLabel(input.files.currentLine), this.symbols.anchor);
    }

    const { section } = output;
    const start = section.size;
    if (!this.operation()) throw input.expected("an instruction, a macro or a directive");
    symbol.byteSize = output.section === section ? section.size - start : 0;
  }

  /** Assembles what follows the labels; false if that is no instruction, macro or directive. */
  private operation(): boolean {
    const { input } = this;
    const { token } = input;
    switch (token.kind) {
      case TokenKind.EndOfLine:
      case TokenKind.EndOfFile:
        return true;
      case TokenKind.Name:
        return this.instructionOrMacro(token.text);
      case TokenKind.Conditional:
        this.describeLine(Kind.Directive);
        this.conditionals.run();
        return true;
      case TokenKind.Directive: {
        const directive = directives.get(token.text);
        if (!directive) throw new Fault(`${token.text} cannot stand here`);
        this.describeLine(Kind.Directive);
        // The name after these two must not be replaced by its own definition.
        if (token.text === ".define" || token.text === ".undefine") input.advanceLiterally();
        else input.advance();
        directive(this, { token, line: input.line });
        return true;
      }
      case TokenKind.Star:
      case TokenKind.Dollar:
        if (!this.dialect.pc_assignment) return false;
        this.describeLine(Kind.Directive);
        input.advance();
        input.expect(TokenKind.Equal, '"="');
        setOrigin(this);
        return true;
      default:
        return false;
    }
  }

  private instructionOrMacro(name: string): boolean {
    const operation = this.findOperation(name);
    const macro = !operation || this.dialect.ubiquitous_idents ? this.macros.get(name) : undefined;
    if (macro) {
      this.describeLine(Kind.MacroCall);
      callMacro(this, macro);
    } else if (operation) {
      this.emit(Kind.Instruction);
      if (this.isDefaultModel) this.workspace.models.add(this.instructions.name);
      assembleInstruction(this, operation);
    }
    return macro !== undefined || operation !== undefined;
  }
}
