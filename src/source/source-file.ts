import type { Location } from "./diagnostic.ts";
import { fromDisplay, toCodeUnits } from "./display.ts";
import { lastAtOrBefore } from "./search.ts";

/** A range of text offsets; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** How the text is stored on disk, so that a rewritten file can be stored the same way. */
export type StoredForm = "bytes" | "utf8-bom" | "utf16le" | "utf16be";

const UTF8_MARK = "\xef\xbb\xbf";
const CARRIAGE_RETURN = 13;

function decodeText(buffer: Buffer): [text: string, form: StoredForm] {
  const mark = buffer.toString("latin1", 0, 3);
  if (mark === UTF8_MARK) return [buffer.toString("latin1", 3), "utf8-bom"];
  // An odd length rules out UTF-16, whatever the first bytes.
  if (buffer.length % 2 === 0 && mark.startsWith("\xff\xfe")) {
    return [fromDisplay(buffer.toString("utf16le", 2)), "utf16le"];
  }
  if (buffer.length % 2 === 0 && mark.startsWith("\xfe\xff")) {
    return [fromDisplay(Buffer.from(buffer).swap16().toString("utf16le", 2)), "utf16be"];
  }
  return [buffer.toString("latin1"), "bytes"];
}

function findLineStarts(text: string): Int32Array {
  let starts = new Int32Array(2 + (text.length >> 4));
  let count = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
    if (count === starts.length) {
      const full = starts;
      (starts = new Int32Array(4 * count)).set(full);
    }
    starts[count++] = at + 1;
  }
  return starts.subarray(0, count);
}

function findLineEnds(text: string, starts: Int32Array): Int32Array {
  const hasReturns = text.includes("\r");
  const ends = new Int32Array(starts.length);
  for (let index = 0; index < ends.length; index++) {
    const end = index + 1 < starts.length ? starts[index + 1] - 1 : text.length;
    ends[index] = hasReturns && text.charCodeAt(end - 1) === CARRIAGE_RETURN ? end - 1 : end;
  }
  return ends;
}

/**
 * A text file as a binary string: one character for each byte. Sources mix Latin-1, UTF-8 and
 * Shift-JIS, even within a file, and only this reading survives all of them. Line ends stay in the
 * text. A byte-order mark does not, and UTF-16 is held as its UTF-8 bytes.
 */
export class SourceFile {
  private starts: Int32Array | undefined;
  private ends: Int32Array | undefined;

  constructor(
    /** Absolute, with symbolic links resolved: two paths are one file exactly when equal. */
    readonly path: string,
    readonly text: string,
    readonly form: StoredForm = "bytes",
    /** Its lines end in CR alone, as on the Apple II and classic Mac OS. The text has LF instead. */
    private readonly hasBareReturns = false,
  ) {}

  static decode(path: string, bytes: Uint8Array): SourceFile {
    const [text, form] = decodeText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    const hasBareReturns = !text.includes("\n") && text.includes("\r");
    return new SourceFile(
      path,
      hasBareReturns ? text.replaceAll("\r", "\n") : text,
      form,
      hasBareReturns,
    );
  }

  encode(): Uint8Array {
    const text = this.hasBareReturns ? this.text.replace(/\r?\n/g, "\r") : this.text;
    if (this.form === "bytes") return Buffer.from(text, "latin1");
    if (this.form === "utf8-bom") return Buffer.from(UTF8_MARK + text, "latin1");
    const units = Buffer.from(`\ufeff${toCodeUnits(text)}`, "utf16le");
    return this.form === "utf16be" ? units.swap16() : units;
  }

  withText(text: string): SourceFile {
    return new SourceFile(this.path, text, this.form, this.hasBareReturns);
  }

  /** The offset at which each line starts. */
  get lineStarts(): Int32Array {
    return (this.starts ??= findLineStarts(this.text));
  }

  /** The offset at which the text of each line ends, before its line end. */
  get lineEnds(): Int32Array {
    return (this.ends ??= findLineEnds(this.text, this.lineStarts));
  }

  /** The line end of the first line; "\n" where there is only one line. */
  get lineEnd(): string {
    return this.text[this.text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
  }

  /** The text of a line, counted from 1, without its line end. */
  line(number: number): string {
    return this.text.slice(this.lineStarts[number - 1], this.lineEnds[number - 1]);
  }

  /** The number of the line that holds an offset. */
  lineAt(offset: number): number {
    return lastAtOrBefore(this.lineStarts, this.lineStarts.length, offset) + 1;
  }

  locate(offset: number): Location {
    const line = this.lineAt(offset);
    const column = offset - this.lineStarts[line - 1] + 1;
    return { file: this.path, line, column, text: this.line(line) };
  }
}
