import { parse } from "node:path";
import { type Declaration, Kind, NONE } from "../../../model/program.ts";
import { cached } from "../../../source/collections.ts";
import { AddressSize, type Scope } from "./scope.ts";
import type { Workspace } from "./workspace.ts";

type Directive = "import" | "export" | "global";

/** A line that declares names. */
interface Written {
  readonly line: number;
  readonly directive: Directive;
  /** Its indentation, its directive without the dot and any `zp`, and the gap after that. */
  readonly layout: readonly [indent: string, word: string, gap: string];
  /** Whether the next line defines the name. */
  readonly isBeside: boolean;
}

const DECLARATION = /^([ \t]*)\.(import|export|global)(zp)?([ \t]+)(\w+)/i;
const CONDITION = /^[ \t]*\.(?:(if)|endif\b)/i;
const SEGMENT = /^([ \t]*)\.segment\b/i;

/** How a project declares the names that its modules share, and so how one more is to be declared. */
export class Declarations {
  /** Before each module's first byte, the last of each kind in each file that every build reads. */
  private readonly byModule = new Map<Scope, Map<string, Written>>();
  /** The first of each kind. */
  private readonly models = new Map<Directive, Written>();
  private readonly isConditional: Uint8Array;
  private readonly exportsBeside: boolean;
  private indent: string | undefined;

  constructor(private readonly workspace: Workspace) {
    const { lines } = workspace.recorder;
    this.isConditional = new Uint8Array(lines.count);
    const emitting = new Set<Scope>();
    /** For each include line, how many conditions are open in its file. */
    const depths = new Map<number, number>();
    let votesForBeside = 0;
    for (let line = 0; line < lines.count; line++) {
      const scope = workspace.scopes.at(line);
      const [text, parent] = [this.textOf(line), lines.parent[line]];
      const depth = lines.number[line] === 1 ? 0 : (depths.get(parent) ?? 0);
      const condition = CONDITION.exec(text);
      depths.set(parent, depth + (condition ? (condition[1] ? 1 : -1) : 0));
      // An included file may have a guard.
      const isConditional = parent === NONE ? depth > 0 : depth > 1 || this.isConditional[parent];
      this.isConditional[line] = Number(isConditional);
      if (lines.size[line] > 0) emitting.add(scope.root);
      this.indent ??= SEGMENT.exec(text)?.[1];
      if (lines.kind[line] === Kind.Inactive || isConditional || scope.parent) continue;
      const written = this.read(line, text);
      if (!written) continue;
      cached(this.models, written.directive, () => written);
      if (written.directive === "export") votesForBeside += written.isBeside ? 1 : -1;
      if (emitting.has(scope)) continue;
      const key = `${written.directive} ${lines.file[line]}`;
      cached(this.byModule, scope, () => new Map<string, Written>()).set(key, written);
    }
    this.exportsBeside = votesForBeside > 0;
  }

  /** A `.global` in a header that both modules include, if they have one. */
  global(name: string, size: AddressSize, owner: Scope, user: Scope): Declaration | undefined {
    const { file } = this.workspace.recorder.lines;
    const theirs = new Set(this.early(user, "global").map(({ line }) => file[line]));
    const shared = this.early(owner, "global").filter(({ line }) => theirs.has(file[line]));
    // Of several headers, that with the module's own name declares what the module defines.
    const own = shared.filter(({ line }) => this.stemOf(line) === this.stemOf(this.entryOf(line)));
    const last = (own.length > 0 ? own : shared).at(-1);
    return last && { line: last.line, place: "after", text: this.text("global", name, size, last) };
  }

  import(name: string, size: AddressSize, fromLine: number): Declaration {
    return this.listed("import", name, size, fromLine);
  }

  /** An export has to stand where the label is in sight, and in the builds that have the label. */
  export(name: string, size: AddressSize, atLine: number): Declaration {
    const isInner = this.workspace.scopes.at(atLine).parent !== undefined;
    return this.exportsBeside || isInner || this.isConditional[atLine]
      ? { line: atLine, place: "before", text: this.text("export", name, size) }
      : this.listed("export", name, size, atLine);
  }

  /** After the module's others of its kind, or else after its other declarations, or else at its top. */
  private listed(directive: Directive, name: string, size: AddressSize, line: number): Declaration {
    const { parent } = this.workspace.recorder.lines;
    const own = this.early(this.workspace.scopes.at(line).root).filter(
      (each) => parent[each.line] === NONE,
    );
    const like = own.findLast((each) => each.directive === directive);
    const text = this.text(directive, name, size, like);
    const last = like ?? own.at(-1);
    return last ? { line: last.line, place: "after", text } : { line, place: "top", text };
  }

  private early(module: Scope, directive?: Directive): Written[] {
    return [...(this.byModule.get(module)?.values() ?? [])]
      .filter((each) => each.directive === (directive ?? each.directive))
      .sort((a, b) => a.line - b.line);
  }

  private text(directive: Directive, name: string, size: AddressSize, like?: Written): string {
    const model = like ?? this.models.get(directive) ?? [...this.models.values()].at(0);
    const [indent, usual, gap] = model?.layout ?? [this.indent ?? "", directive, " "];
    const lower = directive + (size === AddressSize.ZeroPage ? "zp" : "");
    const word = usual === usual.toUpperCase() ? lower.toUpperCase() : lower;
    const padded = /^ {2,}$/.test(gap) ? `${word} `.padEnd(usual.length + gap.length) : word + gap;
    return `${indent}.${padded}${name}${size === AddressSize.Far ? ": far" : ""}`;
  }

  private read(line: number, text: string): Written | undefined {
    const match = DECLARATION.exec(text);
    if (!match || text.endsWith("\\")) return undefined;
    const [, indent, word, zp = "", gap, name] = match;
    const next = line + 1 < this.workspace.recorder.lines.count ? this.textOf(line + 1) : "";
    return {
      line,
      directive: word.toLowerCase() as Directive,
      layout: [indent, word, /^ {2,}$/.test(gap) ? gap + " ".repeat(zp.length) : gap],
      isBeside: /^\s*(?:\.proc\s+(\w+)|(\w+):)/i.exec(next)?.includes(name) ?? false,
    };
  }

  private textOf(line: number): string {
    const { lines, files } = this.workspace.recorder;
    return files[lines.file[line]].text.slice(lines.start[line], lines.end[line]);
  }

  private entryOf(line: number): number {
    const { parent } = this.workspace.recorder.lines;
    while (parent[line] !== NONE) line = parent[line];
    return line;
  }

  private stemOf(line: number): string {
    const { lines, files } = this.workspace.recorder;
    return parse(files[lines.file[line]].path).name;
  }
}
