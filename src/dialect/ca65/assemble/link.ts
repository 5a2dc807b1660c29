import type { Config, RoutineTable } from "../link/config.ts";
import { type LinkedImage, writeImage } from "../link/image.ts";
import { hasBytes, layOut, type PlacedArea } from "../link/layout.ts";
import { LinkerSymbols } from "../link/symbols.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import type { Value } from "./arithmetic.ts";
import type { Assembler } from "./assembler.ts";
import { Evaluator, Unplaced } from "./evaluate.ts";
import { reference } from "./expression.ts";
import { Fault, type Origin } from "./fault.ts";
import { storeOperand } from "./operands.ts";
import { Fit } from "./operand-list.ts";
import { AddressSize, Sym } from "./scope.ts";
import { Section } from "./section.ts";
import { UNWRITTEN, type Workspace } from "./workspace.ts";

const LIBRARY_HINT =
  "Libraries are not linked: add the source that exports it as a module, or give its value with --ld-define.";

/** Joins assembled modules, as ld65 does. */
export class Linkage {
  readonly symbols: LinkerSymbols;
  readonly evaluator: Evaluator;
  /** Each operand's value, in the order of the workspace's operands. */
  readonly values: Value[] = [];
  /** What the modules export, and the linker's symbols that have been asked for. */
  readonly exports = new Map<string, Sym>();
  private readonly imports: Sym[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly modules: readonly Assembler[],
    private readonly config: Config,
  ) {
    for (const { symbols } of modules) {
      for (const symbol of symbols.all) {
        if (symbol.isImport) this.imports.push(symbol);
        else if (symbol.isExport && symbol.value) this.addExport(symbol);
      }
    }
    const { linkerDefines = {}, startAddress } = workspace.spec;
    const exports = {
      has: (name: string) => this.exports.get(name)?.value !== undefined,
      valueOf: (name: string) => this.valueOfExport(name),
    };
    this.symbols = new LinkerSymbols(config, exports, linkerDefines, startAddress);
    this.evaluator = new Evaluator(workspace, this.symbols, (name) => this.findExport(name));
  }

  /** Throws DiffminError. */
  link(): LinkedImage & { readonly areas: readonly PlacedArea[] } {
    const { workspace, config, symbols } = this;
    for (const table of config.routineTables) this.addRoutineTable(table);
    const areas = layOut(config, workspace.sections, symbols, workspace.release);
    workspace.linkStep++;
    this.checkPlaced();
    this.resolveImports();

    workspace.operands.forEach((operand) => {
      const row = this.values.length;
      workspace.linkStep++;
      try {
        const value = this.evaluator.value(operand.expr);
        this.values.push(value);
        storeOperand(operand, value, workspace);
      } catch (error) {
        if (workspace.missing.isDraft && error instanceof Fault) {
          // A value out of range or a division by zero may come of the placeholders.
          this.values[row] ??= 0;
          return;
        }
        throw workspace.located(error, operand);
      }
    });
    workspace.linkStep++;
    if (!workspace.missing.isDraft) this.checkAssertions();
    for (const { bytes, gaps, placement } of workspace.sections) {
      if (!placement || !hasBytes(placement.segment.rule)) continue;
      for (const { start, end } of gaps) bytes.fill(placement.segment.fill, start, end);
    }
    return { ...writeImage(config, areas, symbols, workspace.release, limits.imageSize), areas };
  }

  findExport(name: string): Sym | undefined {
    if (!this.exports.has(name) && this.symbols.isOwn(name)) {
      this.exports.set(name, new Sym(name, undefined, UNWRITTEN));
    }
    return this.exports.get(name);
  }

  private addExport(symbol: Sym): void {
    if (this.exports.has(symbol.name)) {
      throw this.workspace.error(`"${symbol.name}" is exported twice`, symbol.origin);
    }
    this.exports.set(symbol.name, symbol);
  }

  private valueOfExport(name: string): number | undefined {
    const symbol = this.exports.get(name);
    if (!symbol?.value) return undefined;
    try {
      return Number(this.evaluator.symbol(symbol));
    } catch (error) {
      if (error instanceof Unplaced) return undefined;
      throw this.workspace.located(error, symbol.origin);
    }
  }

  private routinesOf({ type }: RoutineTable): Assembler["routines"] {
    const routines = this.modules.flatMap((module) => module.routines);
    const ofType = routines.filter((routine) => routine.type === type);
    return [...new Map(ofType.map((routine) => [routine.symbol, routine])).values()];
  }

  /** A table is made only if its label is imported, and no module defines it. */
  private addRoutineTable(table: RoutineTable): void {
    const { workspace, symbols } = this;
    const { label, at } = table;
    const isWanted = this.imports.some(({ name, isReferenced }) => isReferenced && name === label);
    if (!isWanted || symbols.isDefined(label)) return;

    const routines = this.routinesOf(table).sort(
      (a, b) => a.priority - b.priority || (a.symbol.name < b.symbol.name ? -1 : 1),
    );
    if (table.order === "decreasing") routines.reverse();
    const section = new Section(table.segment, AddressSize.Absolute, workspace.sections.length);
    workspace.sections.push(section);
    for (const { symbol } of routines) {
      const place = { section, offset: section.grow(2), width: 2, from: undefined };
      const operand = { ...symbol.origin, expr: reference(symbol), fit: Fit.Exact, field: NONE };
      workspace.operands.add({ ...operand, ...place });
    }
    const address = (): number => {
      if (section.placement) return section.placement.address;
      throw symbols.error(`the segment "${table.segment}" has no memory area`, at);
    };
    symbols.define(label, address, true, at);
    if (table.count) symbols.define(table.count, () => routines.length, false, at);
  }

  private checkPlaced(): void {
    const { workspace } = this;
    for (const section of workspace.sections) section.isOmitted = !section.placement;
    const homeless = workspace.sections.filter(({ size, isOmitted }) => size > 0 && isOmitted);
    workspace.refuse(homeless, ({ segment, firstUse = UNWRITTEN }) => {
      const hint = `Add it to the SEGMENTS of ${this.config.file.path}.`;
      return workspace.diagnose(`the segment "${segment}" has no memory area`, firstUse, hint);
    });
  }

  private resolveImports(): void {
    const { workspace, config, symbols } = this;
    for (const symbol of this.imports) symbol.exporter = this.findExport(symbol.name);
    const missing = this.imports.filter(({ isReferenced, exporter }) => isReferenced && !exporter);
    workspace.refuse(missing, ({ name, origin }) =>
      workspace.diagnose(`no module exports "${name}"`, origin, LIBRARY_HINT),
    );

    const tables = config.routineTables.filter((table) => this.routinesOf(table).length > 0);
    const demands = [
      ...config.symbols.filter(({ type }) => type === "import"),
      ...tables.map((table) => ({ name: table.import, at: table.at })),
    ];
    for (const { name, at } of demands) {
      if (name === undefined || symbols.isDefined(name)) continue;
      throw symbols.error(`no module exports "${name}"`, at, LIBRARY_HINT);
    }
  }

  private checkAssertions(): void {
    const { workspace } = this;
    const failures: { message: string; origin: Origin }[] = [];
    for (const { expr, isError, message, origin } of this.modules.flatMap((m) => m.assertions)) {
      try {
        if (this.evaluator.value(expr) !== 0) continue;
      } catch (error) {
        throw workspace.located(error, origin);
      }
      if (isError) failures.push({ message, origin });
      else workspace.warn(message, origin);
    }
    workspace.refuse(failures, ({ message, origin }) => workspace.diagnose(message, origin));
  }
}
