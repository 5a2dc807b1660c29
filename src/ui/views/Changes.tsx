import { Box } from "ink";
import type { ReactElement } from "react";
import { type ColouredHunk, colourHunk, syntaxOf } from "../../report/formats/code.ts";
import { hunkOfNoise, hunksOf } from "../../report/formats/hunks.ts";
import { changeHeading, type Summary } from "../../report/formats/sections.ts";
import { gap, type Line, paragraph, span } from "../../report/formats/styled.ts";
import { count, number } from "../../report/formats/wording.ts";
import type { Entry, EntryDetail } from "../analysis/protocol.ts";
import type { ChangesState } from "../state/changes.ts";
import { codeRows, type CodeStyle, type LazyRow } from "./code-rows.ts";
import { inside, listRow, type Size, stacked } from "./layout.ts";
import { Panel } from "./Panel.tsx";

interface Props {
  readonly state: ChangesState;
  readonly summary: Summary;
  readonly size: Size;
}

const LIST_COLUMNS = 38;

export function Changes({ state, summary, size }: Props): ReactElement {
  const { list, sideBySide, showsBytes, pan } = state;
  const isBeside = size.columns - LIST_COLUMNS >= (sideBySide ? 110 : 72);
  const [listSize, detailSize] = isBeside
    ? [LIST_COLUMNS, size.columns - LIST_COLUMNS].map((columns) => ({ columns, rows: size.rows }))
    : stacked(size, list.rows.length, 0.33);

  const listRoom = inside(listSize);
  const entries = list
    .window(listRoom.rows)
    .map((entry) => entryRow(entry, listRoom.columns, entry === list.selected));
  const room = inside(detailSize);
  const code = detailLines(state, summary, room.rows, {
    width: room.columns,
    sideBySide,
    showsBytes,
    pan,
  });
  const names = summary.trees.map(({ name }) => name);
  return (
    <Box flexDirection={isBeside ? "row" : "column"}>
      <Panel
        title={state.showsNoise ? "Changes and noise" : "Changes"}
        corner={list.position}
        lines={entries}
        size={listSize}
      />
      <Panel
        title={sideBySide ? `Side by side: ${names.join(" │ ")}` : `Unified: ${names.join(" → ")}`}
        corner={state.detail.remainder}
        lines={list.selected ? code : paragraph(emptiness(state), room.columns, "faint")}
        size={detailSize}
      />
    </Box>
  );
}

function emptiness({ search, query, showsNoise }: ChangesState): string {
  if (search.isRunning) return "";
  if (query) return `Nothing matches "${query}".`;
  return showsNoise ? "The trees do not differ." : "No changes to show. Press n to see the noise.";
}

function entryRow(
  { label, kind, isNoise, removed, added }: Entry,
  width: number,
  isSelected: boolean,
): Line {
  const size = (): Line => {
    if (isNoise) return [span(count(removed + added, "line"), "faint")];
    if (kind === "padding") return [span("padding", "faint")];
    if (kind === "move") return [span(`moved ${number(added)} B`, "accent")];
    return [
      span(removed > 0 ? `-${number(removed)} ` : "", "bad"),
      span(added > 0 ? `+${number(added)} ` : "", "good"),
      span("B", "faint"),
    ];
  };
  const name = isNoise
    ? [span("~ ", "warning"), span(label)]
    : [span(label, kind === "padding" ? "faint" : "plain")];
  return listRow(name, size(), width, isSelected);
}

/** The selected entry, and after it as many of the next ones as there is room for. */
function detailLines(
  state: ChangesState,
  summary: Summary,
  height: number,
  style: CodeStyle,
): Line[] {
  const rows: LazyRow[] = [];
  for (const [index, { id }] of state.upcoming().entries()) {
    const detail = state.details.get(id);
    if (!detail || rows.length >= height) break;
    const own = entryRows(detail, summary, style);
    rows.push(...(index === 0 ? state.detail.window(own, height) : own.slice(0, height)), () => []);
  }
  return rows.slice(0, height).map((row) => row());
}

const coloured = new WeakMap<EntryDetail, ColouredHunk[]>();

function entryRows(detail: EntryDetail, summary: Summary, style: CodeStyle): LazyRow[] {
  let hunks = coloured.get(detail);
  if (!hunks) {
    const plain = "change" in detail ? hunksOf(detail.change) : detail.noise.map(hunkOfNoise);
    hunks = plain.map((hunk) => colourHunk(hunk, syntaxOf(summary.trees[1])));
    coloured.set(detail, hunks);
  }
  const remark = (text: string): LazyRow[] =>
    paragraph(text, style.width, "warning", 1).map((line) => () => line);

  if ("change" in detail) {
    const { change } = detail;
    const divider: LazyRow = () => [span("    ⋮", "faint")];
    return [
      () => [gap(1), ...changeHeading(change)],
      ...(change.note ? remark(change.note) : []),
      ...hunks.flatMap((hunk, index) => [
        ...(index > 0 ? [divider] : []),
        ...codeRows(hunk, style),
      ]),
    ];
  }
  const { noise } = detail;
  const reasonAt = (index: number): LazyRow[] =>
    index > 0 && noise[index].reason === noise[index - 1].reason
      ? []
      : remark(`~ ${noise[index].reason}`);
  const [first] = noise;
  const { file } = first.new.lines.length > 0 ? first.new : first.old;
  return [
    () => [
      gap(1),
      span(first.label, "strong"),
      span("  noise", "warning"),
      span(`  ${file}`, "faint"),
    ],
    ...hunks.flatMap((hunk, index) => [...reasonAt(index), ...codeRows(hunk, style)]),
  ];
}
