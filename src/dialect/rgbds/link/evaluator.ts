import { NONE } from "../../../model/program.ts";
import { toDisplay } from "../../../source/display.ts";
import type { Expr, Measure, Numeric, Place, Reference } from "../assemble/expression.ts";
import { Fault } from "../assemble/fault.ts";
import { unaryOperators } from "../assemble/operators.ts";
import type { Sym } from "../assemble/symbol.ts";
import type { Workspace } from "../assemble/workspace.ts";
import type { Memories, MemoryName } from "../memory.ts";
import type { Group } from "./group.ts";

export const hasValue = ({ kind }: Sym): boolean =>
  kind === "label" || kind === "constant" || kind === "variable";

/** Works out values once every section has its place. */
export class Evaluator {
  /** Throws DiffminError. */
  constructor(
    private readonly workspace: Workspace,
    private readonly modules: readonly (readonly Sym[])[],
    private readonly groups: ReadonlyMap<string, Group>,
    private readonly memories: Memories,
  ) {
    for (const symbols of modules)
      for (const symbol of symbols)
        if (symbol.isExported && symbol.line !== NONE && !symbol.isPurged && hasValue(symbol))
          this.addExport(symbol);
  }

  /** The symbol that defines a name. Throws Fault. */
  definitionOf(symbol: Sym): Sym {
    if (hasValue(symbol)) return symbol;
    const target = symbol.word.exported;
    if (target) return target;
    if (symbol.name.startsWith(":"))
      throw new Fault("there are not so many anonymous labels below");
    const isPrivate = this.modules
      .flat()
      .some((each) => each.word === symbol.word && hasValue(each));
    throw new Fault(
      `"${symbol.name}" is not defined`,
      isPrivate ? "Another module defines it, and does not export it." : undefined,
    );
  }

  /** Throws Fault. */
  value(value: Numeric): number {
    return typeof value === "number" ? value : (value.known ?? this.late(value));
  }

  ofSymbol({ section, value }: Sym): number {
    return (section?.linkedAddress ?? 0) + this.value(value);
  }

  private late(expr: Expr): number {
    switch (expr.op) {
      case "symbol":
        return this.ofSymbol(this.definitionOf(expr.symbol));
      case "place":
        return expr.section.linkedAddress + expr.offset;
      case "bank":
        return this.bankOf(expr.of);
      case "measure":
        return this.measure(expr);
      case "unary":
        return unaryOperators[expr.operator](this.value(expr.operand));
      case "binary":
        return expr.operator.apply(this.value(expr.left), this.value(expr.right));
    }
  }

  private bankOf(of: Reference | Place): number {
    if (of.op === "place") return of.section.linkedBank;
    const { section, name } = this.definitionOf(of.symbol);
    if (!section) throw new Fault(`"${name}" is no label, so it has no bank`);
    return section.linkedBank;
  }

  private measure({ what, name, isType }: Measure): number {
    if (isType) return this.memories[name as MemoryName][what === "sizeof" ? "size" : "start"];
    const group = this.groups.get(name);
    if (!group) throw new Fault(`no module has the section "${toDisplay(name)}"`);
    return { bank: group.bank, sizeof: group.size, startof: group.address }[what];
  }

  private addExport(symbol: Sym): void {
    const { workspace } = this;
    const other = symbol.word.exported;
    if (!other) symbol.word.exported = symbol;
    // A constant from a header may be exported by every module that includes it.
    else if (symbol.section || other.section || this.ofSymbol(symbol) !== this.ofSymbol(other)) {
      const { hint } = workspace.redefinition(other);
      const origin = workspace.originOf(symbol.line);
      throw workspace.error({ message: `"${symbol.name}" is exported twice`, hint }, origin);
    }
  }
}
