import { linesOver } from "../../model/lookup.ts";
import { append, cached } from "../../source/collections.ts";
import { SourceFile } from "../../source/source-file.ts";
import type { Syntax } from "../../model/syntax.ts";
import { replaceText, type CarveEdit, type Edit, type TextEdit } from "../edit.ts";
import { hostLine } from "../naming/label-sites.ts";
import type { Permissions } from "../permissions.ts";
import type { BuiltTree, Tree } from "../tree.ts";
import { keepingColumns } from "./comment-column.ts";
import { hasLabel, recut, spanOfLine, type Cut } from "./recut.ts";
import { renameInText } from "./rename.ts";

/** Edits of every kind, reduced to changes of text. */
export interface Lowered {
  /** For each file, in order and without overlap. */
  readonly texts: Map<SourceFile, TextEdit[]>;
  readonly created: Map<string, { readonly content: Uint8Array | string; readonly tree?: Tree }>;
  readonly renames: Map<Tree, Map<string, string>>;
}

/** Works out the text for edits that do not collide. */
export function lower(edits: Iterable<Edit>): Lowered {
  const lowered: Lowered = { texts: new Map(), created: new Map(), renames: new Map() };
  const cuts = new Cuts();
  for (const edit of edits) {
    if (edit.kind === "text") append(lowered.texts, edit.file, edit);
    else if (edit.kind === "create") lowered.created.set(edit.path, edit);
    else if (edit.kind === "rename") {
      lowered.renames.set(
        edit.tree,
        (lowered.renames.get(edit.tree) ?? new Map<string, string>()).set(edit.from, edit.to),
      );
    } else cuts.add(edit);
  }
  for (const file of new Set([...lowered.texts.keys(), ...cuts.byFile.keys()])) {
    const fileCuts = cuts.of(file);
    const texts = keepingColumns(file, inOrder(lowered.texts.get(file) ?? []));
    lowered.texts.set(file, withCuts(texts, fileCuts, lowered));
  }
  return lowered;
}

/** The new content of each file that the edits change. */
export function contentsAfter(
  { texts, created, renames }: Lowered,
  permissions: Permissions,
): Map<string, Uint8Array> {
  const files = new Map<string, SourceFile>();
  const contents = new Map<string, Uint8Array>();
  for (const [file, edits] of texts)
    files.set(file.path, file.withText(spliced(file.text, 0, file.text.length, edits, true)));
  for (const [path, { content }] of created) {
    if (typeof content === "string") files.set(path, new SourceFile(path, content));
    else contents.set(path, content);
  }

  // Versions that share a file rename in it once, and together.
  const namesByPath = new Map<
    string,
    { file: SourceFile; syntax: Syntax; names: Map<string, string> }
  >();
  for (const [tree, names] of renames) {
    const own = [...created].flatMap(([path, each]) =>
      each.tree === tree ? (files.get(path) ?? []) : [],
    );
    for (const file of [
      ...tree.files.filter((each) => !permissions.whyNotEditable(each)),
      ...own,
    ]) {
      const earlier = namesByPath.get(file.path)?.names;
      const all = earlier ? new Map([...earlier, ...names]) : names;
      namesByPath.set(file.path, {
        file: files.get(file.path) ?? file,
        syntax: tree.syntax,
        names: all,
      });
    }
  }
  for (const [path, { file, syntax, names }] of namesByPath) {
    const text = renameInText(file.text, names, syntax);
    if (text !== file.text) files.set(path, file.withText(text));
  }
  for (const [path, file] of files) contents.set(path, file.encode());
  return contents;
}

/** A range of a text with edits made. With `adaptLineEnds`, new lines end as their neighbours do. */
export function spliced(
  text: string,
  start: number,
  end: number,
  edits: readonly TextEdit[],
  adaptLineEnds = false,
): string {
  if (edits.length === 0) return text.slice(start, end);
  const mayAdapt = adaptLineEnds && text.includes("\r\n");
  const parts: string[] = [];
  let copied = start;
  for (const edit of edits) {
    const newText =
      mayAdapt && endsInCrLf(text, edit.start) ? edit.text.replace(/\r?\n/g, "\r\n") : edit.text;
    parts.push(text.slice(copied, edit.start), newText);
    copied = edit.end;
  }
  parts.push(text.slice(copied, end));
  return parts.join("");
}

function endsInCrLf(text: string, at: number): boolean {
  const next = text.indexOf("\n", at);
  return text[(next >= 0 ? next : text.lastIndexOf("\n")) - 1] === "\r";
}

let collator: Intl.Collator | undefined;

function compareTexts(a: string, b: string): number {
  return a === b ? 0 : (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
}

/** Insertions at one point are put in the order of their text, so that every tree gets the same. */
function inOrder(edits: TextEdit[]): TextEdit[] {
  edits.sort((a, b) => a.start - b.start || a.end - b.end || compareTexts(a.text, b.text));
  return edits.filter((edit, index) => {
    const previous = edits[index - 1] as TextEdit | undefined;
    return (
      previous?.start !== edit.start || previous.end !== edit.end || previous.text !== edit.text
    );
  });
}

/** Turns each cut into one edit of its line, which takes in the text edits within that line. */
function withCuts(
  edits: readonly TextEdit[],
  cuts: readonly Cut[],
  { created }: Lowered,
): TextEdit[] {
  const result: TextEdit[] = [];
  let next = 0;
  for (const cut of cuts) {
    const { file, start, end } = spanOfLine(cut);
    const isBefore = (edit: TextEdit): boolean =>
      edit.start < start || (edit.end === start && edit.text.endsWith("\n"));
    while (next < edits.length && isBefore(edits[next])) result.push(edits[next++]);
    const within: TextEdit[] = [];
    while (
      next < edits.length &&
      edits[next].end <= end &&
      !(edits[next].start === end && edits[next].text.startsWith("\n"))
    ) {
      within.push(edits[next++]);
    }
    // A line that another edit replaces along with its neighbours cannot be cut as well; the proof tells.
    if ((result.at(-1)?.end ?? 0) > start || (next < edits.length && edits[next].start < end)) {
      result.push(...within);
      continue;
    }
    const newFiles: [path: string, lines: string[]][] = [];
    const lines = recut(cut, spliced(file.text, start, end, within), (path, content) =>
      newFiles.push([path, content]),
    );
    for (const [path, content] of newFiles) {
      created.set(path, {
        content: content.map((line) => line + file.lineEnd).join(""),
        tree: cut.tree,
      });
    }
    result.push(
      lines.length > 0
        ? replaceText(file, start, end, lines.join("\n"))
        : removeLine(file, start, end),
    );
  }
  return [...result, ...edits.slice(next)];
}

function removeLine(file: SourceFile, start: number, end: number): TextEdit {
  return replaceText(file, start, file.text.indexOf("\n", end) + 1 || end, "");
}

/** Sorts the edits that speak of image offsets by the line that they cut. */
class Cuts {
  readonly byFile = new Map<SourceFile, Map<number, Cut>>();
  private readonly labelled = new Map<Cut, Set<string>>();
  private readonly carved = new Map<Cut, Set<number>>();

  add(edit: Extract<Edit, { offset: number }>): void {
    const { tree, offset } = edit;
    if (edit.kind === "carve") return this.addCarve(edit);
    const [cut, shift] = this.cutOf(tree, hostLine(tree, offset));
    if (edit.kind === "split") cut.splits.push(offset + shift);
    else if (edit.kind === "extract") {
      if (!cut.extracts.some(({ path }) => path === edit.path))
        cut.extracts.push({ ...edit, offset: offset + shift });
    } else {
      const label = { offset: offset + shift, name: edit.name };
      if (this.isNew(cut, label)) cut.labels.push(label);
    }
  }

  /** In the order of the file. */
  of(file: SourceFile): Cut[] {
    const cuts = this.byFile.get(file) ?? new Map<number, Cut>();
    return Array.from(Int32Array.from(cuts.keys()).sort(), (start) => cuts.get(start) as Cut);
  }

  /** Most lines get one label, which needs no set; a blob may get thousands. */
  private isNew(cut: Cut, label: Cut["labels"][number]): boolean {
    const first = cut.labels.at(0);
    if (!first) return true;
    if (first.offset === label.offset && first.name === label.name) return false;
    const seen = cached(this.labelled, cut, () => new Set<string>());
    return seen.size < seen.add(`${label.offset} ${label.name}`).size;
  }

  private addCarve(edit: CarveEdit): void {
    const { tree, offset, size } = edit;
    const covered = linesOver(tree.program, offset, offset + size);
    for (let line = covered[0]; line <= covered[covered.length - 1]; line++) {
      if (!covered.includes(line) && !hasLabel(tree, line)) continue;
      const [cut, shift] = this.cutOf(tree, line);
      const taken = cached(this.carved, cut, () => new Set<number>());
      if (taken.size < taken.add(offset + shift).size)
        cut.carves.push(shift === 0 ? edit : { ...edit, offset: offset + shift });
    }
  }

  /** A line that several versions read has one cut, in the offsets of the first; the shift converts to those. */
  private cutOf(tree: BuiltTree, line: number): [cut: Cut, shift: number] {
    const { file, start } = spanOfLine({ tree, line });
    let cuts = this.byFile.get(file);
    if (!cuts) this.byFile.set(file, (cuts = new Map<number, Cut>()));
    let cut = cuts.get(start);
    if (!cut)
      cuts.set(start, (cut = { tree, line, labels: [], splits: [], carves: [], extracts: [] }));
    return [cut, cut.tree.program.lines.offset[cut.line] - tree.program.lines.offset[line]];
  }
}
