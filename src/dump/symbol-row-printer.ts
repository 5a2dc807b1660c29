import { lastAtOrBefore } from "../source/search.ts";
import type { SourceFile } from "../source/source-file.ts";
import type { ListedSymbol, NamedAddress } from "./symbol-format.ts";
import type { SymbolLayout } from "./symbol-layouts.ts";

/** Writes lines of a symbol file the way that its other lines are written. */
export class RowPrinter {
  private readonly models: { address: number; text: string }[] = [];
  private readonly modelAddresses: number[];
  private readonly isUpperCase: boolean;
  /** The fewest digits in any address. */
  private readonly digits: number;
  /** The column that names are padded to with spaces, or 0. */
  private readonly column: number;

  constructor(
    private readonly file: SourceFile,
    private readonly layout: SymbolLayout,
    symbols: readonly ListedSymbol[],
  ) {
    for (const { address, line } of symbols) {
      const bare = file.line(line).replace(/[ \t]*#.*|[ \t]+;.*|(?<=;).*/s, "");
      const text = layout.model ? layout.model(bare) : bare;
      if (text !== undefined && layout.pattern.test(text)) this.models.push({ address, text });
    }
    if (this.models.length === 0) this.models.push({ address: 0, text: layout.example });
    this.models.sort((a, b) => a.address - b.address);
    this.modelAddresses = this.models.map(({ address }) => address);

    const addresses = this.models.map(({ text }) => text.slice(...this.span(text, "address")));
    const lettered = addresses.find((digits) => /[a-f]/i.test(digits)) ?? layout.example;
    this.isUpperCase = !/\d[a-f]|^[a-f]/.test(lettered);
    this.digits = addresses.reduce((fewest, { length }) => Math.min(fewest, length), Infinity);
    const padded = this.models.map(({ text }) => /^\s*\S+ {2,}/.exec(text)?.[0].length);
    const columns = new Set(padded.filter((column) => column !== undefined));
    this.column = columns.size === 1 ? [...columns][0] : 0;
  }

  renamed(symbol: ListedSymbol, name: string): string {
    const text = this.file.line(symbol.line);
    return name === symbol.name ? text : this.withName(text, name);
  }

  added({ name, address }: NamedAddress): string {
    const nearest = lastAtOrBefore(this.modelAddresses, this.models.length, address);
    const { text } = this.models[Math.max(0, nearest)];
    const [start, end] = this.span(text, "address");
    const digits = address.toString(16).padStart(this.digits, "0");
    const written = this.isUpperCase ? digits.toUpperCase() : digits;
    return this.withName(text.slice(0, start) + written + text.slice(end), name);
  }

  private withName(text: string, name: string): string {
    const [start, end] = this.span(text, "name");
    const head = text.slice(0, start) + name;
    const isPadded = this.column > 0 && start < this.span(text, "address")[0];
    return isPadded
      ? `${head} `.padEnd(this.column) + text.slice(end).trimStart()
      : head + text.slice(end);
  }

  private span(text: string, group: "name" | "address"): [number, number] {
    const span = this.layout.pattern.exec(text)?.indices?.groups?.[group];
    if (!span) throw new Error(`"${text}" does not fit the layout of its symbol file`);
    return span;
  }
}
