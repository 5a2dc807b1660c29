import { gap, type Line, span, widthOf } from "../../report/formats/styled.ts";
import { count, number, realChanges } from "../../report/formats/wording.ts";
import { type AppState, TABS } from "../state/app.ts";
import { bindingsIn } from "../state/keys.ts";
import { spread } from "./layout.ts";
import { activity } from "./pages.ts";

export function header(app: AppState, width: number): Line {
  const { summary } = app;
  const names = summary?.trees.map(({ name }) => name) ?? app.operands;
  const title = [
    span(app.host.watch ? "watching  " : "", "good"),
    span(`${names.join(" → ")} `, "strong"),
  ];
  if (!summary) return spread([span(" diffmin", "strong")], title, width);

  const totals = [
    "",
    ` ${number(realChanges(summary).length)}`,
    ` ${number(app.findings.decisions.fixes.length)}`,
  ];
  const tabs = (name: (index: number) => string): Line =>
    TABS.map((tab, index) =>
      tab === app.tab
        ? { ...span(`[${name(index)}]`, "strong"), selected: true }
        : span(` ${name(index)} `),
    );
  const word = (index: number): string => TABS[index].replace(/^./, (first) => first.toUpperCase());
  const full = tabs(
    (index) => `${index + 1} ${word(index)}${totals[index] && ` ·${totals[index]}`}`,
  );
  const line = [gap(1), ...(widthOf(full) < width ? full : tabs(word))];
  return widthOf(line) + widthOf(title) < width ? spread(line, title, width) : line;
}

export function statusLine(app: AppState, width: number): Line {
  const { task, pane, message } = app;
  if (pane && app.isTyping) return [span(` /${pane.query}`), span("▏", "accent")];
  const { accepted } = app.findings.decisions.standing();
  const pending =
    accepted > 0 ? [span(`${count(accepted, "fix", "fixes")} to write `, "good")] : [];
  if (message) return spread([span(` ${message}`, "accent")], pending, width);
  if (task) {
    const { spinner, stage, elapsed } = activity(task);
    return spread(
      app.mode === "progress" ? [] : [gap(1), ...spinner, ...stage],
      [...elapsed, gap(1)],
      width,
    );
  }
  const search = pane?.query ? [span(` /${pane.query}`), span("  esc clears", "faint")] : [];
  return spread(pane?.search.isRunning ? [span(" Looking…", "faint")] : search, pending, width);
}

/** As many keys as fit, and always the last two: help and quit. */
export function footer(app: AppState, width: number): Line {
  const hints =
    app.isTyping && app.pane
      ? [
          ["enter", "keep"],
          ["esc", "clear"],
        ]
      : bindingsIn(app.mode).flatMap((binding) => (binding.footer ? [binding.footer] : []));
  const parts = hints.map(([keys, word]) => [
    span(` ${keys}`, "accent"),
    span(` ${word} `, "faint"),
  ]);
  while (parts.length > 2 && widthOf(parts.flat()) > width) parts.splice(-3, 1);
  return parts.flat();
}
