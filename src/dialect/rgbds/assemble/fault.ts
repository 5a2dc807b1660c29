import type { Diagnostic, Location } from "../../../source/diagnostic.ts";
import type { SourceFile } from "../../../source/source-file.ts";

/** A fault of the input, thrown by code that does not know the place. Its caller locates it. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    /** It is about the lexer's current token, and not about the whole statement. */
    readonly isAtToken = false,
  ) {
    super(message);
  }
}

/** A line, with the includes, macro calls and loops that led to it. */
export interface Origin {
  readonly file: SourceFile;
  /** Counted from 0. */
  readonly line: number;
  readonly caller: Caller | undefined;
}

export interface Caller {
  readonly via: string;
  readonly origin: Origin;
}

/** Without an offset in the file, it points at the line's first word. */
function locate({ file, line }: Origin, offset?: number): Location {
  const indent = Math.max(0, file.line(line + 1).search(/\S/));
  return file.locate(offset ?? file.lineStarts[line] + indent);
}

export function diagnose(
  { message, hint }: Pick<Diagnostic, "message" | "hint">,
  origin: Origin,
  offset?: number,
): Diagnostic {
  const chain: { via: string; location: Location }[] = [];
  for (let { caller } = origin; caller; caller = caller.origin.caller)
    chain.push({ via: caller.via, location: locate(caller.origin) });
  return { message, hint, location: locate(origin, offset), chain };
}
