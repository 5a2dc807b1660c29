import { LineError } from "../../../../source/diagnostic.ts";
import { type Cursor, quoted } from "../../syntax/cursor.ts";
import {
  type Argument,
  type Parameter,
  parseArgument,
  parseParameters,
  plainArgument,
} from "../../syntax/macro.ts";
import { tokenize } from "../../syntax/scan.ts";
import { Kind, NONE } from "../../../../model/program.ts";
import { Block } from "../block.ts";
import type { Unit } from "../unit.ts";
import type { DirectiveTable, Handler } from "./directive.ts";

/** The body of a block whose first line is at fault is still passed over, to spare further errors. */
function skipBodyOnError(unit: Unit, kind: "macro" | "repeat"): void {
  unit.reader.block = new Block(kind, unit.here(), [], () => undefined);
}

const defineMacro: Handler = (cursor, unit) => {
  const { reader, assembly } = unit;
  skipBodyOnError(unit, "macro");
  const { at } = cursor;
  const name = cursor.name();
  if (reader.macros.has(name))
    throw new LineError(`the macro ${quoted(name)} is already defined`, at);
  const parameters = parseParameters(cursor);
  const names = [...parameters.map((parameter) => parameter.name), "@", "+"];
  reader.block = new Block("macro", unit.here(), names, (body, texts) => {
    const usesCounters = texts.some((text) => /\\[@+]/.test(text));
    reader.macros.set(name, { via: `macro ${name}`, parameters, body, usesCounters, calls: 0 });
    assembly.cache.word(name).hasNamedMacro = true;
    const definition = normalize(parameters, texts);
    const earlier = assembly.macros.get(name) ?? definition;
    assembly.macros.set(name, earlier === definition ? definition : `${earlier}\n\n${definition}`);
  });
  return Kind.Directive;
};

/** Spaces can part the arguments of a nested call, so only their number is dropped. */
function normalize(parameters: readonly Parameter[], texts: readonly string[]): string {
  const head = parameters.map(
    ({ name, qualifier = "", fallback }) => `${name}:${qualifier}=${fallback.text}`,
  );
  const body = texts.map((text) =>
    tokenize(text)
      .map(({ start, end }, index, tokens) => {
        const isSpaced = index > 0 && tokens[index - 1].end < start;
        return (isSpaced ? " " : "") + text.slice(start, end);
      })
      .join(""),
  );
  return [head.join(", "), ...body].join("\n");
}

function beginRepeat(
  unit: Unit,
  via: string,
  names: readonly string[],
  count: number,
  valuesOf: (round: number) => Argument[],
): Kind {
  const { reader, assembly, line, expansion } = unit;
  reader.block = new Block("repeat", unit.here(), [...names, "+"], (body) => {
    if (body.length === 0) return;
    for (let round = 0; round < count; round++) {
      const values = [...valuesOf(round), plainArgument(String(round))];
      if (!reader.expand(body, { line, expansion, via, values })) break;
    }
  });
  assembly.requireRoomFor(count);
  return Kind.Directive;
}

const rept: Handler = (cursor, unit) => {
  skipBodyOnError(unit, "repeat");
  const { at } = cursor;
  const count = Number(unit.absolute(cursor));
  if (count < 0) throw new LineError(`the count ${count} is negative`, at);
  return beginRepeat(unit, ".rept", [], count, () => []);
};

function iterate(via: string, parseItems: (cursor: Cursor) => Argument[]): Handler {
  return (cursor, unit) => {
    skipBodyOnError(unit, "repeat");
    const name = cursor.name();
    cursor.comma();
    const items = parseItems(cursor);
    const calls = plainArgument(String(unit.reader.calls));
    return beginRepeat(unit, via, [name, "@"], items.length, (round) => [items[round], calls]);
  };
}

function parseList(cursor: Cursor): Argument[] {
  const items: Argument[] = [];
  for (; !cursor.atEnd; cursor.acceptComma()) items.push(parseArgument(cursor));
  while (items.at(-1)?.pieces.length === 0) items.pop();
  return items;
}

function parseCharacters(cursor: Cursor): Argument[] {
  return [...parseArgument(cursor).text].map(plainArgument);
}

function leaveExpansion(directive: string): Handler {
  return (_, { reader }) => {
    if (reader.expansionDepth === 0) throw new LineError(`${directive} outside a macro`, NONE);
    reader.leaving = "expansion";
    return Kind.Directive;
  };
}

export const blockDirectives: DirectiveTable<Handler> = {
  ".macro": defineMacro,
  ".endm .endmacro": leaveExpansion(".endm"),
  ".exitm": leaveExpansion(".exitm"),
  ".purgem": (cursor, { reader }) => {
    const { at } = cursor;
    const name = cursor.name();
    if (!reader.macros.delete(name)) throw new LineError(`there is no macro ${quoted(name)}`, at);
    return Kind.Directive;
  },
  ".rept .rep": rept,
  ".irp": iterate(".irp", parseList),
  ".irpc": iterate(".irpc", parseCharacters),
  ".endr": () => {
    throw new LineError(".endr without .rept, .irp or .irpc", NONE);
  },
  ".end": (_, { reader }) => {
    reader.leaving = "unit";
    return Kind.Directive;
  },
};
