import type { Cpu, Era } from "../../../model/cpu.ts";
import { findCpu } from "../../../cpu/registry.ts";
import { isEncoder } from "../../../model/encoder.ts";
import { DistinctLines, type SavedLines } from "../../../source/distinct-lines.ts";
import type { SavedTexts } from "../../../source/text-table.ts";
import type { Expression } from "../syntax/expression.ts";
import { Name } from "../syntax/name.ts";
import { NONE } from "../../../model/program.ts";
import { restoreRows, type SavedRows, saveRows } from "../../../model/table.ts";
import { type LineCache, lineCacheFor } from "./line-cache.ts";

interface Dialect {
  readonly cpu: string;
  readonly era: Era;
}

/** An expression with `{ name }` in the place of each name, which is that name's number. */
type SavedExpression = number | bigint | { readonly name: number } | SavedOperation;

interface SavedOperation {
  readonly operator: string;
  readonly left: SavedExpression | undefined;
  readonly right: SavedExpression;
}

interface SavedCache extends Dialect {
  readonly names: readonly string[];
  readonly nameNumbers: SavedTexts;
  readonly words: readonly string[];
  readonly equated: ReadonlySet<number>;
  readonly shapes: SavedRows;
  readonly templates: SavedRows;
  readonly slots: SavedRows;
  readonly bytes: Uint8Array;
  /** In the order of their slots, without those that the slot's `name` gives. */
  readonly expressions: readonly SavedExpression[];
}

/** All that has been worked out for each distinct line, as data that `v8.serialize` takes. */
export interface LineKnowledge {
  readonly lines: SavedLines;
  readonly caches: readonly SavedCache[];
}

export function saveLineKnowledge(dialects: readonly Dialect[]): LineKnowledge {
  const caches = new Map<Cpu, SavedCache>();
  for (const { cpu: name, era } of dialects) {
    const cpu = findCpu(name, era);
    if (cpu && isEncoder(cpu) && !caches.has(cpu))
      caches.set(cpu, { cpu: name, era, ...save(lineCacheFor(cpu)) });
  }
  return { lines: DistinctLines.shared.save(), caches: [...caches.values()] };
}

/** Takes the place of all that this process knows of lines. It must come from this very diffmin. */
export function restoreLineKnowledge({ lines, caches }: LineKnowledge): void {
  DistinctLines.restore(lines);
  for (const saved of caches) {
    const cpu = findCpu(saved.cpu, saved.era);
    if (cpu) restore(lineCacheFor(cpu), saved);
  }
}

function save(cache: LineCache): Omit<SavedCache, keyof Dialect> {
  const { rows, slots, pool, expressions } = cache.templates;
  const compound: SavedExpression[] = [];
  for (let slot = 0; slot < slots.count; slot++) {
    if (slots.expression[slot] !== NONE && slots.name[slot] === NONE)
      compound.push(saveExpression(expressions[slots.expression[slot]]));
  }
  return {
    names: cache.names.map(({ text }) => text),
    nameNumbers: cache.nameNumbers.save(),
    words: cache.words.map(({ text }) => text),
    equated: cache.equated,
    shapes: saveRows(cache.shapes),
    templates: saveRows(rows),
    slots: saveRows(slots),
    bytes: pool.bytes.subarray(0, pool.length),
    expressions: compound,
  };
}

function restore(cache: LineCache, saved: SavedCache): void {
  const { names, templates } = cache;
  const { rows, slots, pool, expressions } = templates;
  for (const text of saved.names) names.push(new Name(text, names.length));
  cache.nameNumbers.restore(saved.nameNumbers);
  for (const text of saved.words) cache.word(text);
  for (const name of saved.equated) cache.equated.add(name);
  restoreRows(cache.shapes, saved.shapes);
  restoreRows(rows, saved.templates);
  restoreRows(slots, saved.slots);
  pool.append(saved.bytes, 0, saved.bytes.length);
  for (let slot = 0, next = 0; slot < slots.count; slot++) {
    if (slots.expression[slot] === NONE) continue;
    const name = slots.name[slot];
    expressions.push(
      name === NONE ? restoreExpression(saved.expressions[next++], names) : names[name],
    );
  }
}

function saveExpression(expression: Expression): SavedExpression {
  if (typeof expression !== "object") return expression;
  if (expression instanceof Name) return { name: expression.number };
  const { operator, left, right } = expression;
  return {
    operator,
    left: left === undefined ? undefined : saveExpression(left),
    right: saveExpression(right),
  };
}

function restoreExpression(saved: SavedExpression, names: readonly Name[]): Expression {
  if (typeof saved !== "object") return saved;
  if ("name" in saved) return names[saved.name];
  const { operator, left, right } = saved;
  return {
    operator,
    left: left === undefined ? undefined : restoreExpression(left, names),
    right: restoreExpression(right, names),
  } as Expression;
}
