import { join } from "node:path";
import { count } from "../../report/formats/wording.ts";
import type { FixPreview, TreeSummary } from "../../report/model.ts";
import type { FindingDetail, RuleGroup, Snapshot } from "../analysis/protocol.ts";
import type { Context, Place } from "./context.ts";
import { Decisions } from "./decisions.ts";
import { Remote, Search } from "./remote.ts";
import { List, Scroll } from "./viewport.ts";

/** A rule, or one file's share of it. */
export interface GroupRow {
  readonly level: "rule" | "file";
  readonly key: string;
  readonly rule: string;
  readonly title: string;
  readonly ids: Int32Array;
}

/** A finding's row is just its id. */
export type FindingRow = GroupRow | number;

export function isGroup(row: FindingRow | undefined): row is GroupRow {
  return typeof row === "object";
}

export class FindingsState {
  readonly list = new List<FindingRow>();
  readonly detail = new Scroll();
  readonly search: Search;
  decisions = new Decisions();
  details: Remote<FindingDetail>;
  previews: Remote<FixPreview[]>;
  query = "";

  private groups: readonly RuleGroup[] = [];
  private groupedFor: string | undefined;
  private readonly opened = new Set<string>();

  constructor(private readonly context: Context) {
    [this.details, this.previews] = this.freshRemotes();
    this.search = new Search(context, async () => {
      const { query } = this;
      this.groups = await context.ask("groups", query);
      if (query !== this.groupedFor) this.startAtTheTop();
      this.groupedFor = query;
      this.layOut();
    });
  }

  refresh({ fixes, decisions }: Snapshot): void {
    this.decisions = new Decisions(fixes, decisions);
    [this.details, this.previews] = this.freshRemotes();
    // The ids in these rows now mean other findings.
    this.list.rows = this.groups = [];
    this.search.start();
  }

  /** The selected finding, or the first of the selected group. */
  private get focus(): number | undefined {
    const row = this.list.selected;
    return isGroup(row) ? row.ids[0] : row;
  }

  get focused(): FindingDetail | undefined {
    return this.focus === undefined ? undefined : this.details.get(this.focus);
  }

  prefetch(): void {
    if (this.focus === undefined) return;
    this.details.want([this.focus, ...this.list.near().filter((row) => typeof row === "number")]);
    this.previews.want([this.focus]);
  }

  move(by: number): void {
    this.list.move(by);
    this.detail.top = 0;
  }

  isOpen(row: GroupRow): boolean {
    return this.opened.has(row.key);
  }

  toggle(): void {
    const row = this.list.selected;
    if (!isGroup(row)) return;
    if (!this.opened.delete(row.key)) this.opened.add(row.key);
    this.layOut();
  }

  open(): void {
    const row = this.list.selected;
    if (isGroup(row) && this.isOpen(row)) this.move(1);
    else this.toggle();
  }

  /** Folds the selected group, or else goes to the one that holds the selected row. */
  close(): void {
    const { rows, index, selected } = this.list;
    if (isGroup(selected) && this.isOpen(selected)) return this.toggle();
    const level = isGroup(selected) ? "rule" : "file";
    const parent = rows.findLastIndex(
      (row, at) => at <= index && isGroup(row) && row.level === level,
    );
    this.move(parent - index);
  }

  /** A finding's own fix is accepted whatever its kind: the user is looking at it. Says what it did. */
  accept(withUnsafe: boolean): string {
    return this.decide((ids, isSingle) => this.acceptAmong(ids, withUnsafe || isSingle));
  }

  acceptAllSafe(): string {
    return this.acceptAmong(
      Int32Array.from(this.groups.flatMap(({ ids }) => Array.from(ids))),
      false,
    );
  }

  skip(): string {
    return this.decide((ids) => `Skipped ${count(this.decisions.skip(ids), "fix", "fixes")}.`);
  }

  place(trees: readonly TreeSummary[]): Place | undefined {
    const finding = this.focused;
    const tree = trees.find(({ name }) => name === finding?.tree);
    return finding && tree && { path: join(tree.root, finding.file), line: finding.line };
  }

  private acceptAmong(ids: Int32Array, withUnsafe: boolean): string {
    const accepted = this.decisions.accept(ids, withUnsafe);
    const { safe, unsafe } = this.decisions.standing(ids);
    if (safe + unsafe === 0) return "There is no fix to accept here.";
    const left =
      withUnsafe || unsafe === 0 ? "" : ` Press u on a file or rule for its unsafe ones.`;
    return `Accepted ${count(accepted, "fix", "fixes")}.${left}`;
  }

  private decide(action: (ids: Int32Array, isSingle: boolean) => string): string {
    const row = this.list.selected;
    if (row === undefined) return "";
    if (isGroup(row)) return action(row.ids, false);
    this.move(1);
    return action(Int32Array.of(row), true);
  }

  private startAtTheTop(): void {
    this.list.index = 0;
    const first = this.groups.at(0);
    if (first) this.opened.add(first.rule).add(`${first.rule} ${first.files[0].path}`);
  }

  private layOut(): void {
    const rows: FindingRow[] = [];
    for (const { rule, ids, files } of this.groups) {
      rows.push({ level: "rule", key: rule, rule, title: rule, ids });
      if (!this.opened.has(rule)) continue;
      for (const file of files) {
        const key = `${rule} ${file.path}`;
        rows.push({ level: "file", key, rule, title: file.path, ids: file.ids });
        if (this.opened.has(key)) for (const id of file.ids) rows.push(id);
      }
    }
    this.list.show(rows);
  }

  private freshRemotes(): [Remote<FindingDetail>, Remote<FixPreview[]>] {
    return [
      new Remote(this.context, (ids) => this.context.ask("findings", ids)),
      new Remote(this.context, (ids) => this.context.ask("previews", ids)),
    ];
  }
}
