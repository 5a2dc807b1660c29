import { LineError } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { Cursor, quoted } from "../../syntax/gas/cursor.ts";
import { parseArguments, plainArgument, substitute } from "../../syntax/gas/macro.ts";
import { Char } from "../../syntax/gas/scan.ts";
import { limits } from "../limits.ts";
import { Kind, NONE } from "../program.ts";
import type { Block, Macro } from "./block.ts";
import { Conditions } from "./conditions.ts";
import { assign } from "./directives/symbols.ts";
import type { ParsedLine, Word } from "./line-cache.ts";
import { emitOpaque } from "./opaque/opaque.ts";
import { type BodyLine, type Call, LimitError } from "./origin.ts";
import { instructionTemplate, isCurrent } from "./template.ts";
import type { Unit } from "./unit.ts";

/** Runs through the lines of files, macros and repeat blocks, and hands each to what it asks for. */
export class Reader {
  readonly conditions = new Conditions();
  readonly macros = new Map<string, Macro>();
  /** The macro or repeat block whose body is being read. */
  block: Block | undefined = undefined;
  /** Set by `.exitm` and `.end`, which stop the reading of the expansion or of everything. */
  leaving: "expansion" | "unit" | undefined = undefined;
  /** The number of macro calls so far, for `\@`. */
  calls = 0;
  expansionDepth = 0;
  private includeDepth = 0;

  constructor(private readonly unit: Unit) {}

  readEntry(file: SourceFile): void {
    this.readFile(file);
    const open = this.conditions.innermost;
    if (open && !this.leaving) {
      this.unit.assembly.problems.report(new LineError(".if without .endif", NONE), open);
    }
  }

  include(file: SourceFile): void {
    if (this.includeDepth >= limits.includeDepth) {
      const message = `includes are nested more than ${limits.includeDepth} deep`;
      throw new LimitError(message, NONE, "Does a file include itself?");
    }
    const { line, expansion } = this.unit;
    this.includeDepth++;
    this.readFile(file);
    this.includeDepth--;
    this.unit.line = line;
    this.unit.expansion = expansion;
  }

  /** Runs a body once. False where `.exitm` or `.end` cut it short. */
  expand(body: readonly BodyLine[], call: Call): boolean {
    const { unit, conditions } = this;
    const { assembly, line, expansion } = unit;
    if (this.expansionDepth >= limits.macroDepth) {
      const message = `macros are nested more than ${limits.macroDepth} deep`;
      throw new LimitError(message, NONE, "Does a macro call itself without end?");
    }
    const { depth } = conditions;
    this.expansionDepth++;
    unit.line = call.line;
    for (const each of body) {
      const text = substitute(each.pattern, call.values, limits.lineLength);
      if (text === undefined) {
        throw new LimitError(`a line expands to more than ${limits.lineLength} characters`, NONE);
      }
      assembly.countExpansion(1, text.length);
      unit.expansion = { text, body: each, call };
      this.run(assembly.cache.expanded(text));
      if (this.leaving) break;
    }
    this.requireClosedBlock();
    this.expansionDepth--;
    unit.line = line;
    unit.expansion = expansion;
    if (this.leaving !== "expansion") return !this.leaving;
    this.leaving = undefined;
    conditions.unwindTo(depth);
    return false;
  }

  private readFile(file: SourceFile): void {
    const { unit } = this;
    const { assembly } = unit;
    const { recorder } = assembly;
    const { lines, commented } = assembly.cache.file(file);
    if (assembly.filesRead.has(file)) assembly.countExpansion(lines.length + 1, file.text.length);
    assembly.filesRead.add(file);
    const fileIndex = recorder.fileIndex(file);
    const parent = unit.line;
    unit.expansion = undefined;
    for (let index = 0, start = 0; index < lines.length; index++) {
      const line = lines[index];
      const end = start + line.text.length;
      const { id, size } = unit.output.fragment;
      const row = recorder.addLine(fileIndex, index + 1, start, end, parent, id, size);
      unit.line = row;
      let kind = this.leaving ? Kind.Inactive : this.run(line);
      if (kind === Kind.Empty && commented.has(index)) kind = Kind.Inactive;
      recorder.lines.kind[row] = kind;
      start = end + (file.text.charCodeAt(end) === Char.Return ? 2 : 1);
    }
    this.requireClosedBlock();
  }

  private requireClosedBlock(): void {
    const { block } = this;
    this.block = undefined;
    if (block) this.unit.assembly.problems.report(block.unclosed(), block.origin);
  }

  private run(line: ParsedLine): Kind {
    try {
      return this.dispatch(line);
    } catch (error) {
      this.unit.assembly.problems.report(error, this.unit);
      return Kind.Directive;
    }
  }

  private dispatch(line: ParsedLine): Kind {
    const { unit, block } = this;
    const { word, labels } = line;
    if (line.fault !== undefined) throw new LineError(line.fault, NONE);
    if (block) {
      if (block.take(line, unit)) return Kind.Inactive;
      this.block = undefined;
      block.finish();
      return Kind.Directive;
    }
    if (this.conditions.skipping) {
      if (!word?.directive?.isConditional || labels.length > 0) return Kind.Inactive;
    }
    for (let index = 0; index < labels.length; index++) unit.defineLabel(labels[index]);
    if (word) return this.statement(line, word);
    if (line.assigned !== undefined) return assign(line.assigned, operandsOf(line), unit);
    if (line.start === line.end) return Kind.Empty;
    throw operandsOf(line).expected("a label, an instruction or a directive");
  }

  private statement(line: ParsedLine, word: Word): Kind {
    const { unit } = this;
    const { directive } = word;
    const macro = this.macros.get(word.text);
    if (macro && !directive?.isConditional) return this.callMacro(macro, operandsOf(line));
    if (directive?.run) {
      const cursor = operandsOf(line);
      const kind = directive.run(cursor, unit);
      cursor.finish();
      return kind;
    }
    let { template } = line;
    if (!template || !isCurrent(template, unit)) {
      const { cpu, cache } = unit.assembly;
      template = line.template = directive
        ? directive.compile(operandsOf(line), cache.pool)
        : instructionTemplate(word.lowerCase, line, cpu, unit, cache.pool);
      if (!template) return this.unknown(line, word);
    }
    unit.output.emit(template);
    return template.kind;
  }

  private unknown(line: ParsedLine, { text, lowerCase }: Word): Kind {
    if (text.startsWith(".")) {
      throw new LineError(`the directive ${quoted(text)} is not supported`, line.wordStart);
    }
    const hint = this.macros.has(lowerCase) ? `The macro is spelled ${lowerCase}.` : undefined;
    const error = new LineError(
      `unknown instruction or macro ${quoted(text)}`,
      line.wordStart,
      hint,
    );
    return emitOpaque(this.unit, "instruction", error);
  }

  private callMacro(macro: Macro, cursor: Cursor): Kind {
    const { line, expansion } = this.unit;
    const values = parseArguments(cursor, macro.parameters);
    values.push(plainArgument(String(this.calls++)), plainArgument(String(macro.calls++)));
    this.expand(macro.body, { line, expansion, via: macro.via, values });
    return Kind.MacroCall;
  }
}

function operandsOf({ text, start, end }: ParsedLine): Cursor {
  return new Cursor(text, start, end);
}
