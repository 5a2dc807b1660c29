import { NONE } from "../../../model/program.ts";
import type { Estimate } from "./estimate.ts";
import type { Expr } from "./expression.ts";
import type { Origin } from "./fault.ts";
import type { Spelling } from "./forms.ts";

/** Each known size is its width in bytes. */
export enum AddressSize {
  Unknown,
  ZeroPage,
  Absolute,
  Far,
  Long,
}

export type Definition = "label" | "equate" | "variable";

/** A name in one scope of one module. Using a name that the scope lacks also makes one. */
export class Sym {
  /** Undefined until it is defined. */
  value: Expr | undefined;
  definition: Definition | undefined;
  addressSize = AddressSize.Unknown;
  /** What `.sizeof` gives. */
  byteSize: number | undefined;
  /** Its definition; until then, its first mention. */
  origin: Origin;
  isFromMacro = false;

  isReferenced = false;
  isImport = false;
  isExport = false;
  /** Declared by `.global`: an export if it is ever defined, and an import otherwise. */
  isGlobal = false;
  /** Named from outside its closed scope, so that it cannot mean a symbol further out. */
  isPinned = false;
  /** For a name that its own scope never defined, the symbol further out that it means. */
  outer: Sym | undefined;
  /** For an import, once linked. */
  exporter: Sym | undefined;

  /** The cheap locals that follow its definition. */
  cheapLocals: Map<string, Sym> | undefined;
  /** For a cheap local, the first and the last line that name it. */
  firstLine = NONE;
  lastLine = NONE;

  estimate: Estimate | undefined;
  estimatedIn = 0;
  spelling: Spelling | undefined;
  /** Its row in the program's symbols. */
  row = NONE;

  constructor(
    readonly name: string,
    /** Undefined for cheap locals, unnamed labels and the linker's symbols. */
    readonly scope: Scope | undefined,
    origin: Origin,
  ) {
    this.origin = origin;
    this.firstLine = this.lastLine = origin.line;
  }

  /** The symbol that has the definition. */
  get target(): Sym {
    const own = this.outer ?? this;
    return own.exporter ?? own;
  }
}

export type ScopeKind = "module" | "proc" | "scope" | "struct" | "enum";

export class Scope {
  readonly symbols = new Map<string, Sym>();
  readonly children = new Map<string, Scope>();
  readonly root: Scope;
  readonly depth: number;
  /** False for a scope that has only been named so far, as master allows. */
  isOpened = true;
  isClosed = false;
  /** What `.sizeof` gives. */
  byteSize: number | undefined;

  constructor(
    public kind: ScopeKind,
    /** Undefined for a module and for an anonymous scope. */
    readonly name: string | undefined,
    readonly parent: Scope | undefined,
    public addressSize: AddressSize,
    public origin: Origin,
  ) {
    this.root = parent?.root ?? this;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** The innermost symbol of this name, defined or not. */
  find(name: string): Sym | undefined {
    return this.symbols.get(name) ?? this.parent?.find(name);
  }

  /** The innermost symbol of this name that is defined or imported. */
  findDeclared(name: string): Sym | undefined {
    const symbol = this.symbols.get(name);
    return symbol?.value || symbol?.isImport ? symbol : this.parent?.findDeclared(name);
  }

  findScope(name: string): Scope | undefined {
    return this.children.get(name) ?? this.parent?.findScope(name);
  }
}
