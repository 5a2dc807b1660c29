import { type ListedSymbol, parseSymbolFile } from "../../../../dump/symbol-file.ts";
import { hex } from "../../link/pass.ts";
import type { Diagnostic } from "../../../../source/diagnostic.ts";
import { lastAtOrBefore } from "../../../../source/search.ts";
import type { SourceFile } from "../../../../source/source-file.ts";
import { quoted } from "../../syntax/cursor.ts";
import { namesIn } from "../../syntax/expression.ts";
import { NONE } from "../../../../model/program.ts";
import type { Assembly } from "../assembly.ts";
import { readText } from "../linking.ts";
import type { Section } from "../section.ts";
import type { Definition } from "../symbols.ts";
import type { Unit } from "../unit.ts";
import type { Opaque } from "./opaque.ts";
import { labelAddress } from "./references.ts";

/** The version's symbol file, which may lag behind the source. */
export class SymbolList {
  /** Without the names that are listed with several addresses. */
  readonly byName = new Map<string, ListedSymbol>();
  /** Those that no source defines, by address. */
  readonly unclaimed: readonly ListedSymbol[];
  private readonly file: SourceFile | undefined;
  private readonly labels: readonly Definition[];

  constructor(
    private readonly assembly: Assembly,
    private readonly units: readonly Unit[],
  ) {
    const path = assembly.spec.symbols;
    this.file = path === undefined ? undefined : readText(assembly, path, "symbol file");
    const all = (this.file ? parseSymbolFile(this.file) : []).filter(({ within }) => !within);
    for (const symbol of all) this.byName.set(symbol.name, symbol);
    for (const { name, address } of all) {
      if (this.byName.get(name)?.address !== address) this.byName.delete(name);
    }
    const definitions = units.flatMap(({ symbols }) => symbols.definitions);
    const defined = new Set(definitions.map(({ name }) => name.text));
    this.labels = definitions.filter(({ expression }) => expression === undefined);
    this.unclaimed = [...this.byName.values()]
      .filter(({ name }) => !defined.has(name))
      .sort((a, b) => a.address - b.address);
  }

  /** The listed address of each label of the source that has one. */
  labelAddresses(): Map<Definition, number> {
    const addresses = new Map<Definition, number>();
    for (const label of this.labels) {
      const listed = this.byName.get(label.name.text);
      if (listed) addresses.set(label, listed.address);
    }
    return addresses;
  }

  /**
   * Defines the names that a missing file can be taken to define. Any other unclaimed name is
   * most likely a label that has been removed or renamed, and must not come into use again.
   */
  importUnclaimed(): void {
    const { opaque, evaluator, problems, sections } = this.assembly;
    const gaps = opaque
      .filter(({ stands }) => stands === "source")
      .sort((a, b) => startOf(a) - startOf(b));
    if (gaps.length === 0) return;
    const starts = gaps.map(startOf);
    const labelled = new Set(this.labels.map(labelAddress));
    const used = this.namesInUse();
    for (const listed of this.unclaimed) {
      const { name, address } = listed;
      const gap = gaps[lastAtOrBefore(starts, starts.length, address)] as Opaque | undefined;
      const isInGap = gap !== undefined && address < startOf(gap) + gap.size;
      if (!used.has(name) && (!isInGap || labelled.has(address))) continue;
      const section = isInGap
        ? gap.fragment.section
        : sections.find((each) => holds(each, address));
      if (section && !isInGap) {
        const message = `${quoted(name)} is used, but neither defined nor inside a missing file`;
        problems.warnings.push({
          ...this.at(listed),
          message,
          hint: "Its address is taken from here.",
        });
      }
      evaluator.shared.set(name, {
        name,
        address,
        dependsOnLabel: !!section,
        section,
        index: NONE,
      });
    }
  }

  /** `truth` ends the sentence, as in "the dump has it at 0x10". */
  stale(listed: ListedSymbol, truth: string): Diagnostic {
    return {
      ...this.at(listed),
      message: `the symbol file is stale: it has ${quoted(listed.name)} at ${hex(listed.address)}, but ${truth}`,
      hint: "Generate it again from a full build of this version.",
    };
  }

  private at({ line }: ListedSymbol): Pick<Diagnostic, "location"> {
    return { location: this.file?.locate(this.file.lineStarts[line - 1]) };
  }

  private namesInUse(): Set<string> {
    const names = new Set<string>();
    for (const uses of [
      this.assembly.fixups,
      ...this.units.map(({ symbols }) => symbols.equates),
    ]) {
      for (const { expression } of uses)
        for (const name of namesIn(expression)) names.add(name.text);
    }
    return names;
  }
}

function startOf({ fragment }: Opaque): number {
  return (fragment.section.address ?? 0) + fragment.offset + fragment.size;
}

function holds({ address: start, size, imageOffset }: Section, address: number): boolean {
  return imageOffset !== NONE && start !== undefined && address >= start && address <= start + size;
}
