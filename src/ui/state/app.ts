import type { Summary } from "../../report/formats/sections.ts";
import { describeFix } from "../../report/formats/wording.ts";
import type { FixSummary, Progress } from "../../report/model.ts";
import { type Diagnostic, DiffminError } from "../../source/diagnostic.ts";
import type { AnalysisClient } from "../analysis/channel.ts";
import { Decision, type Snapshot, type Watched } from "../analysis/protocol.ts";
import { ChangesState } from "./changes.ts";
import type { Context, Place } from "./context.ts";
import { FindingsState } from "./findings.ts";
import { Scroll } from "./viewport.ts";

export const TABS = ["overview", "changes", "findings"] as const;
export type Tab = (typeof TABS)[number];

/** What fills the screen, and so which keys apply. */
export type Mode = Tab | "progress" | "error" | "help" | "confirm-write" | "confirm-quit";

export type Ending = { readonly interrupted: boolean } | { readonly error: unknown };

/** What the state needs of the process around it. */
export interface Host {
  /** Returns what went wrong, if anything. */
  edit(place: Place): string | undefined;
  suspend(): void;
  /** Given only under --watch. Called before and after every load. */
  watch?(watched: Watched): void;
  describe(diagnostic: Diagnostic): string;
  end(ending: Ending): void;
}

export interface Task {
  readonly kind: "load" | "prove" | "write";
  readonly startedAt: number;
  /** The last news of each stage so far, in the order they began. */
  readonly stages: Map<Progress["stage"], string>;
  progress?: Progress;
}

/** Long enough for the answers that a key asks for to be drawn in the same frame. */
export const DRAW_DELAY_MILLISECONDS = 5;

/** A save is often several events, and a fix several files. */
const SETTLE_MILLISECONDS = 120;

/**
 * All that the interface knows. It lives outside React so that keys which arrive together each act
 * on what the one before left; components only draw it.
 */
export class AppState implements Context {
  readonly ask: Context["ask"];
  readonly changes = new ChangesState(this);
  readonly findings = new FindingsState(this);
  /** For whichever view is plain text: the overview, the help, an error or a question. */
  readonly page = new Scroll();

  size = { columns: 80, rows: 24 };
  tab: Tab = "overview";
  summary: Summary | undefined;
  task: Task | undefined;
  error: DiffminError | undefined;
  /** Fixes that are proven and wait for a yes. */
  proven: FixSummary | undefined;
  overlay: "help" | "confirm-quit" | undefined;
  isTyping = false;
  /** Shown until the next key. */
  message = "";
  /** What was done to files, one sentence each, for the summary at exit. */
  readonly events: string[] = [];

  /** Whether files were written since the summary was made. */
  isOutdated = false;

  private readonly listeners = new Set<() => void>();
  private version = 0;
  private isStale = false;
  private isWatching = false;
  private drawing: NodeJS.Timeout | undefined;
  private settling: NodeJS.Timeout | undefined;
  private endAfterWrite: Ending | undefined;

  constructor(
    client: AnalysisClient,
    readonly host: Host,
    readonly operands: readonly string[],
  ) {
    this.ask = client.ask.bind(client);
    // The spinner's timer draws these: there can be thousands a second.
    client.onProgress = (progress) => {
      if (!this.task) return;
      this.task.progress = progress;
      this.task.stages.set(progress.stage, progress.detail);
    };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly getVersion = (): number => this.version;

  get mode(): Mode {
    if (this.overlay) return this.overlay;
    if (this.error) return "error";
    if (this.proven) return "confirm-write";
    return this.summary ? this.tab : "progress";
  }

  /** The list that is on the screen, if any. */
  get pane(): ChangesState | FindingsState | undefined {
    const { mode } = this;
    return mode === "changes" || mode === "findings" ? this[mode] : undefined;
  }

  changed(): void {
    this.pane?.prefetch();
    this.version++;
    this.drawing ??= setTimeout(() => {
      this.drawing = undefined;
      for (const listener of this.listeners) listener();
    }, DRAW_DELAY_MILLISECONDS);
  }

  background(work: Promise<unknown>): void {
    work.then(
      () => this.changed(),
      (error: unknown) => {
        const canGoOn = this.summary !== undefined || this.isWatching;
        if (!(error instanceof DiffminError && canGoOn)) return this.host.end({ error });
        this.error = error;
        this.page.top = 0;
        this.changed();
      },
    );
  }

  show(tab: Tab): void {
    this.tab = tab;
    this.page.top = 0;
  }

  showOverlay(overlay: AppState["overlay"]): void {
    this.overlay = overlay;
    this.page.top = 0;
  }

  load(): void {
    this.isStale = this.task !== undefined;
    if (this.isStale) return;
    this.proven = undefined;
    this.perform("load", async () => {
      // Watching starts first, so that a save during the first build is not missed.
      await this.renewWatch();
      const loading = this.ask("load", this.findings.decisions.values);
      this.adopt(await loading.finally(() => this.afterLoad()));
    });
  }

  /** Loads again once the files have been left alone for a moment. */
  filesChanged(): void {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.load(), SETTLE_MILLISECONDS).unref();
  }

  /** Runs an action on the decisions, unless the analysis is about to replace or use them. */
  whenIdle(action: () => string | void): void {
    const isBusy = this.task !== undefined || this.isOutdated;
    this.message = isBusy ? "Still working; try again in a moment." : (action() ?? "");
  }

  prove(): string | void {
    if (this.findings.decisions.standing().accepted === 0) {
      return "Nothing is accepted yet. In Findings, a accepts a fix and A all the safe ones.";
    }
    this.perform("prove", async () => {
      this.proven = await this.ask("prove", this.findings.decisions.values);
      this.page.top = 0;
    });
  }

  write(): void {
    const { proven, summary } = this;
    this.proven = undefined;
    if (!proven || !summary || proven.files.length === 0) return;
    this.perform("write", async () => {
      await this.ask("write");
      this.findings.decisions.values.fill(Decision.Open);
      this.message = describeFix({ ...proven, written: true }, summary.proof);
      this.events.push(this.message);
      this.isStale = this.isOutdated = true;
    });
  }

  edit(): void {
    const place = this.placeAtHand();
    if (!place) return;
    this.message = this.host.edit(place) ?? "";
    if (!this.message) this.filesChanged();
  }

  quit(): void {
    const wouldLose =
      this.task?.kind !== "write" && this.findings.decisions.standing().accepted > 0;
    if (wouldLose && this.overlay !== "confirm-quit") this.showOverlay("confirm-quit");
    else this.end({ interrupted: false });
  }

  /** Never in the middle of a write. */
  end(ending: Ending): void {
    if (this.task?.kind === "write") this.endAfterWrite = ending;
    else this.host.end(ending);
  }

  private adopt(snapshot: Snapshot): void {
    this.summary = snapshot.summary;
    this.error = undefined;
    this.isOutdated = false;
    this.changes.refresh();
    this.findings.refresh(snapshot);
  }

  private async afterLoad(): Promise<void> {
    await this.renewWatch();
    const notices = await this.ask("takeNotices");
    this.events.push(...notices);
    if (notices.length > 0) this.message = notices.join(" ");
  }

  private async renewWatch(): Promise<void> {
    if (!this.host.watch) return;
    this.host.watch(await this.ask("watched"));
    this.isWatching = true;
  }

  private placeAtHand(): Place | undefined {
    const location = this.error?.diagnostics[0].location;
    if (location) return { path: location.file, line: location.line };
    return this.summary && this.pane?.place(this.summary.trees);
  }

  private perform(kind: Task["kind"], work: () => Promise<void>): void {
    this.task = { kind, startedAt: Date.now(), stages: new Map() };
    const finish = (): void => {
      this.task = undefined;
      if (this.endAfterWrite) this.host.end(this.endAfterWrite);
      else if (this.isStale) this.filesChanged();
    };
    this.background(work().finally(finish));
    this.changed();
  }
}
