import type { Syntax } from "../../model/syntax.ts";
import { SourceFile } from "../../source/source-file.ts";
import type { FileEdit } from "./file-edit.ts";
import type { Memo } from "./memo.ts";

/** What some edits do to the labels. */
export interface NameChanges {
  readonly renames: ReadonlyMap<string, string>;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** It means the same wherever it stands, unlike a cheap or a temporary label. */
const ORDINARY_NAME = /^[A-Za-z]\w*$/;
/** The matching and the rules read something into these: an address, or the version number. */
const TELLING_NAME = /[\da-f]{4}$|_[\da-f]{2}$|version|revision/i;
/** Each costs a search through all the text. */
const MOST_NAMES = 64;
const FIRST_OF_UTF16_MARK = 0xfe;

/** Undefined where one label gets two names, or two get one. */
export function nameChangesIn(edits: readonly FileEdit[]): NameChanges | undefined {
  const renames = new Map<string, string>();
  for (const [before, after] of edits.flatMap(({ kept }) => kept)) {
    for (const [at, name] of before.labels.entries()) {
      const next = after.labels.at(at);
      if (next === undefined || (renames.get(name) ?? next) !== next) return undefined;
      if (next !== name) renames.set(name, next);
    }
  }
  const labels = edits.flatMap((edit) => edit.labels);
  const [added, removed] = [true, false].map((wanted) => [
    ...new Set(labels.filter(({ isAdded }) => isAdded === wanted).map(({ name }) => name)),
  ]);
  const fresh = [...renames.values(), ...added];
  return new Set(fresh).size === fresh.length ? { renames, added, removed } : undefined;
}

/**
 * Whether each new name was free before the edits, and each old name is gone after them. Then every
 * symbol means what it did.
 */
export function areNamesFree(
  { renames, added, removed }: NameChanges,
  edits: ReadonlyMap<string, FileEdit>,
  memo: Memo,
  syntax: Syntax,
): boolean {
  const [fresh, gone] = [
    [...renames.values(), ...added],
    [...renames.keys(), ...removed],
  ];
  const isOrdinary = (name: string): boolean =>
    ORDINARY_NAME.test(name) &&
    syntax.isSymbolName(name) &&
    !TELLING_NAME.test(name) &&
    !memo.settings.includes(name) &&
    !memo.trees.some(({ macros }) => macros.has(name.toLowerCase())) &&
    !memo.boundNames.some((pattern) => new RegExp(`^(?:${pattern})$`).test(name));
  const names = [...fresh, ...gone];
  if (names.length > MOST_NAMES || !names.every(isOrdinary)) return false;

  const searched = new Set<Uint8Array>();
  for (const [path, { content, marks }] of names.length > 0 ? memo.files : []) {
    const edit = edits.get(path);
    if (edit) {
      if (mentions(edit.before, fresh, syntax) || mentions(edit.after, gone, syntax)) return false;
    } else if (searched.size < searched.add(content).size && mayHold(content, names)) {
      if (mentions(SourceFile.decode(path, content), names, marks && syntax)) return false;
    }
  }
  return true;
}

function mayHold(content: Uint8Array, names: readonly string[]): boolean {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  return bytes[0] >= FIRST_OF_UTF16_MARK || names.some((name) => bytes.includes(name));
}

/** With a syntax, comments do not count. */
function mentions(file: SourceFile, names: readonly string[], syntax: Syntax | undefined): boolean {
  if (names.length === 0) return false;
  for (const { index } of file.text.matchAll(new RegExp(`\\b(?:${names.join("|")})\\b`, "g"))) {
    const { text = "", column } = file.locate(index);
    const start = syntax?.splitLine(text).comment?.start ?? Infinity;
    if (column <= start || text.includes("*/")) return true;
  }
  return false;
}
