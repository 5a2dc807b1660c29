import type { Change, Report } from "../../model.ts";
import { type CodeLine, type ColouredHunk, colourHunk, signOf, syntaxOf } from "../code.ts";
import { hunksOf } from "../hunks.ts";
import type { Span } from "../styled.ts";
import * as say from "../wording.ts";
import { type Content, element, type Markup, tag } from "./markup.ts";

export function changeViews(report: Report, id = "change"): { list: Markup[]; bodies: Markup[] } {
  const syntax = syntaxOf(report.trees[1]);
  const list = report.changes.map((change, index) =>
    element(
      "a",
      { href: `#${id}-${index}` },
      tag("code", change.label),
      tag("small", say.describeChange(change)),
    ),
  );
  const bodies = report.changes.map((change, index) =>
    element(
      "article",
      { id: `${id}-${index}` },
      header(change),
      hunksOf(change).map((hunk) => grid(colourHunk(hunk, syntax))),
    ),
  );
  return { list, bodies };
}

function header(change: Change): Markup {
  return tag(
    "header",
    tag("code.name", change.label),
    tag("span.accent", say.describeChange(change)),
    change.note && tag("span.warning", change.note),
    tag("code.place", `${say.placeOf(change)} · ${say.address(change.new.address)}`),
  );
}

/** The lines stand in unified order, and each knows its cell in the side-by-side layout. */
function grid({ unified, pairs }: ColouredHunk): Markup {
  const cells = new Map<CodeLine, string>();
  const oldContext: CodeLine[] = [];
  pairs.forEach((pair, index) => {
    if (pair.old) cells.set(pair.old, `${index + 1}/1`);
    if (pair.new) cells.set(pair.new, `${index + 1}/2`);
    if (pair.old && !pair.old.side) oldContext.push(pair.old);
  });
  const row = (line: CodeLine, kind: string): Markup =>
    element(
      `div.line.${kind}`,
      { style: `--cell:${cells.get(line)}` },
      tag("span.gutter", line.shown.line > 0 && String(line.shown.line)),
      tag("span.bytes", say.addressAndBytes(line.shown)),
      tag("span.sign", signOf(line.side)),
      tag("code", line.code.map(token)),
    );
  return tag(
    "div.hunk",
    unified.map((line) => row(line, line.side ?? "context")),
    oldContext.map((line) => row(line, "twin")),
  );
}

function token({ text, tone, marked }: Span): Content {
  const coloured = tone === "plain" ? text : tag(`span.${tone}`, text);
  return marked ? tag("mark", coloured) : coloured;
}
