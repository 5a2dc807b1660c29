import type { Cursor } from "../../syntax/cursor.ts";
import type { Integer } from "../../syntax/integer.ts";
import { splitOperands } from "../../syntax/line.ts";
import { Kind } from "../../../../model/program.ts";
import { Name } from "../../syntax/name.ts";
import { Defined } from "../symbols.ts";
import type { Unit } from "../unit.ts";
import type { DirectiveTable, Handler } from "./directive.ts";

type Test = (cursor: Cursor, unit: Unit) => boolean;

/** `step` says whether the line is live. The operands of a test that is not made go unread. */
function conditional(step: (unit: Unit, holds: (test: Test) => boolean) => boolean): Handler {
  return (cursor, unit) => {
    const isLive = step(unit, (test) => {
      const result = test(cursor, unit);
      cursor.finish();
      return result;
    });
    cursor.rest();
    return isLive ? Kind.Directive : Kind.Inactive;
  };
}

function when(test: Test): Handler {
  return conditional((unit, holds) => unit.reader.conditions.begin(unit.here(), () => holds(test)));
}

function unless(test: Test): Handler {
  return when((cursor, unit) => !test(cursor, unit));
}

function value(accepts: (value: Integer) => boolean): Test {
  return (cursor, unit) => {
    unit.noteTestedArguments();
    return accepts(unit.absolute(cursor));
  };
}

const isNonZero = value((number) => number !== 0);
const isPositive = value((number) => number > 0);
const isNegative = value((number) => number < 0);
const isDefined: Test = (cursor, { symbols }) => {
  const symbol = symbols.get(cursor.symbol());
  const target = symbol?.defined === Defined.Weakly ? symbol.expression : undefined;
  return (target instanceof Name ? symbols.get(target) : symbol) !== undefined;
};
const isBlank: Test = (cursor) => cursor.rest() === "";

const isSameText: Test = (cursor) => {
  const { text, at, end } = cursor;
  const [first = { start: at, end }] = splitOperands(text, at, end);
  cursor.advanceTo(first.end);
  cursor.comma();
  return text.slice(first.start, first.end) === cursor.rest();
};

const isSameString: Test = (cursor) => {
  const first = cursor.rawString();
  cursor.comma();
  return first === cursor.rawString();
};

export const conditionalDirectives: DirectiveTable<Handler> = {
  ".if .ifne": when(isNonZero),
  ".ifeq": unless(isNonZero),
  ".ifgt": when(isPositive),
  ".ifle": unless(isPositive),
  ".iflt": when(isNegative),
  ".ifge": unless(isNegative),
  ".ifdef": when(isDefined),
  ".ifndef .ifnotdef": unless(isDefined),
  ".ifb": when(isBlank),
  ".ifnb": unless(isBlank),
  ".ifc": when(isSameText),
  ".ifnc": unless(isSameText),
  ".ifeqs": when(isSameString),
  ".ifnes": unless(isSameString),
  ".elseif": conditional(({ reader }, holds) =>
    reader.conditions.otherwise(() => holds(isNonZero)),
  ),
  ".else": conditional(({ reader }, holds) => holds(() => reader.conditions.otherwise())),
  ".endif": conditional(({ reader }, holds) => holds(() => reader.conditions.end())),
};
