import { dirname } from "node:path";
import { toDisplay } from "../../../source/display.ts";
import { findInclude } from "../../../source/find-include.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Sources } from "../../../source/sources.ts";
import { parseExpression, parseOperand, parseOption, SECTION_TYPE } from "./parse-expression.ts";
import { parseMemoryRegion, parseProgramHeader, parseRegionAlias } from "./parse-memory.ts";
import { parseSelector } from "./parse-selector.ts";
import { Scanner } from "./scanner.ts";
import {
  type Assertion,
  type Assignment,
  type Fill,
  type OutputDescription,
  type Script,
  scriptError,
} from "./script.ts";

const ASSIGNMENT = /(<<|>>|[-+*/&|^])?=(?!=)/y;
const DATUM = /(BYTE|SHORT|LONG|QUAD)(?=\s*\()/y;
const DATUM_WIDTHS: Record<string, number> = { BYTE: 1, SHORT: 2, LONG: 4, QUAD: 8 };
const CALL = /[A-Z][A-Z_]+(?=\s*[({])/y;
/** Commands that have no bearing on the bytes of a flat image. */
const WITHOUT_EFFECT =
  /(ENTRY|EXTERN|OUTPUT|OUTPUT_ARCH|OUTPUT_FORMAT|SEARCH_DIR|TARGET)\s*\([^)]*\)/y;
const MAX_INCLUDES = 100;

/** `INCLUDE` looks beside the including script, and then in `folders`. */
export function parseScript(
  file: SourceFile,
  sources: Sources,
  folders: readonly string[],
): Script {
  return new ScriptParser(file, sources, folders).parse();
}

class ScriptParser {
  private scanner: Scanner;
  private readonly script: Script;
  private includes = 0;

  constructor(
    file: SourceFile,
    private readonly sources: Sources,
    private readonly folders: readonly string[],
  ) {
    this.scanner = new Scanner(file);
    this.script = {
      place: this.scanner.place,
      regions: new Map(),
      headers: new Map(),
      commands: [],
    };
  }

  parse(): Script {
    while (!this.scanner.atEnd) this.entry(() => this.topLevelCommand());
    return this.script;
  }

  private braced(read: () => void): void {
    this.scanner.expect("{");
    while (!this.scanner.accept("}")) this.entry(read);
  }

  /** One entry of a list, or an `INCLUDE` of a file of such entries. */
  private entry(read: () => void): void {
    const outer = this.scanner;
    if (outer.accept(";")) return;
    if (!outer.accept("INCLUDE")) return read();
    const { place } = outer;
    if (++this.includes > MAX_INCLUDES) {
      throw scriptError(
        place,
        `more than ${MAX_INCLUDES} includes`,
        "Does a script include itself?",
      );
    }
    const folders = [dirname(outer.file.path), ...this.folders];
    const result = findInclude(this.sources, outer.word("a file name"), folders);
    if (!result.found) throw scriptError(place, result.message, result.hint);
    this.scanner = new Scanner(this.sources.text(result.path) ?? outer.file);
    while (!this.scanner.atEnd) this.entry(read);
    this.scanner = outer;
  }

  private topLevelCommand(): void {
    const { scanner, script } = this;
    if (scanner.accept("MEMORY")) this.braced(() => parseMemoryRegion(this.scanner, script));
    else if (scanner.accept("PHDRS")) this.braced(() => parseProgramHeader(this.scanner, script));
    else if (scanner.accept("SECTIONS")) this.braced(() => this.sectionsCommand());
    else if (scanner.accept("REGION_ALIAS"))
      scanner.parenthesized(() => parseRegionAlias(scanner, script));
    else if (!scanner.take(WITHOUT_EFFECT)) {
      const { place } = scanner;
      const statement = this.statement();
      if (statement) script.commands.push(statement);
      else
        throw scriptError(
          place,
          `the command ${toDisplay(scanner.name("a command"))} is not supported`,
        );
    }
  }

  private sectionsCommand(): void {
    const { scanner, script } = this;
    if (scanner.accept("OVERLAY")) this.overlay();
    else if (!scanner.take(WITHOUT_EFFECT)) script.commands.push(this.statement() ?? this.output());
  }

  /** An assignment or assertion, if one comes next. */
  private statement(): Assignment | Assertion | undefined {
    const { scanner } = this;
    const { place } = scanner;
    if (scanner.peek(CALL) === "ASSERT") {
      return { kind: "assertion", place, expression: parseOperand(scanner) };
    }
    const wrapper = ["PROVIDE", "PROVIDE_HIDDEN", "HIDDEN"].find((word) => scanner.accept(word));
    if (wrapper) {
      const assignment = scanner.parenthesized(() => this.assignment(wrapper !== "HIDDEN"));
      if (!assignment) throw scriptError(place, `${wrapper} needs an assignment`);
      return assignment;
    }
    const assignment = scanner.attempt(() => this.assignment(false));
    if (assignment) scanner.expect(";");
    return assignment;
  }

  private assignment(provided: boolean): Assignment | undefined {
    const { scanner } = this;
    const { place } = scanner;
    const name = scanner.takeName();
    const sign = scanner.take(ASSIGNMENT);
    if (name === undefined || sign === undefined) return undefined;
    let value = parseExpression(scanner);
    if (sign !== "=") {
      const operands = [{ kind: "name", place, name } as const, value];
      value = { kind: "apply", place, operator: sign.slice(0, -1), operands };
    }
    return { kind: "assignment", place, name, value, provided };
  }

  private output(): OutputDescription {
    const { scanner } = this;
    const output = this.namedOutput();
    if (!scanner.sees(":") && !scanner.peek(SECTION_TYPE))
      output.address = parseExpression(scanner);
    const type = scanner.take(SECTION_TYPE);
    if (type?.includes("NOLOAD")) output.type = "NOLOAD";
    else if (type && !type.includes("READONLY")) output.type = "unallocated";
    scanner.expect(":");
    output.loadAddress = parseOption(scanner, "AT");
    output.alignment = parseOption(scanner, "ALIGN");
    output.inputAlignment = parseOption(scanner, "SUBALIGN");
    const constraint = scanner.peek(/ONLY_IF_R[OW]|ALIGN_WITH_INPUT/y);
    if (constraint) throw scriptError(scanner.place, `${constraint} is not supported`);
    this.braced(() => this.item(output));
    this.trailer([output]);
    return output;
  }

  private overlay(): void {
    const { scanner, script } = this;
    const address = scanner.sees(":") ? undefined : parseExpression(scanner);
    scanner.expect(":");
    scanner.accept("NOCROSSREFS");
    const loadAddress = parseOption(scanner, "AT");
    const members: OutputDescription[] = [];
    this.braced(() => {
      const output = this.namedOutput();
      Object.assign(output, { overlay: members }, members.length === 0 && { address, loadAddress });
      members.push(output);
      script.commands.push(output);
      this.braced(() => this.item(output));
      this.trailer([output]);
    });
    this.trailer(members);
  }

  private namedOutput(): OutputDescription {
    const { place } = this.scanner;
    const name = this.scanner.word("the name of an output section");
    return { kind: "output", place, name, items: [] };
  }

  /** What may follow the closing brace. */
  private trailer(outputs: readonly OutputDescription[]): void {
    const { scanner } = this;
    const settings: Partial<OutputDescription> = {};
    if (scanner.accept(">")) settings.region = scanner.word("a memory region");
    const { place } = scanner;
    if (scanner.take(/AT\s*>/y)) {
      if (outputs.at(0)?.loadAddress) throw scriptError(place, "AT and AT> exclude each other");
      settings.loadRegion = scanner.word("a memory region");
    }
    while (scanner.accept(":")) {
      const header = { place: scanner.place, name: scanner.name("the name of a program header") };
      settings.headers = [...(settings.headers ?? []), header];
    }
    if (scanner.accept("=")) settings.fill = this.fill();
    scanner.accept(",");
    for (const output of outputs) Object.assign(output, settings);
  }

  private fill(): Fill {
    const { place } = this.scanner;
    const value = parseOperand(this.scanner);
    const digits = value.kind === "number" ? /^0x([\da-f]+)$/i.exec(value.written)?.[1] : undefined;
    return { kind: "fill", place, value, digits };
  }

  private item(output: OutputDescription): void {
    const { scanner } = this;
    const statement = this.statement();
    if (statement) return void output.items.push(statement);
    const datum = scanner.take(DATUM);
    if (datum) {
      const value = scanner.parenthesized(() => parseExpression(scanner));
      output.items.push({ kind: "datum", width: DATUM_WIDTHS[datum], value });
    } else if (scanner.accept("KEEP")) {
      output.items.push(scanner.parenthesized(() => parseSelector(scanner)));
    } else if (scanner.take(/FILL(?=\s*\()/y)) {
      output.items.push(this.fill());
    } else if (!scanner.take(/CONSTRUCTORS\b|SORT\s*\(\s*CONSTRUCTORS\s*\)/y)) {
      const command = scanner.peek(CALL);
      if (command) throw scriptError(scanner.place, `${command} is not supported here`);
      output.items.push(parseSelector(scanner));
    }
  }
}
