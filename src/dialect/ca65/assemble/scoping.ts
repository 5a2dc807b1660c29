import type { Cpu } from "../../../model/cpu.ts";
import { type Declaration, NONE, type Scoping } from "../../../model/program.ts";
import type { Assembler } from "./assembler.ts";
import { Declarations } from "./declarations.ts";
import { isMacroLocal } from "./macro.ts";
import { AddressSize, type Scope, type Sym } from "./scope.ts";
import { afterLabel } from "../../timeline.ts";
import type { Workspace } from "./workspace.ts";

interface Module {
  /** Its definitions and imports of each of the program's symbols. */
  readonly bindings: Map<number, Sym[]>;
  readonly isMacro: (name: string) => boolean;
  readonly importsUndefined: boolean;
  readonly cheapPrefix: string;
  readonly fold: (name: string) => string;
}

function describeModule({ symbols, macros, input, dialect, autoImport }: Assembler): Module {
  const bindings = new Map<number, Sym[]>();
  for (const symbol of symbols.all) {
    const { row } = symbol.target;
    if (row === NONE || symbol.outer || isMacroLocal(symbol.name)) continue;
    if (!bindings.get(row)?.push(symbol)) bindings.set(row, [symbol]);
  }
  return {
    bindings,
    isMacro: (name) => macros.has(name) || input.defines.has(name),
    importsUndefined: autoImport,
    cheapPrefix: String.fromCharCode(dialect.cheapPrefix),
    fold: (name) => (dialect.ignoreCase ? name.toUpperCase() : name),
  };
}

function exportsOf(assemblers: readonly Assembler[]): Map<string, Sym> {
  const exports = assemblers.flatMap(({ symbols }) =>
    symbols.defined.filter((each) => each.isExport),
  );
  return new Map(exports.map((symbol) => [symbol.name, symbol]));
}

function encloses(outer: Scope, inner: Scope | undefined): boolean {
  return inner !== undefined && (inner === outer || encloses(outer, inner.parent));
}

/** ca65 knows a scope only from the line that opens it. */
function findOpenedScope(name: string, from: Scope | undefined, line: number): Scope | undefined {
  const scope = from?.children.get(name);
  if (scope && scope.origin.line < line) return scope;
  return from && findOpenedScope(name, from.parent, line);
}

/** The shortest prefix, such as `Player::`, that names a scope from within another. */
function pathTo(scope: Scope, from: Scope, line: number): string | undefined {
  const { name, parent } = scope;
  if (!parent) return "::";
  if (name === undefined || isMacroLocal(name) || scope.origin.line >= line) return undefined;
  if (findOpenedScope(name, from, line) === scope) return `${name}::`;
  const outer = pathTo(parent, from, line);
  return outer === undefined ? undefined : `${outer}${name}::`;
}

/** The rules of scopes, cheap locals and modules. Its tables are made on first use. */
export class Ca65Scoping implements Scoping {
  private readonly modules = new Map<Scope, Module>();
  private cutLines: Int32Array | undefined;
  private declarations: Declarations | undefined;
  private exported: Map<string, Sym> | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly assemblers: readonly Assembler[],
    private readonly cpu: Cpu,
  ) {}

  spell(symbol: number, fromLine: number): string | undefined {
    const { scopes, anchors } = this.workspace;
    const from = scopes.at(fromLine);
    for (const binding of this.moduleOf(from).bindings.get(symbol) ?? []) {
      const { name, scope } = binding;
      if (!scope) {
        if (anchors.at(afterLabel(fromLine))?.cheapLocals?.get(name) === binding) return name;
      } else if (from.findDeclared(name) === binding) return name;
      else {
        const path = pathTo(scope, from, fromLine);
        if (path !== undefined) return path + name;
      }
    }
    return undefined;
  }

  newLabel(
    name: string,
    atLine: number,
    fromLine: number,
  ): { definition: string; use: string } | undefined {
    const { scopes, anchors } = this.workspace;
    const scope = scopes.at(atLine);
    const from = scopes.at(fromLine);
    if (scope.root !== from.root || scope.kind === "struct" || scope.kind === "enum") {
      return undefined;
    }
    const { isMacro, cheapPrefix, fold } = this.moduleOf(scope);

    if (this.cutsCheapLocals(atLine)) {
      const anchor = anchors.at(atLine);
      const cheap = cheapPrefix + name;
      const isFree =
        anchor === anchors.at(afterLabel(fromLine)) && !anchor?.cheapLocals?.has(fold(cheap));
      return isFree ? { definition: cheap, use: cheap } : undefined;
    }
    if (scope.find(fold(name)) || isMacro(fold(name)) || this.cpu.isReservedName(name)) {
      return undefined;
    }
    const isInSight = encloses(scope, from) && !from.find(fold(name));
    const path = isInSight ? "" : pathTo(scope, from, fromLine);
    return path === undefined ? undefined : { definition: name, use: path + name };
  }

  share(name: string, atLine: number, fromLine: number): Declaration[] | undefined {
    const { scopes, sections, recorder } = this.workspace;
    const [scope, from] = [scopes.at(atLine), scopes.at(fromLine)];
    if (scope.root === from.root) return undefined;
    const { isMacro, fold, importsUndefined } = this.moduleOf(from);
    const key = this.moduleOf(scope).fold(name);
    const label = scope.symbols.get(key);
    if (!label?.value && this.newLabel(name, atLine, atLine)?.definition !== name) return undefined;

    this.exported ??= exportsOf(this.assemblers);
    const exporter = this.exported.get(key);
    const known = from.find(fold(name));
    const isImported = known !== undefined && (known.outer ?? known).isImport;
    const isTaken = (exporter && exporter !== label) || (known && !isImported);
    if (isTaken || isMacro(fold(name)) || fold(name) !== key) return undefined;

    const size = label?.addressSize || sections[recorder.lines.chunk[atLine]].addressSize;
    const declarations = (this.declarations ??= new Declarations(this.workspace));
    if (!exporter && !known && !scope.parent) {
      const header = declarations.global(name, size, scope, from.root);
      if (header) return [header];
    }
    const needsImport = !isImported && !(importsUndefined && size === AddressSize.Absolute);
    return [
      ...(exporter ? [] : [declarations.export(name, size, atLine)]),
      ...(needsImport ? [declarations.import(name, size, fromLine)] : []),
    ];
  }

  /** ca65 works out a branch without the linker, so only `.org` lets one leave its segment. */
  canBranch(atLine: number, fromLine: number): boolean {
    const { recorder, sections } = this.workspace;
    const { chunk } = recorder.lines;
    const staysWithin = atLine !== NONE && chunk[atLine] === chunk[fromLine];
    return staysWithin || sections[chunk[fromLine]].origins.length > 0;
  }

  private moduleOf({ root }: Scope): Module {
    let module = this.modules.get(root);
    if (!module) {
      const [assembler] = this.assemblers.filter(({ symbols }) => symbols.root === root);
      this.modules.set(root, (module = describeModule(assembler)));
    }
    return module;
  }

  /** Whether a cheap local is named both before this line and on or after it. */
  private cutsCheapLocals(line: number): boolean {
    if (!this.cutLines) {
      const counts = (this.cutLines = new Int32Array(this.workspace.recorder.lines.count + 1));
      for (const { symbols } of this.assemblers) {
        for (const { scope, name, firstLine, lastLine } of symbols.all) {
          if (scope || name === ":") continue;
          counts[firstLine + 1]++;
          counts[lastLine + 1]--;
        }
      }
      for (let row = 1; row < counts.length; row++) counts[row] += counts[row - 1];
    }
    return this.cutLines[line] > 0;
  }
}
