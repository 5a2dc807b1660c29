import {
  type Diagnostic,
  DiffminError,
  LineError,
  type Location,
} from "../../../source/diagnostic.ts";
import type { SourceFile, Span } from "../../../source/source-file.ts";
import { quoted } from "../syntax/cursor.ts";
import { type Argument, type Pattern, spanInCall } from "../syntax/macro.ts";
import { skipSpace } from "../syntax/scan.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import type { Recorder } from "../../../model/recorder.ts";

/** Where a statement was read. */
export interface Origin {
  /** The row of the source line; in an expansion, that of the outermost call. */
  readonly line: number;
  readonly expansion: ExpandedLine | undefined;
}

/** A line in the body of a macro or repeat block. */
export interface BodyLine {
  readonly pattern: Pattern;
  readonly file: SourceFile;
  readonly number: number;
}

export interface Call extends Origin {
  /** Such as "macro addr24" or ".rept". */
  readonly via: string;
  readonly values: readonly Argument[];
}

export interface ExpandedLine {
  readonly text: string;
  readonly body: BodyLine;
  readonly call: Call;
}

/** Follows a span of an expanded line out through the arguments of the calls to the source line. */
export function spanInSource(expansion: ExpandedLine | undefined, span: Span): Span | undefined {
  if (!expansion) return span;
  const outer = spanInCall(expansion.body.pattern, expansion.call.values, span);
  return outer && spanInSource(expansion.call.expansion, outer);
}

/** A limit was passed, and going on would only pass it again. */
export class LimitError extends LineError {}

const LONGEST_CHAIN = 12;

/** Collects the errors and warnings of one build. */
export class Problems {
  readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];

  constructor(private readonly recorder: Recorder) {}

  /** Records a LineError, and throws anything else on. */
  report(error: unknown, origin: Origin): void {
    if (!(error instanceof LineError)) throw error;
    this.errors.push(this.diagnose(error.message, origin, error.position, error.hint));
    if (error instanceof LimitError || this.errors.length >= limits.errors) this.stopOnErrors();
  }

  warn(message: string, origin: Origin, position?: number, hint?: string): void {
    if (this.warnings.length >= limits.errors) return;
    this.warnings.push(this.diagnose(message, origin, position, hint));
  }

  redefinition(name: string, other: Origin): LineError {
    const location = other.line === NONE ? undefined : this.locate(other);
    const place = location ? `at ${location.file}:${location.line}` : "among the defines";
    const hint = `The other definition is ${place}.`;
    return new LineError(`${quoted(name)} is already defined`, NONE, hint);
  }

  stopOnErrors(): void {
    const [first, ...others] = this.errors;
    if (this.errors.length > 0) throw new DiffminError(first, ...others);
  }

  /** Without a position, or with NONE, the column is that of the line's first token. */
  diagnose(message: string, origin: Origin, position = NONE, hint?: string): Diagnostic {
    const { lines } = this.recorder;
    const chain = [];
    for (let call = origin.expansion?.call; call; call = call.expansion?.call) {
      chain.push({ via: call.via, location: this.locate(call) });
    }
    for (let line = lines.parent[origin.line]; line !== NONE; line = lines.parent[line]) {
      chain.push({ via: "include", location: this.locate({ line, expansion: undefined }) });
    }
    chain.splice(LONGEST_CHAIN / 2, chain.length - LONGEST_CHAIN);
    return { message, location: this.locate(origin, position), chain, hint };
  }

  locate({ line, expansion }: Origin, position = NONE): Location {
    const { files, lines } = this.recorder;
    const file = expansion?.body.file ?? files[lines.file[line]];
    const number = expansion?.body.number ?? lines.number[line];
    const text = expansion?.text ?? file.text.slice(lines.start[line], lines.end[line]);
    const column = 1 + (position === NONE ? skipSpace(text, 0, text.length) : position);
    return { file: file.path, line: number, column, text };
  }
}
