import { Writable } from "node:stream";
import type { ReadStream, WriteStream } from "node:tty";

/** The alternate screen, without a cursor or line wrapping. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[?7h\x1b[?25h\x1b[?1049l";

/**
 * Takes whole frames from Ink and rewrites the rows that changed. Ink's own writer answers a
 * frame as tall as the window by clearing the terminal, scrollback and all, at every key.
 */
export class Screen extends Writable {
  private frame: string[] = [];
  private shown: string[] = [];
  private isEntered = false;

  constructor(
    private readonly input: ReadStream,
    private readonly output: WriteStream,
  ) {
    super({ decodeStrings: false });
  }

  get columns(): number {
    return this.output.columns || 80;
  }

  get rows(): number {
    return this.output.rows || 24;
  }

  override _write(frame: string, _encoding: string, done: () => void): void {
    if (frame !== "") this.frame = frame.split("\n");
    this.draw();
    done();
  }

  enter(): void {
    this.output.write(ENTER);
    this.isEntered = true;
    this.forget();
    this.draw();
  }

  leave(): void {
    if (this.isEntered) this.output.write(LEAVE);
    this.isEntered = false;
  }

  /** For when the terminal no longer shows what was drawn, as after a resize. */
  forget(): void {
    this.shown = [];
  }

  /** Gives the terminal to something else for as long as it runs. */
  lend<T>(action: () => T): T {
    this.leave();
    this.input.setRawMode(false);
    try {
      return action();
    } finally {
      this.input.setRawMode(true);
      this.enter();
    }
  }

  private draw(): void {
    if (!this.isEntered) return;
    const rows = Array.from({ length: this.rows }, (_, row) => this.frame.at(row) ?? "");
    const updates = rows.map((text, row) =>
      text === this.shown[row] ? "" : `\x1b[${row + 1}H\x1b[2K${text}`,
    );
    this.shown = rows;
    this.output.write(updates.join(""));
  }
}
