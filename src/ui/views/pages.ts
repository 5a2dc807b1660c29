import { fixSection, heading } from "../../report/formats/sections.ts";
import { gap, type Line, paragraph, span, table } from "../../report/formats/styled.ts";
import { count, fixesApplied } from "../../report/formats/wording.ts";
import type { Progress } from "../../report/model.ts";
import type { AppState, Task } from "../state/app.ts";
import { KEY_SECTIONS } from "../state/keys.ts";
import { besideIfRoom } from "./layout.ts";
import { overviewBlocks } from "./overview.ts";

interface PageContent {
  readonly title: string;
  readonly blocks: (width: number) => Line[][];
}

const STAGES: Readonly<Record<Progress["stage"], string>> = {
  read: "Reading",
  build: "Building",
  align: "Aligning",
  rules: "Checking",
  fix: "Fixing",
  prove: "Proving",
  write: "Writing",
};

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
export const SPINNER_MILLISECONDS = 100;

/** What a task is doing at this moment, and for how long it has run. */
export function activity({ startedAt, progress }: Task): {
  spinner: Line;
  stage: Line;
  elapsed: Line;
} {
  const elapsed = Date.now() - startedAt;
  return {
    spinner: [
      span(`${SPINNER[Math.floor(elapsed / SPINNER_MILLISECONDS) % SPINNER.length]} `, "accent"),
    ],
    stage: [
      span(progress ? STAGES[progress.stage] : "Starting"),
      span(` ${progress?.detail ?? ""}`, "faint"),
    ],
    elapsed: [span(`${(elapsed / 1000).toFixed(1)} s`, "faint")],
  };
}

/** The views that are text and nothing else. */
export function pageOf(app: AppState): PageContent {
  const { mode, summary, error, proven, task } = app;
  if (mode === "help") return { title: "Keys", blocks: helpBlocks };
  if (mode === "confirm-quit") {
    const accepted = count(
      app.findings.decisions.standing().accepted,
      "accepted fix",
      "accepted fixes",
    );
    const question = `Quit without writing ${accepted}? (y/n)`;
    return { title: "Quit", blocks: (width) => [paragraph(question, width, "warning", 0)] };
  }
  if (error) {
    const advice = app.host.watch
      ? "Waiting for a file to be saved."
      : "Press r to read the files again.";
    const described = error.diagnostics.map((diagnostic) => app.host.describe(diagnostic));
    return {
      title: "Error",
      blocks: (width) => [
        ...described.map((text) => errorLines(text, width)),
        [[span(advice, "faint")]],
      ],
    };
  }
  if (!summary) return { title: "Working", blocks: () => (task ? [progressLines(task)] : []) };
  if (!proven) return { title: "Overview", blocks: (width) => overviewBlocks(summary, width) };
  const idle =
    app.findings.decisions.standing().accepted - fixesApplied(proven) - proven.dropped.length;
  const idleNote = `${count(idle, "accepted fix", "accepted fixes")} made no edit: other fixes did the work, or have to come first.`;
  return {
    title:
      proven.files.length > 0
        ? `Write ${count(proven.files.length, "file")}? (y/n)`
        : "Nothing to write",
    blocks: (width) => [
      fixSection({ ...summary, fixed: { ...proven, written: false } }, width),
      idle > 0 ? paragraph(idleNote, width, "faint") : [],
      proven.files.length > 0
        ? [heading("Files"), ...proven.files.map((file) => [gap(2), span(file)])]
        : [],
    ],
  };
}

function progressLines(task: Task): Line[] {
  const rows = [...task.stages].map(([stage, detail]) => {
    const isCurrent = stage === task.progress?.stage;
    const mark = isCurrent ? activity(task).spinner : [span("✓ ", "good")];
    return [
      [...mark, span(STAGES[stage], isCurrent ? "strong" : "plain")],
      span(isCurrent ? detail : "", "faint"),
    ];
  });
  return [[], ...table(rows, "ll")];
}

/** Prose is wrapped; the quoted source line and its caret are not. */
function errorLines(text: string, width: number): Line[] {
  return text
    .trimEnd()
    .split("\n")
    .flatMap((line, index) => {
      if (/^[\s\d]*\|/.test(line)) return [[span(line)]];
      return paragraph(line, width, index === 0 ? "bad" : "plain", 0);
    });
}

function helpBlocks(width: number): Line[][] {
  const section = (title: string): Line[] => {
    const rows = KEY_SECTIONS[title].flatMap(({ help }) =>
      help ? [[span(help[0].padEnd(11), "accent"), span(help[1])]] : [],
    );
    return [heading(title), ...table(rows, "ll")];
  };
  const left = [...section("Moving"), [], ...section("General")];
  return besideIfRoom(left, [...section("Changes"), [], ...section("Findings")], width);
}
