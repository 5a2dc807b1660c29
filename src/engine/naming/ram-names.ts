import { imageEnd, nameIn } from "../../align/twins.ts";
import { fileOf, lineText } from "../../build/lookup.ts";
import { Form, Kind, NONE, SymbolKind } from "../../build/program.ts";
import { Role } from "../../cpu/cpu.ts";
import { replaceText, type Edit } from "../edit.ts";
import type { Permissions } from "../permissions.ts";
import type { View } from "../view.ts";
import type { Expression } from "./expression.ts";
import { hostLine } from "./label-sites.ts";
import type { NameMint } from "./names.ts";

/** A smaller constant that nothing uses as an address is more likely a count or a flag. */
const SMALLEST_UNUSED_ADDRESS = 0x100;

/** The names of addresses outside the image. */
export class RamNames {
  private readonly equates = new Map<View, Map<number, number[]>>();
  private readonly made = new Map<View, Map<number, string>>();

  constructor(
    private readonly mint: NameMint,
    private readonly permissions: Permissions,
    private readonly imageEndLabel: (view: View, fromLine: number) => (() => Expression) | string,
  ) {}

  /** The name of the only symbol with the field's value, if it can be written on `line`. */
  existing(view: View, field: number, line: number): string | undefined {
    const { value, width } = view.framing.fields;
    let found = this.equatesOf(view).get(value[field]) ?? [];
    if (found.length > 1) {
      const names = view
        .agreeingTwins(field)
        .map(({ sibling, twin }) => nameIn(sibling.framing, twin));
      found = found.filter((symbol) => names.includes(view.program.symbols[symbol].name));
    }
    // An assembler takes the short form of an instruction only for a value that it already knows.
    if (found.length !== 1 || (width[field] === 1 && view.program.symbols[found[0]].line > line))
      return undefined;
    return view.program.scoping.spell(found[0], line);
  }

  /** A new equate for an address that moved, under the name that it has or gets in the other versions. */
  create(view: View, field: number, line: number): (() => Expression) | string {
    const address = view.framing.fields.value[field];
    if (this.equatesOf(view).has(address))
      return "several names have this value, or its name is not in scope here";
    const end = followsImage(view, address) ? this.imageEndLabel(view, line) : undefined;
    const site =
      typeof end === "function"
        ? this.afterImage(view, line)
        : this.besideEquates(view, address, line);
    const refusal = this.permissions.whyNotEditable(fileOf(view.program, site.line));
    if (refusal) return `it needs an equate, but ${refusal}`;
    return () => {
      const name = this.nameFor(view, field);
      const base = typeof end === "function" ? end() : undefined;
      const value = base
        ? view.syntax.offset(base.text, address - imageEnd(view.framing))
        : view.syntax.hex(address, 2);
      return {
        text: name,
        edits: [
          ...(base?.edits ?? []),
          insertLine(view, site, view.syntax.equate(name, value, "address")),
        ],
      };
    };
  }

  private nameFor(view: View, field: number): string {
    const address = view.framing.fields.value[field];
    const everywhere = new Map([[view, address]]);
    for (const [each, value] of everywhere) {
      for (const { sibling, addresses } of each.links) {
        const there = addresses.ram.toNew(value);
        if (there !== NONE && !everywhere.has(sibling)) everywhere.set(sibling, there);
      }
    }
    const known = [...everywhere].flatMap(([each, value]) => [
      this.made.get(each)?.get(value),
      ...(this.equatesOf(each).get(value) ?? []).map((symbol) => each.program.symbols[symbol].name),
    ]);
    const name =
      known.find((each) => each !== undefined && view.framing.labels.named(each) === NONE) ??
      this.mint.numbered(view, view.framing.fields.offset[field], "Var");
    for (const [each, value] of everywhere) {
      const made = this.made.get(each) ?? new Map<number, string>();
      if (!made.has(value)) this.made.set(each, made.set(value, name));
    }
    return name;
  }

  /** After the equate with the nearest lower address, or else at the top of the module. */
  private besideEquates(view: View, address: number, line: number): Site {
    const { program } = view;
    const firstUse = program.statements.line[0];
    let best = NONE;
    const distance = (symbol: number): number => {
      const by = address - program.symbols[symbol].value;
      return by >= 0 ? by : 2 ** 32 - by;
    };
    for (const [symbol] of this.equatesOf(view).values()) {
      const { name, line: at, kind } = program.symbols[symbol];
      if (
        kind !== SymbolKind.Constant ||
        at === NONE ||
        at > firstUse ||
        program.lines.kind[at] !== Kind.Equate
      )
        continue;
      if (
        this.permissions.whyNotEditable(fileOf(program, at)) ||
        program.scoping.spell(symbol, line) !== name
      )
        continue;
      if (best === NONE || distance(symbol) < distance(best)) best = symbol;
    }
    if (best === NONE) return topOfModule(view, line);
    return { line: program.symbols[best].line, after: program.symbols[best].value < address };
  }

  private afterImage(view: View, line: number): Site {
    const last = hostLine(view, view.framing.image.length);
    return moduleStart(view, last) === moduleStart(view, line)
      ? { line: last, after: true }
      : topOfModule(view, line);
  }

  /** The symbols that could be addresses outside the image, by value. */
  private equatesOf(view: View): Map<number, number[]> {
    let byValue = this.equates.get(view);
    if (byValue) return byValue;
    this.equates.set(view, (byValue = new Map<number, number[]>()));
    const { fields, symbols } = view.program;
    const asAddress = new Uint8Array(symbols.length);
    const asNumber = new Uint8Array(symbols.length);
    for (let field = 0; field < fields.count; field++) {
      if (fields.form[field] === Form.Constant)
        (fields.role[field] <= Role.Memory ? asAddress : asNumber)[fields.symbol[field]] = 1;
    }
    symbols.forEach(({ kind, offset, value, line }, symbol) => {
      if (offset !== NONE || line === NONE) return;
      const isUnused = !asNumber[symbol] && value >= SMALLEST_UNUSED_ADDRESS;
      if (kind !== SymbolKind.Constant || asAddress[symbol] || isUnused)
        byValue.set(value, [...(byValue.get(value) ?? []), symbol]);
    });
    return byValue;
  }
}

/** A place for a new line. */
export interface Site {
  readonly line: number;
  readonly after: boolean;
}

export function insertLine({ program }: View, { line, after }: Site, text: string): Edit {
  const at = after ? program.lines.end[line] : program.lines.start[line];
  return replaceText(fileOf(program, line), at, at, after ? `\n${text}` : `${text}\n`);
}

/** The first line of the entry file through which `line` was read. */
function moduleStart({ program: { lines } }: View, line: number): number {
  while (lines.parent[line] !== NONE) line = lines.parent[line];
  while (lines.number[line] > 1) {
    do line--;
    while (lines.parent[line] !== NONE);
  }
  return line;
}

/** Below the opening comment of the entry file through which `line` was read. */
export function topOfModule(view: View, line: number): Site {
  const { program, syntax } = view;
  let top = moduleStart(view, line);
  const isComment = (at: number): boolean => {
    const { labels, word, comment } = syntax.splitLine(lineText(program, at));
    return labels.length === 0 && !word && comment !== undefined;
  };
  while (top < line && (program.lines.kind[top] === Kind.Inactive || isComment(top))) top++;
  return { line: top, after: false };
}

/** Whether an address lies behind the image, among variables that move as its end does. */
function followsImage(view: View, address: number): boolean {
  const end = imageEnd(view.framing);
  return (
    address >= end &&
    view.links.some(({ sibling, addresses: { ram } }) => {
      const by = imageEnd(sibling.framing) - end;
      return (
        by !== 0 &&
        (ram.toNew(address) === address + by ||
          ram.olds.some((old, index) => old > end && ram.news[index] - old === by))
      );
    })
  );
}
