import { type Declaration, NONE, type Scoping } from "../../../model/program.ts";
import type { Recorder } from "../../../model/recorder.ts";
import { lastAtOrBefore } from "../../../source/search.ts";
import { afterLabel } from "../../timeline.ts";
import { rgbdsSyntax } from "../syntax/index.ts";
import type { Sym } from "./symbol.ts";
import type { Words } from "./words.ts";
import type { Workspace } from "./workspace.ts";

export interface Module {
  /** The row of its first line. */
  readonly firstLine: number;
  readonly symbols: readonly Sym[];
  readonly exportsAll: boolean;
}

interface NewLabel {
  readonly definition: string;
  readonly use: string;
}

interface SharedLabel extends NewLabel {
  readonly declarations: Declaration[];
}

/** The rules of local labels and of exports. Its tables are made on first use. */
export class RgbdsScoping implements Scoping {
  private readonly words: Words;
  private readonly scopes: Workspace["scopes"];
  private readonly lines: Recorder["lines"];
  private readonly firstLines: readonly number[];
  private readonly names: (Map<string, Sym> | undefined)[] = [];
  private cuts: Int32Array | undefined;

  constructor(
    { words, scopes, recorder }: Workspace,
    private readonly modules: readonly Module[],
    /** By row. */
    private readonly definitions: readonly Sym[],
  ) {
    // Not the whole workspace, most of which is of no use after the link.
    this.words = words;
    this.scopes = scopes;
    this.lines = recorder.lines;
    this.firstLines = modules.map(({ firstLine }) => firstLine);
  }

  spell(row: number, fromLine: number): string | undefined {
    const symbol = this.definitions[row];
    const { name, word, parent } = symbol;
    const own = this.lookUp(name, fromLine);
    const meant = own?.kind === "wanted" || !own ? word.exported : own;
    if (meant?.row !== row || name.startsWith(":")) return undefined;
    if (meant.kind === "variable" || meant.isRedefined || meant.isPurged) return undefined;
    if (parent && parent === this.scopes.at(afterLabel(fromLine)))
      return name.slice(parent.name.length);
    return word.keyword === undefined ? name : `#${name}`;
  }

  newLabel(name: string, atLine: number, fromLine: number): NewLabel | undefined {
    const module = this.moduleAt(atLine);
    const isInReach = module === this.moduleAt(fromLine) || this.modules[module].exportsAll;
    return isInReach ? this.fitLabel(name, atLine, fromLine) : undefined;
  }

  shareLocal(name: string, atLine: number, fromLine: number): SharedLabel | undefined {
    const parent = this.scopes.at(afterLabel(atLine));
    const label = name.startsWith(".")
      ? parent && { definition: name, use: parent.name + name }
      : this.fitLabel(name, atLine, fromLine);
    const declarations = label && this.exported(label.use, atLine, fromLine);
    const isMeant = label?.definition !== name || this.lookUp(label.use, atLine)?.line === atLine;
    return declarations && isMeant ? { ...label, declarations } : undefined;
  }

  /** A label that is local where a global one would not do. */
  private fitLabel(name: string, atLine: number, fromLine: number): NewLabel | undefined {
    const { scopes, lines } = this;
    if (lines.chunk[atLine] === NONE || !rgbdsSyntax.isSymbolName(name)) return undefined;
    const parent = this.cutsLocals(atLine) ? scopes.at(atLine) : undefined;
    if (parent?.name.startsWith(":")) return undefined;
    const full = parent ? `${parent.name}.${name}` : name;
    if (this.lookUp(full, atLine) ?? this.lookUp(full, fromLine) ?? this.words.of(full).exported)
      return undefined;
    const definition = parent ? `.${name}` : name;
    return { definition, use: parent === scopes.at(afterLabel(fromLine)) ? definition : full };
  }

  share(name: string, atLine: number, fromLine: number): Declaration[] | undefined {
    const isThere = this.lookUp(name, atLine)?.kind === "label";
    if (!isThere && this.newLabel(name, atLine, atLine)?.definition !== name) return undefined;
    return this.exported(name, atLine, fromLine);
  }

  private exported(name: string, atLine: number, fromLine: number): Declaration[] | undefined {
    if (this.moduleAt(atLine) === this.moduleAt(fromLine)) return undefined;
    if (this.words.of(name).exported ?? this.lookUp(name, fromLine)) return undefined;
    return [{ line: atLine, place: "before", text: `EXPORT ${name}` }];
  }

  private moduleAt(line: number): number {
    return lastAtOrBefore(this.firstLines, this.firstLines.length, line);
  }

  private lookUp(name: string, line: number): Sym | undefined {
    const index = this.moduleAt(line);
    this.names[index] ??= new Map(this.modules[index].symbols.map((each) => [each.name, each]));
    return this.names[index].get(name);
  }

  /** Whether a global label just before this line would change what some local name means. */
  private cutsLocals(line: number): boolean {
    if (!this.cuts) {
      const counts = (this.cuts = new Int32Array(this.lines.count + 1));
      for (const { parent, lastLine } of this.definitions) {
        if (!parent || lastLine === NONE) continue;
        counts[parent.line + 1]++;
        counts[lastLine + 1]--;
      }
      for (let row = 1; row < counts.length; row++) counts[row] += counts[row - 1];
    }
    return this.cuts[line] > 0;
  }
}
