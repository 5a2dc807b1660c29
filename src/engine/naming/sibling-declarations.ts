import { fileOf, lineText } from "../../model/lookup.ts";
import { Kind, NONE } from "../../model/program.ts";
import { append, cached } from "../../source/collections.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { pathInTree } from "../../textdiff/file-pairing.ts";
import { replaceText, type Edit } from "../edit.ts";
import type { View } from "../view.ts";
import { insertLine } from "./sites.ts";

/** The lines of one file. */
interface Index {
  /** By a directive's word and each of its operands. */
  readonly byOperand: ReadonlyMap<string, number>;
  readonly byText: ReadonlyMap<string, readonly number[]>;
}

const indices = new WeakMap<View, Map<string, Index>>();

function wordsOf({ syntax }: View, text: string): { word: string; operands: string[] } {
  const { word, operands } = syntax.splitLine(text);
  return {
    word: word ? text.slice(word.start, word.end).toLowerCase() : "",
    operands: operands.map(({ start, end }) => text.slice(start, end)),
  };
}

function indexOf(view: View, path: string): Index {
  const { program, tree } = view;
  const byPath = cached(indices, view, () => new Map<string, Index>());
  return cached(byPath, path, () => {
    const file = program.files.findIndex((each) => pathInTree(tree.spec.root, each.path) === path);
    const [byOperand, byText] = [new Map<string, number>(), new Map<string, number[]>()];
    const { count, kind, number } = program.lines;
    for (let line = 0, last = 0; line < count; line++) {
      if (program.lines.file[line] !== file || number[line] <= last) continue;
      last = number[line];
      if (kind[line] === Kind.Inactive) continue;
      const text = lineText(program, line);
      append(byText, text, line);
      if (kind[line] !== Kind.Directive) continue;
      const { word, operands } = wordsOf(view, text);
      for (const operand of operands) byOperand.set(`${word} ${operand}`, line);
    }
    return { byOperand, byText };
  });
}

/** Adds a declaration to a file where a sibling's file has it, so that the two read the same. */
export function asInSibling(view: View, file: SourceFile, declaration: string): Edit | undefined {
  const path = pathInTree(view.tree.spec.root, file.path);
  const { word, operands } = wordsOf(view, declaration);
  for (const { sibling } of view.links) {
    const model = indexOf(sibling, path).byOperand.get(`${word} ${operands[0]}`);
    if (model === undefined || fileOf(sibling.program, model) === file) continue;
    const own = indexOf(view, path);
    const text = lineText(sibling.program, model);
    const list = wordsOf(sibling, text).operands;
    const listed = inList(view, own, word, list, operands[0]);
    if (listed) return listed;
    const line = lineBefore(sibling, model, own);
    if (line !== NONE)
      return insertLine(view, { line, after: true }, list.length === 1 ? text : declaration);
  }
  return undefined;
}

/** Beside the nearest name of the sibling's list that this version declares too. */
function inList(
  { program, syntax }: View,
  own: Index,
  word: string,
  list: readonly string[],
  name: string,
): Edit | undefined {
  const lineOf = (each: string): number => own.byOperand.get(`${word} ${each}`) ?? NONE;
  const isDeclared = (each: string): boolean => lineOf(each) !== NONE;
  const before = list.slice(0, list.indexOf(name)).findLast(isDeclared);
  const neighbour = before ?? list.find(isDeclared);
  if (neighbour === undefined) return undefined;
  const line = lineOf(neighbour);
  const text = lineText(program, line);
  const span = syntax
    .splitLine(text)
    .operands.find(({ start, end }) => text.slice(start, end) === neighbour);
  if (!span) return undefined;
  const comma = /,\S/.test(text) ? "," : ", ";
  const at = program.lines.start[line] + (before ? span.end : span.start);
  return replaceText(fileOf(program, line), at, at, before ? comma + name : name + comma);
}

/** This version's line for the one before the sibling's, passing over the directives that it lacks. */
function lineBefore({ program }: View, model: number, own: Index): number {
  const { file, kind } = program.lines;
  for (let line = model - 1; file[line] === file[model]; line--) {
    const found = own.byText.get(lineText(program, line));
    if (found) return found.length === 1 ? found[0] : NONE;
    if (kind[line] !== Kind.Directive) break;
  }
  return NONE;
}
