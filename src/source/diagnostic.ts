/** A place in a file. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The whole source line, as a binary string (see SourceFile). */
  readonly text?: string;
}

export interface Diagnostic {
  readonly message: string;
  readonly location?: Location;
  /** The macro calls and includes that led to the location, innermost first. */
  readonly chain?: readonly { readonly via: string; readonly location: Location }[];
  /** What the user can do about it. */
  readonly hint?: string;
}

/** A failure caused by the input. Any other exception is a fault of diffmin. */
export class DiffminError extends Error {
  override readonly name = "DiffminError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(first: Diagnostic, ...others: Diagnostic[]) {
    const { location, message } = first;
    super(location ? `${location.file}:${location.line}:${location.column}: ${message}` : message);
    this.diagnostics = [first, ...others];
  }
}

/** Undefined where the action fails for its input. */
export function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof DiffminError) return undefined;
    throw error;
  }
}

/** A fault within one line, thrown by code that does not know the file. Its caller locates it. */
export class LineError extends Error {
  constructor(
    message: string,
    /** Offset in the line's text. */
    readonly position: number,
    readonly hint?: string,
  ) {
    super(message);
  }
}
