import type { Context } from "./context.ts";

/** Values that the analysis keeps, fetched by id as they come into sight. */
export class Remote<T> {
  private readonly values = new Map<number, T | undefined>();
  private fetching = false;

  constructor(
    private readonly context: Context,
    private readonly fetch: (ids: number[]) => Promise<(T | undefined)[]>,
  ) {}

  get(id: number): T | undefined {
    return this.values.get(id);
  }

  /** One request at a time: what a held key scrolls past is never asked for. */
  want(ids: readonly number[]): void {
    const missing = ids.filter((id) => !this.values.has(id));
    if (this.fetching || missing.length === 0) return;
    this.fetching = true;
    const store = (values: (T | undefined)[]): void => {
      missing.forEach((id, index) => this.values.set(id, values[index]));
      this.fetching = false;
    };
    this.context.background(this.fetch(missing).then(store));
  }
}

/** Runs a search for each change of its input, but never more than one at a time. */
export class Search {
  private running = false;
  private again = false;

  constructor(
    private readonly context: Context,
    private readonly run: () => Promise<void>,
  ) {}

  get isRunning(): boolean {
    return this.running;
  }

  start(): void {
    this.again = this.running;
    if (this.running) return;
    this.running = true;
    const finish = (): void => {
      this.running = false;
      if (this.again) this.start();
    };
    this.context.background(this.run().then(finish));
  }
}
