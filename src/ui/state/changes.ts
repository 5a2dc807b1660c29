import { join } from "node:path";
import type { Report } from "../../report/model.ts";
import type { Entry, EntryDetail } from "../analysis/protocol.ts";
import type { Context, Place } from "./context.ts";
import { Remote, Search } from "./remote.ts";
import { List, Scroll } from "./viewport.ts";

export class ChangesState {
  readonly list = new List<Entry>();
  readonly detail = new Scroll();
  readonly search: Search;
  details: Remote<EntryDetail>;
  query = "";
  sideBySide = false;
  showsBytes = false;
  showsNoise = false;
  /** Columns of code scrolled out of sight on the left. */
  pan = 0;

  private listsNoise = false;

  constructor(private readonly context: Context) {
    this.details = this.freshDetails();
    this.search = new Search(context, async () => {
      const withNoise = this.showsNoise;
      const entries = await context.ask("entries", this.query, withNoise);
      const firstNoise =
        withNoise && !this.listsNoise ? entries.findIndex(({ isNoise }) => isNoise) : -1;
      const same = entries.findIndex(({ id }) => id === this.list.selected?.id);
      this.listsNoise = withNoise;
      this.list.show(entries, firstNoise >= 0 ? firstNoise : same);
      this.detail.top = 0;
    });
  }

  refresh(): void {
    this.details = this.freshDetails();
    this.search.start();
  }

  /** The selected entry and those after it, with which the detail pane is filled up. */
  upcoming(): readonly Entry[] {
    const { rows, index } = this.list;
    return rows.slice(index, index + Math.ceil(this.detail.height / 2) + 10);
  }

  prefetch(): void {
    this.details.want(this.upcoming().map(({ id }) => id));
  }

  move(by: number): void {
    this.list.move(by);
    this.detail.top = 0;
  }

  toggleNoise(): void {
    this.showsNoise = !this.showsNoise;
    this.search.start();
  }

  place([oldTree, newTree]: Report["trees"]): Place | undefined {
    const detail = this.list.selected && this.details.get(this.list.selected.id);
    if (!detail) return undefined;
    const { old, new: now } = "change" in detail ? detail.change : detail.noise[0];
    const [tree, side] =
      now.lines.length === 0 && old.lines.length > 0 ? [oldTree, old] : [newTree, now];
    const line = side.lines.at(0)?.line ?? ("line" in side ? side.line : 1);
    return { path: join(tree.root, side.file), line };
  }

  private freshDetails(): Remote<EntryDetail> {
    return new Remote(this.context, (ids) => this.context.ask("entryDetails", ids));
  }
}
