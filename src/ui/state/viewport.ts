import { number } from "../../report/formats/wording.ts";

function clamp(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}

/** Rows kept in sight beyond the selected one. */
const MARGIN = 2;

/** Text that is scrolled as a whole. Its extent is learnt when it is drawn. */
export class Scroll {
  top = 0;
  height = 1;
  protected length = 0;

  move(rows: number): void {
    this.top = clamp(this.top + rows, this.length - this.height);
  }

  /** The part of `rows` that a pane of this height shows. */
  window<T>(rows: readonly T[], height: number): T[] {
    this.length = rows.length;
    this.height = Math.max(1, height);
    this.top = clamp(this.top, this.length - this.height);
    return rows.slice(this.top, this.top + this.height);
  }

  /** Such as "↓ 12 more", where not everything is in sight. */
  get remainder(): string {
    const below = this.length - this.top - this.height;
    return below > 0 ? `↓ ${number(below)} more` : "";
  }
}

/** A list with one selected row, which stays in sight. */
export class List<T> {
  rows: readonly T[] = [];
  index = 0;
  height = 1;
  private top = 0;

  get selected(): T | undefined {
    return this.rows.at(this.index);
  }

  get position(): string {
    return this.rows.length > 0 ? `${number(this.index + 1)}/${number(this.rows.length)}` : "";
  }

  show(rows: readonly T[], index = this.index): void {
    this.rows = rows;
    this.index = clamp(index, rows.length - 1);
  }

  move(by: number): void {
    this.index = clamp(this.index + by, this.rows.length - 1);
  }

  /** The rows within a page of the selected one, and so all that could be in sight. */
  near(): readonly T[] {
    const reach = Math.max(50, this.height);
    return this.rows.slice(Math.max(0, this.index - reach), this.index + reach);
  }

  window(height: number): T[] {
    this.height = Math.max(1, height);
    const margin = Math.min(MARGIN, (this.height - 1) >> 1);
    const following = Math.max(this.top, this.index + margin + 1 - this.height);
    this.top = clamp(Math.min(following, this.index - margin), this.rows.length - this.height);
    return this.rows.slice(this.top, this.top + this.height);
  }
}
