import { addressSizeOf } from "./estimate.ts";
import type { Expr } from "./expression.ts";
import { Fault, type Origin, tokenLimits } from "./fault.ts";
import { writtenName } from "./macro.ts";
import { AddressSize, type Definition, Scope, type ScopeKind, Sym } from "./scope.ts";
import { UNWRITTEN, type Workspace } from "./workspace.ts";

/** A scope takes about as much memory as this many symbols. */
const SCOPE_COST = 4;

/** The scopes and symbols of one module. */
export class SymbolTable {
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
  private depth = 0;

  constructor(private readonly workspace: Workspace) {
    this.root = this.scope = new Scope(
      "module",
      undefined,
      undefined,
      AddressSize.Absolute,
      UNWRITTEN,
    );
  }

  private create(name: string, scope: Scope | undefined, origin: Origin): Sym {
    const symbol = new Sym(name, scope, origin);
    this.workspace.spend("terms", 1);
    this.all.push(symbol);
    return symbol;
  }

  /** The symbol of this name in exactly this scope. */
  mention(name: string, scope: Scope, origin: Origin): Sym {
    let symbol = scope.symbols.get(name);
    if (!symbol) scope.symbols.set(name, (symbol = this.create(name, scope, origin)));
    if (scope.isClosed) symbol.isPinned = true;
    return symbol;
  }

  mentionCheap(name: string, origin: Origin): Sym {
    if (!this.anchor) {
      throw new Fault(`the cheap local "${writtenName(name)}" must follow a label`, origin.token);
    }
    const locals = (this.anchor.cheapLocals ??= new Map<string, Sym>());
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
    symbol.addressSize = addressSize || addressSizeOf(value);
    if (!symbol.value) {
      this.workspace.spend("terms", value.terms);
      this.defined.push(symbol);
    }
    symbol.value = value;
    symbol.estimate = undefined;
    symbol.definition = definition;
    symbol.origin = origin;
    if (symbol.isGlobal) symbol.isExport = true;
    if (scope) this.anchor = symbol;
    return symbol;
  }

  open(kind: ScopeKind, name: string | undefined, addressSize: AddressSize, origin: Origin): Scope {
    const parent = this.scope;
    if (++this.depth > tokenLimits.nesting) {
      throw new Fault(`scopes may be nested at most ${tokenLimits.nesting} deep`, origin.token);
    }
    if (name !== undefined && parent.children.has(name)) {
      throw new Fault(`the scope "${writtenName(name)}" is already defined`, origin.token);
    }
    this.workspace.spend("terms", SCOPE_COST);
    this.scope = new Scope(kind, name, parent, addressSize, origin);
    if (name !== undefined) parent.children.set(name, this.scope);
    return this.scope;
  }

  close(byteSize: number | undefined): void {
    const { scope } = this;
    scope.byteSize = byteSize;
    scope.isClosed = true;
    // ca65 keeps a scope's size as a symbol, whose definition ends the cheap locals like any other.
    if (byteSize !== undefined) this.anchor = new Sym("", undefined, scope.origin);
    this.scope = scope.parent ?? scope;
    this.depth--;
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
