import { Box } from "ink";
import type { ReactElement } from "react";
import { colourHunk, colourLine, syntaxOf } from "../../report/formats/code.ts";
import { hunkOfPreview } from "../../report/formats/hunks.ts";
import type { Summary } from "../../report/formats/sections.ts";
import { gap, type Line, paragraph, type Span, span } from "../../report/formats/styled.ts";
import { FIX_NAMES, NO_EDIT_YET, number } from "../../report/formats/wording.ts";
import type { Standing } from "../state/decisions.ts";
import { type FindingRow, type FindingsState, type GroupRow, isGroup } from "../state/findings.ts";
import { codeRows, type LazyRow } from "./code-rows.ts";
import { inside, listRow, type Size, stacked } from "./layout.ts";
import { Panel } from "./Panel.tsx";

interface Props {
  readonly state: FindingsState;
  readonly summary: Summary;
  readonly size: Size;
}

const COLUMNS_FOR_FIGURES = 70;

export function Findings({ state, summary, size }: Props): ReactElement {
  const { list } = state;
  const [listSize, detailSize] = stacked(size, Infinity, 0.55);
  const [listRoom, room] = [inside(listSize), inside(detailSize)];
  const rows = list.window(listRoom.rows).map((row) => listLine(state, row, listRoom.columns));
  const detail = state.detail.window(detailRows(state, summary, room.columns), room.rows);
  const { selected } = list;
  const rule = isGroup(selected) ? selected.rule : state.focused?.rule;
  return (
    <Box flexDirection="column">
      <Panel
        title={rule ? `Findings: ${rule}` : "Findings"}
        corner={list.position}
        lines={rows.length > 0 ? rows : paragraph(emptiness(state), listRoom.columns, "faint")}
        size={listSize}
      />
      <Panel
        title={
          isGroup(selected)
            ? `${selected.title}: the first of ${number(selected.ids.length)}`
            : "Evidence and fix"
        }
        corner={state.detail.remainder}
        lines={detail.map((row) => row())}
        size={detailSize}
      />
    </Box>
  );
}

function emptiness({ search, query }: FindingsState): string {
  if (search.isRunning) return "";
  return query ? `Nothing matches "${query}".` : "No findings.";
}

function checkbox({ safe, unsafe, accepted, skipped }: Standing): Span {
  if (safe + unsafe === 0) return span("    ");
  if (accepted === safe + unsafe) return span("[✓] ", "good");
  if (skipped === safe + unsafe) return span("[✗] ", "bad");
  return accepted > 0 ? span("[~] ", "good") : span("[ ] ", "faint");
}

function listLine(state: FindingsState, row: FindingRow, width: number): Line {
  const isSelected = row === state.list.selected;
  if (isGroup(row)) return groupLine(state, row, width, isSelected);
  const finding = state.details.get(row);
  const box = checkbox(state.decisions.standing(Int32Array.of(row)));
  if (!finding) return listRow([box], [], width, isSelected);
  const { line, severity, message, fix } = finding;
  return listRow(
    [box, span(`${line}: `.padStart(11), severity === "error" ? "bad" : "warning"), span(message)],
    fix === "safe" ? [] : [span(FIX_NAMES[fix], fix === "unsafe" ? "warning" : "faint")],
    width,
    isSelected,
  );
}

function groupLine(state: FindingsState, row: GroupRow, width: number, isSelected: boolean): Line {
  const standing = state.decisions.standing(row.ids);
  const { safe, unsafe, accepted, skipped } = standing;
  const figure = (value: number, word: string, tone: Span["tone"]): Line =>
    value > 0 && width >= COLUMNS_FOR_FIGURES ? [span(`${number(value)} ${word}  `, tone)] : [];
  const isRule = row.level === "rule";
  return listRow(
    [
      checkbox(standing),
      span(`${isRule ? "" : "  "}${state.isOpen(row) ? "▾" : "▸"} `, "faint"),
      span(row.title, isRule ? "strong" : "accent"),
    ],
    [
      ...figure(accepted, "accepted", "good"),
      ...figure(skipped, "skipped", "bad"),
      ...figure(unsafe, "unsafe", "warning"),
      ...figure(row.ids.length - safe - unsafe, "no fix", "faint"),
      span(number(row.ids.length).padStart(7)),
    ],
    width,
    isSelected,
  );
}

function detailRows(state: FindingsState, summary: Summary, width: number): LazyRow[] {
  const finding = state.focused;
  // After a report from the cache, the first message takes as long as a whole run.
  if (!finding) {
    const isAwaited = state.list.selected !== undefined;
    return isAwaited ? [() => [span(" Working out the messages…", "faint")]] : [];
  }
  const { id, rule, tree, file, line, column, severity, fix, message, evidence, sourceLine } =
    finding;
  const syntax = syntaxOf(summary.trees[1]);
  const style = { width, sideBySide: false, showsBytes: false, pan: 0 };
  const text: Line[] = [
    ...(isGroup(state.list.selected)
      ? paragraph(summary.rules[rule] ?? "", width, "faint", 1)
      : []),
    [
      span(` ${tree}/${file}:${line}:${column}  `, "strong"),
      span(severity, severity === "error" ? "bad" : "warning"),
      span(`  ${FIX_NAMES[fix]}`, fix === "unsafe" ? "warning" : "faint"),
    ],
    ...paragraph(message, width, "plain", 1),
    ...(evidence ? paragraph(`Evidence: ${evidence}`, width, "accent", 1) : []),
  ];

  const previews = state.previews.get(id);
  if (fix !== "none" && previews?.length === 0)
    text.push(...paragraph(NO_EDIT_YET, width, "faint", 1));
  const source = { unified: [colourLine({ line, text: sourceLine }, syntax)], pairs: [] };
  const code = (previews ?? []).flatMap((preview, index, all) => {
    const path = `${preview.tree}/${preview.file}`;
    const above = index === 0 ? finding : all[index - 1];
    const heading: LazyRow[] =
      path === `${above.tree}/${above.file}` ? [] : [() => [gap(1), span(path, "faint")]];
    return [...heading, ...codeRows(colourHunk(hunkOfPreview(preview), syntax), style)];
  });
  return [...text.map((each) => () => each), ...(code.length > 0 ? code : codeRows(source, style))];
}
