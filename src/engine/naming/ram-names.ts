import { fileOf, lineText } from "../../model/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../../model/program.ts";
import { Role } from "../../model/cpu.ts";
import { append, cached } from "../../source/collections.ts";
import type { Permissions } from "../permissions.ts";
import type { View } from "../view.ts";
import type { Expression, Wording } from "./expression.ts";
import { hostLine } from "./label-sites.ts";
import { isAddressName, type NameMint, Quality, qualityOf } from "./names.ts";
import { insertLine, moduleStart, topOfModule, type Site } from "./sites.ts";

/** A smaller constant that nothing uses as an address is more likely a count or a flag. */
const SMALLEST_UNUSED_ADDRESS = 0x100;

/** The address of one variable in each version. */
type Variable = ReadonlyMap<View, number>;

/** The names of addresses outside the image. */
export class RamNames {
  private readonly equates = new Map<View, Map<number, number[]>>();
  private readonly made = new Map<View, Map<number, string>>();

  constructor(
    private readonly views: readonly View[],
    private readonly mint: NameMint,
    private readonly permissions: Permissions,
    private readonly imageEndLabel: (view: View, fromLine: number) => Wording,
  ) {}

  /** The name of the only symbol with the field's value, if it can be written on `line`. */
  existing(view: View, field: number, line: number): string | undefined {
    const { value, width } = view.framing.fields;
    let found = this.equatesOf(view).get(value[field]) ?? [];
    for (const { sibling, twin } of view.agreeingTwins(field)) {
      // A name must mean the same variable in the sibling, and be the one that its operand uses, if any.
      const { symbols } = sibling.program;
      const used = sibling.framing.symbolOf(twin);
      const isTheirs = used !== NONE && !isAddressName(sibling, symbols[used]);
      found = found.filter((symbol) => {
        const { name } = view.program.symbols[symbol];
        const namesake = sibling.framing.labels.named(name);
        if (isTheirs) return symbols[used].name === name;
        return namesake === NONE || symbols[namesake].value === sibling.framing.fields.value[twin];
      });
    }
    // An assembler takes the short form of an instruction only for a value that it already knows.
    if (found.length !== 1 || (width[field] === 1 && view.program.symbols[found[0]].line > line))
      return undefined;
    const { name } = view.program.symbols[found[0]];
    const holdsInFolder = this.views.every(({ tree, program, framing }) => {
      const namesake = tree.spec.root === view.tree.spec.root ? framing.labels.named(name) : NONE;
      return namesake === NONE || program.symbols[namesake].value === value[field];
    });
    const spelling = holdsInFolder ? view.program.scoping.spell(found[0], line) : undefined;
    return spelling !== undefined && isOfOtherRoutine(view, spelling) ? undefined : spelling;
  }

  /** Whether the one equate for a field's value has a name that claims nothing of its meaning. */
  hasMadeUpName(view: View, field: number): boolean {
    const found = this.equatesOf(view).get(view.framing.fields.value[field]) ?? [];
    return (
      found.length === 1 && qualityOf(view, view.program.symbols[found[0]]) === Quality.Structural
    );
  }

  /** A new equate for an address that moved, under the name that it has or gets in the other versions. */
  create(view: View, field: number, line: number): Wording {
    const address = view.framing.fields.value[field];
    if (this.equatesOf(view).has(address))
      return "several names have this value, or its name is not in scope here";
    return (): Expression => {
      const variable = variableAt(view, address);
      const name = this.nameFor(view, variable, view.framing.fields.offset[field]);
      const end = followsImage(view, address) ? this.imageEndLabel(view, line) : undefined;
      if (typeof end === "function") {
        const { text, edits } = end();
        const equate = view.syntax.equate(
          name,
          view.syntax.offset(text, address - view.framing.memory.end),
          "address",
        );
        return { text: name, edits: [...edits, insertLine(view, afterImage(view, line), equate)] };
      }
      const site = this.besideEquates(view, variable, name, line);
      return {
        text: name,
        edits: [insertLine(view, site, equateLike(view, site.line, name, address))],
      };
    };
  }

  private nameFor(view: View, variable: Variable, usedAt: number): string {
    const known = [...variable].flatMap(([each, value]) => [
      this.made.get(each)?.get(value),
      ...(this.equatesOf(each).get(value) ?? []).map((symbol) => each.program.symbols[symbol].name),
    ]);
    const name =
      known.find((each) => each !== undefined && view.framing.labels.named(each) === NONE) ??
      this.mint.numbered(view, usedAt, "Var");
    for (const [each, value] of variable)
      cached(
        cached(this.made, each, () => new Map<number, string>()),
        value,
        () => name,
      );
    return name;
  }

  /**
   * Next to the equate that is its neighbour in the version that has it already, or else in the
   * lead, so that all versions list their variables in one order.
   */
  private besideEquates(view: View, variable: Variable, name: string, line: number): Site {
    const members = [...variable];
    const [model, address] =
      members.find(([each]) => each.framing.labels.named(name) !== NONE) ??
      members.find(([each]) => each.isLead) ??
      members[0];
    const own = model.program.symbols[model.framing.labels.named(name)] as
      { line: number } | undefined;
    const variables = [...this.equatesOf(model).values()]
      .flat()
      .map((symbol) => model.program.symbols[symbol]);
    const neighbours = (
      own ? model.program.symbols.filter(({ kind }) => kind === SymbolKind.Constant) : variables
    )
      .map((each) => ({ name: each.name, by: own ? own.line - each.line : address - each.value }))
      .sort((a, b) => Number(a.by < 0) - Number(b.by < 0) || Math.abs(a.by) - Math.abs(b.by));

    const { program, framing } = view;
    for (const neighbour of neighbours) {
      const symbol = framing.labels.named(neighbour.name);
      if (symbol === NONE) continue;
      const { line: at, kind } = program.symbols[symbol];
      const isEarly = at !== NONE && at < program.statements.line[0];
      if (kind !== SymbolKind.Constant || !isEarly || program.lines.kind[at] !== Kind.Equate)
        continue;
      if (
        this.permissions.whyNotEditable(fileOf(program, at)) ||
        program.scoping.spell(symbol, line) !== neighbour.name
      )
        continue;
      return { line: at, after: neighbour.by >= 0 };
    }
    return topOfModule(view, line);
  }

  /** The symbols that could be addresses outside the image, by value. */
  private equatesOf(view: View): Map<number, number[]> {
    return cached(this.equates, view, () => {
      const { fields, symbols } = view.program;
      const asAddress = new Uint8Array(symbols.length);
      const asNumber = new Uint8Array(symbols.length);
      for (let field = 0; field < fields.count; field++) {
        if (fields.form[field] === Form.Constant)
          (fields.role[field] <= Role.Memory ? asAddress : asNumber)[fields.symbol[field]] = 1;
      }
      const byValue = new Map<number, number[]>();
      symbols.forEach(({ kind, offset, value, line }, symbol) => {
        if (offset !== NONE || line === NONE) return;
        const isUnused =
          !asNumber[symbol] &&
          value >= SMALLEST_UNUSED_ADDRESS &&
          view.framing.offsetOf(value, NONE) === NONE;
        if (kind !== SymbolKind.Constant || asAddress[symbol] || isUnused)
          append(byValue, value, symbol);
      });
      return byValue;
    });
  }
}

/** `Draw::count` is a routine's own name for scratch memory, which means something else outside it. */
function isOfOtherRoutine({ framing, program }: View, spelling: string): boolean {
  const owner = framing.labels.named(spelling.split("::").at(-2) ?? "");
  return owner !== NONE && program.symbols[owner].offset !== NONE;
}

function variableAt(view: View, address: number): Variable {
  const variable = new Map([[view, address]]);
  for (const [each, value] of variable) {
    for (const { sibling, addresses } of each.links) {
      const there = addresses.ram.toNew(value);
      if (there !== NONE && !variable.has(sibling)) variable.set(sibling, there);
    }
  }
  return variable;
}

/** An equate in the words of the one on `line`, if that is one. */
function equateLike(
  { program, syntax }: View,
  line: number,
  name: string,
  address: number,
): string {
  const text = lineText(program, line);
  const { operands } = syntax.splitLine(text);
  if (program.lines.kind[line] !== Kind.Equate || operands.length !== 2)
    return syntax.equate(name, syntax.hex(address, 2), "address");
  const [left, right] = operands;
  const digits = /^(?:0x|\$)([\da-f]+)$/i.exec(text.slice(right.start, right.end))?.[1].length ?? 2;
  const between = text.slice(left.end, right.start);
  // Where the values stand in a column, the new one does too if its name leaves room.
  const padding = /^,? {2,}/.exec(between)?.[0];
  const room = padding
    ? Math.max(padding.trim().length + 1, padding.length + left.end - left.start - name.length)
    : 0;
  const gap = padding ? padding.trim().padEnd(room) + between.slice(padding.length) : between;
  return text.slice(0, left.start) + name + gap + syntax.hex(address, digits);
}

function afterImage(view: View, line: number): Site {
  const last = hostLine(view, view.framing.image.length);
  return moduleStart(view, last) === moduleStart(view, line)
    ? { line: last, after: true }
    : topOfModule(view, line);
}

/** Whether an address lies behind the image, among variables that move as its end does. */
function followsImage(view: View, address: number): boolean {
  const end = view.framing.memory.end;
  return (
    address >= end &&
    view.links.some(({ sibling, addresses: { ram } }) => {
      const by = sibling.framing.memory.end - end;
      return (
        by !== 0 &&
        (ram.toNew(address) === address + by ||
          ram.runs.some((run) => run.old + run.size > end && run.new - run.old === by))
      );
    })
  );
}
