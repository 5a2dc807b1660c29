import { limits } from "../../../model/limits.ts";
import { NONE, type Program } from "../../../model/program.ts";
import { Recorder } from "../../../model/recorder.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { type Diagnostic, DiffminError } from "../../../source/diagnostic.ts";
import type { Sources } from "../../../source/sources.ts";
import { Timeline } from "../../timeline.ts";
import type { MissingFiles } from "../../opaque/missing-files.ts";
import type { Expr, Numeric } from "./expression.ts";
import { diagnose, Fault, type Origin } from "./fault.ts";
import type { Load, Patch } from "./output.ts";
import type { Prelude } from "./prelude.ts";
import type { Section } from "./section.ts";
import type { Sym } from "./symbol.ts";
import { Words } from "./words.ts";

/** A condition that only the link can check. */
export interface Assertion {
  readonly value: Numeric;
  readonly message: string;
  readonly isWarning: boolean;
  readonly origin: Origin;
}

/** Macros do here what the linker or a table does in other languages, so real builds expand far more. */
const MOST_LINES = 10 * limits.expandedLines;
const MOST_CHARACTERS = 10 * limits.expandedCharacters;

type Blob = Program["blobs"] extends ReadonlyMap<number, infer T> ? T : never;

/** What the modules of one build have in common, and what they leave for the link. */
export class Workspace {
  readonly recorder = new Recorder();
  readonly words = new Words();
  /** By chunk. */
  readonly sections: Section[] = [];
  readonly loads: Load[] = [];
  readonly patches: Patch[] = [];
  readonly assertions: Assertion[] = [];
  /** In pairs: the row of a field, and the greatest constant in it or its value, which the link describes. */
  readonly openFields: (number | Sym | Expr)[] = [];
  /** The global label in force, by row. It changes half a row after the line that changes it. */
  readonly scopes = new Timeline<Sym | undefined>();
  readonly blobs = new Map<number, Blob>();
  readonly macros = new Map<string, string>();
  readonly warnings: Diagnostic[] = [];
  /** By the settings that they were read with. */
  readonly preludes = new Map<string, Prelude | undefined>();
  private lines = 0;
  private characters = 0;
  private hasOldSpelling = false;

  constructor(
    readonly spec: VersionSpec,
    readonly sources: Sources,
    readonly missing: MissingFiles,
  ) {
    this.scopes.note(-Infinity, undefined);
  }

  /** Grows with whatever a module leaves for the link, besides its symbols. */
  get weight(): number {
    return this.sections.length + this.assertions.length;
  }

  /** Counts a line of an expansion. Throws Fault once there is no end in sight. */
  spend(characters: number): void {
    if (++this.lines > MOST_LINES || (this.characters += characters) > MOST_CHARACTERS)
      throw new Fault("macros and loops expand to too much text");
    const { statements, fields } = this.recorder;
    if (statements.count + fields.count + this.patches.length > 2 * limits.records)
      throw new Fault("macros and loops expand to too many statements");
    if (this.sections.length > limits.sections) throw new Fault("there are too many sections");
  }

  checkLength({ length }: { readonly length: number }): void {
    if (length > limits.lineLength) throw new Fault("this text grows too long");
  }

  error(fault: Pick<Diagnostic, "message" | "hint">, origin: Origin): DiffminError {
    return new DiffminError(diagnose(fault, origin));
  }

  /** Runs an action, and places its faults. */
  at<T>(origin: Origin, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof Fault ? this.error(error, origin) : error;
    }
  }

  warn(message: string, origin: Origin, hint?: string): void {
    if (this.warnings.length < limits.errors)
      this.warnings.push(diagnose({ message, hint }, origin));
  }

  /** Only the first is told of, since an old tree is full of them. */
  noteOldSpelling(what: string, { origin }: { readonly origin: Origin }): void {
    if (this.hasOldSpelling) return;
    this.hasOldSpelling = true;
    this.warn(
      `${what} is from before RGBDS 1.0, and is read as it was then`,
      origin,
      'If that release put nop after halt, or turned ld into ldh, give rgbasm -H or -l in "toolFlags".',
    );
  }

  originOf(row: number): Origin {
    const { lines, files } = this.recorder;
    return { file: files[lines.file[row]], line: lines.number[row] - 1, caller: undefined };
  }

  redefinition({ name, line, isBuiltIn }: Sym): Fault {
    if (isBuiltIn) return new Fault(`"${name}" is built in`);
    if (line === NONE) return new Fault(`"${name}" is already defined, by the settings`);
    const first = this.originOf(line);
    const hint = `It is first defined at ${first.file.path}:${first.line + 1}.`;
    return new Fault(`"${name}" is already defined`, hint);
  }
}
