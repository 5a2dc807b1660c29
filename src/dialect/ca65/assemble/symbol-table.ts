import type { Release } from "../release.ts";
import { cpuSymbols } from "./cpus.ts";
import { addressSizeOf } from "./estimate.ts";
import { type Expr, number } from "./expression.ts";
import { Fault, type Origin, tokenLimits } from "./fault.ts";
import { writtenName } from "./macro.ts";
import { AddressSize, type Definition, Scope, type ScopeKind, Sym } from "./scope.ts";
import { UNWRITTEN, type Workspace } from "./workspace.ts";

/** A scope takes about as much memory as this many symbols. */
const SCOPE_COST = 4;

/** The scopes and symbols of one module. */
export class SymbolTable {
  readonly release: Release;
  readonly root: Scope;
  scope: Scope;
  /** The symbol defined last, which owns the cheap locals from here on. Equates count too. */
  anchor: Sym | undefined;
  /** In the order of their first mention. */
  readonly all: Sym[] = [];
  /** In the order of their first definition. */
  readonly defined: Sym[] = [];
  private readonly unnamed: Sym[] = [];
  private unnamedDefined = 0;
  /** Whether the other release has another anchor. At first, master has one of its own symbols. */
  private isAnchorDisputed = true;

  constructor(private readonly workspace: Workspace) {
    this.root = this.scope = new Scope(
      "module",
      undefined,
      undefined,
      AddressSize.Absolute,
      UNWRITTEN,
    );
    this.release = workspace.release;
    if (this.release.name === "master") this.anchor = new Sym("", undefined, UNWRITTEN);
  }

  private create(name: string, scope: Scope | undefined, origin: Origin): Sym {
    const symbol = new Sym(name, scope, origin);
    this.workspace.spend("terms", 1);
    this.all.push(symbol);
    return symbol;
  }

  /** Master defines the CPU_ symbols itself. Each is made when first named, so that no other is listed. */
  predefine(name: string): void {
    const value = name.startsWith("CPU_") ? cpuSymbols.master.get(name) : undefined;
    if (value === undefined || !this.release.isMaster("cpuNumbers")) return;
    if (this.root.symbols.has(name)) return;
    const { root, anchor } = this;
    const symbol = this.create(name, root, UNWRITTEN);
    root.symbols.set(name, symbol);
    this.define(symbol, number(value), "equate", UNWRITTEN);
    this.anchor = anchor;
  }

  /** The symbol of this name in exactly this scope. */
  mention(name: string, scope: Scope, origin: Origin): Sym {
    let symbol = scope.symbols.get(name);
    if (!symbol) this.predefine(name);
    symbol ??= scope.symbols.get(name);
    if (!symbol) scope.symbols.set(name, (symbol = this.create(name, scope, origin)));
    if (scope.isClosed) symbol.isPinned = true;
    return symbol;
  }

  ownerOfCheapLocals(): Sym | undefined {
    if (this.isAnchorDisputed) this.release.isMaster("cheapLocals");
    return this.anchor;
  }

  mentionCheap(name: string, origin: Origin): Sym {
    const owner = this.ownerOfCheapLocals();
    if (!owner) {
      throw new Fault(`the cheap local "${writtenName(name)}" must follow a label`, origin.token);
    }
    const locals = (owner.cheapLocals ??= new Map<string, Sym>());
    let symbol = locals.get(name);
    if (!symbol) locals.set(name, (symbol = this.create(name, undefined, origin)));
    symbol.lastLine = origin.line;
    return symbol;
  }

  /** `distance` is 1 for the next unnamed label and -1 for the last. */
  mentionUnnamed(distance: number, origin: Origin): Sym {
    const index = this.unnamedDefined + (distance > 0 ? distance - 1 : distance);
    if (index < 0) throw new Fault("there are not so many unnamed labels before", origin.token);
    while (this.unnamed.length <= index) this.unnamed.push(this.create(":", undefined, origin));
    return this.unnamed[index];
  }

  nextUnnamed(origin: Origin): Sym {
    const symbol = this.mentionUnnamed(1, origin);
    this.unnamedDefined++;
    return symbol;
  }

  /** Gives the symbol that now has the name, which for a new variable may be another. */
  define(
    mentioned: Sym,
    value: Expr,
    definition: Definition,
    origin: Origin,
    addressSize = AddressSize.Unknown,
  ): Sym {
    const { name, scope } = mentioned;
    const fault = (reason: string): Fault =>
      new Fault(`"${writtenName(name)}" ${reason}`, origin.token);
    const isVariable = definition === "variable";
    if (mentioned.isImport) throw fault("is already imported");
    if (mentioned.value && !(isVariable && mentioned.definition === "variable")) {
      throw fault("is already defined");
    }
    if (isVariable && (mentioned.isExport || mentioned.isGlobal)) {
      throw fault("is exported, so it cannot be a variable");
    }

    let symbol = mentioned;
    if (isVariable && !symbol.value && symbol.isReferenced && scope) {
      // Uses that came before a variable's first value keep that value.
      this.define(symbol, value, "equate", origin);
      scope.symbols.delete(name);
      symbol = this.mention(name, scope, origin);
      symbol.isReferenced = true;
    }
    symbol.addressSize = addressSize || addressSizeOf(value, this);
    const isFirst = !symbol.value;
    if (isFirst) {
      this.workspace.spend("terms", value.terms);
      this.defined.push(symbol);
    }
    symbol.value = value;
    symbol.estimate = undefined;
    symbol.definition = definition;
    symbol.origin = origin;
    if (symbol.isGlobal) symbol.isExport = true;
    if (scope) this.moveAnchor(symbol, isFirst);
    return symbol;
  }

  /** In master, a variable ends the cheap locals only when it gets its first value. */
  private moveAnchor(symbol: Sym, isFirstValue: boolean): void {
    this.isAnchorDisputed = !isFirstValue && (this.isAnchorDisputed || this.anchor !== symbol);
    if (isFirstValue || this.release.name === "2.19") this.anchor = symbol;
  }

  /** Makes a scope that is named before it is opened. */
  announce(name: string, parent: Scope, origin: Origin): Scope {
    const scope = this.addScope("scope", name, parent, origin);
    scope.isOpened = false;
    scope.isClosed = true;
    return scope;
  }

  private addScope(
    kind: ScopeKind,
    name: string | undefined,
    parent: Scope,
    origin: Origin,
  ): Scope {
    this.workspace.spend("terms", SCOPE_COST);
    const scope = new Scope(kind, name, parent, AddressSize.Absolute, origin);
    if (scope.depth > tokenLimits.nesting) {
      throw new Fault(`scopes may be nested at most ${tokenLimits.nesting} deep`, origin.token);
    }
    if (name !== undefined) parent.children.set(name, scope);
    return scope;
  }

  open(kind: ScopeKind, name: string | undefined, addressSize: AddressSize, origin: Origin): Scope {
    const parent = this.scope;
    const announced = name === undefined ? undefined : parent.children.get(name);
    if (announced?.isOpened) {
      throw new Fault(`the scope "${writtenName(name ?? "")}" is already defined`, origin.token);
    }
    const scope = announced ?? this.addScope(kind, name, parent, origin);
    Object.assign(scope, { kind, addressSize, origin, isOpened: true, isClosed: false });
    return (this.scope = scope);
  }

  close(byteSize: number | undefined): void {
    const { scope } = this;
    scope.byteSize = byteSize;
    scope.isClosed = true;
    // ca65 keeps a scope's size as a symbol, whose definition ends the cheap locals like any other.
    if (byteSize !== undefined) this.moveAnchor(new Sym("", undefined, scope.origin), true);
    this.scope = scope.parent ?? scope;
  }

  /** Settles what each name means, and gives the symbols that remain undefined. */
  resolve(importsUndefined: boolean): Sym[] {
    for (const symbol of this.all) if (symbol.isGlobal && !symbol.value) symbol.isImport = true;
    const undefinedSymbols: Sym[] = [];
    for (const symbol of this.all) {
      if (symbol.value || symbol.isImport || !symbol.isReferenced) continue;
      const outer = symbol.isPinned ? undefined : symbol.scope?.parent?.findDeclared(symbol.name);
      if (outer && !(symbol.isExport && outer.isImport)) {
        symbol.outer = outer;
        outer.isReferenced = true;
        outer.isExport ||= symbol.isExport;
      } else if (importsUndefined && !symbol.isExport && symbol.name !== ":") {
        symbol.isImport = true;
        symbol.addressSize = AddressSize.Absolute;
      } else undefinedSymbols.push(symbol);
    }
    return undefinedSymbols;
  }
}
