import { lastAtOrBefore } from "../source/search.ts";

/** A value that seldom changes from line to line, kept only where it does. */
export class Timeline<T> {
  private readonly times: number[] = [];
  private readonly values: T[] = [];

  /** Times must not go back. */
  note(time: number, value: T): void {
    const { times, values } = this;
    if (times.length > 0 && values[values.length - 1] === value) return;
    times.push(time);
    values.push(value);
  }

  at(time: number): T {
    return this.values[lastAtOrBefore(this.times, this.times.length, time)];
  }
}

/** The time of a line's operands: after its label, and before the next line. */
export const afterLabel = (line: number): number => line + 0.5;
