import type { ModelName } from "../../../cpu/mos6502/instruction-set.ts";
import { type Diagnostic, DiffminError, type Location } from "../../../source/diagnostic.ts";
import type { Sources } from "../../../source/sources.ts";
import type { MissingFiles } from "../../opaque/missing-files.ts";
import { Release, type ReleaseName } from "../release.ts";
import { NOWHERE, Token, TokenKind } from "../syntax/token.ts";
import { limits } from "../../../model/limits.ts";
import { NONE, type Program } from "../../../model/program.ts";
import { Recorder } from "../../../model/recorder.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { Fault, type Origin, type Position, tokenLimits } from "./fault.ts";
import type { Macro } from "./macro.ts";
import { OperandList } from "./operand-list.ts";
import type { Scope, Sym } from "./scope.ts";
import type { Section } from "./section.ts";
import { Timeline } from "../../timeline.ts";

export const UNWRITTEN: Origin = {
  token: new Token(TokenKind.EndOfLine, "", 0, NOWHERE, NOWHERE, NOWHERE, NOWHERE),
  line: NONE,
};

/** A macro call or repeat block that is being expanded. */
export interface Call {
  readonly via: string;
  readonly token: Token;
}

const allowances = {
  lines: [limits.expandedLines, "lines from repeated includes"],
  tokens: [tokenLimits.expandedTokens, "tokens from macros and repeat blocks"],
  characters: [
    limits.expandedCharacters,
    "characters in macros, made strings and repeated includes",
  ],
  terms: [tokenLimits.terms, "symbols and terms of expressions"],
  rows: [limits.records, "statements, operands and data words"],
  bytes: [limits.imageSize, "bytes"],
} as const;

const AFTER_ALL_LINES = 2 ** 32;

/** What the modules of one build share. */
export class Workspace {
  readonly release: Release;
  /** Counts the steps of linking, from 1. */
  linkStep = 0;
  readonly recorder = new Recorder();
  readonly sections: Section[] = [];
  readonly operands = new OperandList(this.sections);
  readonly blobs = new Map<number, NonNullable<ReturnType<Program["blobs"]["get"]>>>();
  readonly macros = new Map<string, Macro>();
  readonly warnings: Diagnostic[] = [];
  /** The CPUs that instructions were assembled for, or that a source selected. */
  readonly models = new Set<ModelName>();

  /** By line: the scope, and the symbol that owns the cheap locals. */
  readonly scopes = new Timeline<Scope>();
  readonly anchors = new Timeline<Sym | undefined>();

  private readonly left = Object.fromEntries(
    Object.entries(allowances).map(([what, [limit]]): [string, number] => [what, limit]),
  );

  constructor(
    readonly spec: VersionSpec,
    readonly sources: Sources,
    release: ReleaseName,
    readonly missing: MissingFiles,
  ) {
    const { lines } = this.recorder;
    this.release = new Release(release, () => (this.linkStep > 0 ? undefined : lines.count - 1));
  }

  /** How far the build has got. */
  get progress(): number {
    return this.linkStep > 0 ? AFTER_ALL_LINES + this.linkStep : this.recorder.lines.count;
  }

  spend(what: keyof typeof allowances, amount: number): void {
    if ((this.left[what] -= amount) >= 0) return;
    const [limit, description] = allowances[what];
    const hint =
      "Look for a macro that calls itself without end, or for a count that is too large.";
    throw new Fault(`a build may have at most ${limit} ${description}`, undefined, hint);
  }

  warn(message: string, origin: Origin<Position>): void {
    if (this.warnings.length < limits.errors) this.warnings.push(this.diagnose(message, origin));
  }

  error(message: string, origin: Origin<Position>, hint?: string): DiffminError {
    return new DiffminError(this.diagnose(message, origin, hint));
  }

  /** Throws the first few of these, if there are any. */
  refuse<T>(culprits: readonly T[], diagnose: (culprit: T) => Diagnostic): void {
    const [first, ...others] = culprits.slice(0, limits.errors).map(diagnose);
    if (culprits.length > 0) throw new DiffminError(first, ...others);
  }

  /** Locates a Fault at its own token if it has one, and passes any other exception on. */
  located(error: unknown, origin: Origin<Position>, calls?: readonly Call[]): unknown {
    if (!(error instanceof Fault)) return error;
    const at = { token: error.token ?? origin.token, line: origin.line };
    return new DiffminError(this.diagnose(error.message, at, error.hint, calls));
  }

  /** `calls` are innermost first. Without them, only the outermost call is known: the line. */
  diagnose(
    message: string,
    origin: Origin<Position>,
    hint?: string,
    calls?: readonly Call[],
  ): Diagnostic {
    const { token, line } = origin;
    if (line === NONE) return { message, hint };
    const { lines } = this.recorder;
    const chain: { via: string; location: Location }[] = [];
    for (const call of calls ?? []) {
      if (call.token.line === NOWHERE) continue;
      chain.push({ via: call.via, location: this.locate(call.token.line, call.token.start) });
    }
    if (!calls && token.line !== NOWHERE && token.line !== line) {
      chain.push({ via: "expansion", location: this.locate(line) });
    }
    for (let row = lines.parent[line]; row !== NONE; row = lines.parent[row]) {
      chain.push({ via: "include", location: this.locate(row) });
    }
    const location =
      token.line === NOWHERE ? this.locate(line) : this.locate(token.line, token.start);
    return { message, location, chain, hint };
  }

  textOf({ line, start, end, text }: Token): string {
    const { lines, files } = this.recorder;
    if (line === NOWHERE || start === NOWHERE || end === NOWHERE) return text;
    return files[lines.file[line]].text.slice(start, end);
  }

  private locate(line: number, offset = NOWHERE): Location {
    const { lines, files } = this.recorder;
    const file = files[lines.file[line]];
    const start = lines.start[line];
    const indent = file.text.slice(start, lines.end[line]).search(/\S|$/);
    return file.locate(offset === NOWHERE ? start + indent : offset);
  }
}
