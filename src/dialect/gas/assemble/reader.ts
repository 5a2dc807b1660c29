import { LineError } from "../../../source/diagnostic.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import { Cursor, quoted } from "../syntax/cursor.ts";
import { outline } from "../syntax/line.ts";
import { parseArguments, plainArgument, substitute } from "../syntax/macro.ts";
import { blankBlockComments } from "../syntax/scan.ts";
import { limits } from "../../../model/limits.ts";
import { Kind, NONE } from "../../../model/program.ts";
import type { Block, Macro } from "./block.ts";
import { Conditions } from "./conditions.ts";
import { assign } from "./directives/symbols.ts";
import { emitTemplate } from "./emitter.ts";
import { compileInstruction, isCurrent } from "./instructions.ts";
import { faultOf, Reading, type Word } from "./line-cache.ts";
import { emitOpaque } from "./opaque/opaque.ts";
import { type BodyLine, type Call, LimitError } from "./origin.ts";
import { Defined } from "./symbols.ts";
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
  /** Where the line being read lies. Most lines are never cut out of their file. */
  private source = "";
  private start = 0;
  private end = 0;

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
      const source = text.includes("/*") ? blankBlockComments(text, false).text : text;
      this.run(assembly.cache.shapeOf(source), source, 0, source.length);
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
    const { text, shapes, commented, faults } = assembly.cache.file(file);
    assembly.countFile(file, shapes.length);
    const fileIndex = recorder.fileIndex(file);
    const { lineStarts, lineEnds } = file;
    const parent = unit.line;
    const hasComments = commented.size + faults.size > 0;
    unit.expansion = undefined;
    for (let index = 0; index < shapes.length; index++) {
      const start = lineStarts[index];
      const end = lineEnds[index];
      const { id, size } = unit.output.fragment;
      const row = recorder.addLine(fileIndex, index + 1, start, end, parent, id, size);
      unit.line = row;
      const fault = hasComments && !this.leaving ? faults.get(index) : undefined;
      if (fault !== undefined) assembly.problems.report(new LineError(fault, NONE), unit);
      const isInactive = this.leaving !== undefined || (hasComments && commented.has(index));
      const kind = isInactive ? Kind.Inactive : this.run(shapes[index], text, start, end);
      recorder.lines.kind[row] = kind;
    }
    this.requireClosedBlock();
  }

  private requireClosedBlock(): void {
    const { block } = this;
    this.block = undefined;
    if (block) this.unit.assembly.problems.report(block.unclosed(), block.origin);
  }

  private run(shape: number, source: string, start: number, end: number): Kind {
    this.source = source;
    this.start = start;
    this.end = end;
    try {
      return this.dispatch(shape);
    } catch (error) {
      this.unit.assembly.problems.report(error, this.unit);
      return Kind.Directive;
    }
  }

  private get text(): string {
    return this.source.slice(this.start, this.end);
  }

  private operands(shape: number): Cursor {
    const { cache } = this.unit.assembly;
    return new Cursor(this.text, cache.shapes.start[shape], cache.shapes.end[shape], cache);
  }

  private dispatch(shape: number): Kind {
    const { unit, block } = this;
    const { cache } = unit.assembly;
    const { shapes, names, words } = cache;
    if (shapes.reading[shape] === Reading.NotYet) cache.read(shape, this.text);
    const label = shapes.label[shape];
    const word = shapes.word[shape] === NONE ? undefined : words[shapes.word[shape]];
    if (block) {
      const opening = label === NONE && word ? word.lowerCase : "";
      if (block.take(this.text.slice(0, shapes.end[shape]), opening, unit)) return Kind.Inactive;
      this.block = undefined;
      block.finish();
      return Kind.Directive;
    }
    if (this.conditions.skipping && (label !== NONE || !word?.directive?.isConditional)) {
      return Kind.Inactive;
    }
    if (shapes.reading[shape] === Reading.Irregular) return this.irregular(shape, word);
    if (label !== NONE) unit.defineLabel(names[label]);
    return word ? this.statement(shape, word) : Kind.Empty;
  }

  private irregular(shape: number, word: Word | undefined): Kind {
    const { unit, text } = this;
    const { cache } = unit.assembly;
    const { labels, wordStart, wordEnd, assignment, comment } = outline(text);
    const fault = faultOf(text, comment);
    if (fault !== undefined) throw new LineError(fault, NONE);
    for (const { start, end } of labels) unit.defineLabel(cache.name(text, start, end));
    if (word) return this.statement(shape, word);
    const cursor = this.operands(shape);
    if (assignment >= 0) {
      const defined = text.startsWith("==", assignment) ? Defined.AtEachUse : Defined.ForNow;
      return assign(cache.name(text, wordStart, wordEnd), cursor, unit, defined);
    }
    if (cursor.atEnd) return Kind.Empty;
    throw cursor.expected("a label, an instruction or a directive");
  }

  private statement(shape: number, word: Word): Kind {
    const { unit } = this;
    const { directive } = word;
    const macro = word.hasNamedMacro ? this.macros.get(word.text) : undefined;
    if (macro && !directive?.isConditional) return this.callMacro(macro, this.operands(shape));
    if (directive?.run) {
      const cursor = this.operands(shape);
      const kind = directive.run(cursor, unit);
      cursor.finish();
      return kind;
    }
    const { shapes, templates } = unit.assembly.cache;
    let template = shapes.template[shape];
    if (template === NONE || (!directive && !isCurrent(template, unit))) {
      template = directive
        ? directive.compile(this.operands(shape), templates)
        : compileInstruction(word.lowerCase, this.operands(shape), unit);
      if (template === NONE) return this.unknown(word);
      shapes.template[shape] = template;
    }
    emitTemplate(unit, template);
    return templates.rows.kind[template];
  }

  private unknown({ text, lowerCase }: Word): Kind {
    const { wordStart } = outline(this.text);
    if (text.startsWith(".")) {
      throw new LineError(`the directive ${quoted(text)} is not supported`, wordStart);
    }
    const hint = this.macros.has(lowerCase) ? `The macro is spelled ${lowerCase}.` : undefined;
    const error = new LineError(`unknown instruction or macro ${quoted(text)}`, wordStart, hint);
    return emitOpaque(this.unit, "instruction", error);
  }

  private callMacro(macro: Macro, cursor: Cursor): Kind {
    const { line, expansion } = this.unit;
    // A call costs as much as its parameters, even where its body is empty.
    this.unit.assembly.countExpansion(0, macro.parameters.length);
    let values = parseArguments(cursor, macro.parameters);
    if (macro.usesCounters) {
      values = [...values, plainArgument(String(this.calls)), plainArgument(String(macro.calls))];
    }
    this.calls++;
    macro.calls++;
    this.expand(macro.body, { line, expansion, via: macro.via, values });
    return Kind.MacroCall;
  }
}
