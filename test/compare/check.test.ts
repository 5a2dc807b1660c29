import { findFlaw } from "../../src/compare/check.ts";
import { accountOf } from "../../src/compare/compare.ts";
import { Part } from "../../src/model/program.ts";
import { code, compared, growing, word } from "./pairs.ts";

const comparison = compared((isNew) => [
  ...["Start:", "jsr Alpha", "jsr Beta", "lda #<Table", "lda #>(Next+$cb)", "ldx #End-Table"],
  ...[0x300, 0x302].map((address) => `lda ${word(address + (isNew ? 8 : 0))}`),
  `lda #${isNew ? 2 : 1}`,
  ...["bne Next", ...growing("Grows", isNew), "Next:", `jsr ${word(isNew ? 0x803c : 0x8039)}`],
  ...code("Shrinks", 5).toSpliced(8, isNew ? 1 : 0),
  ...(isNew ? [...code("Beta", 2), ...code("Alpha", 1, 20)] : []),
  ...(isNew ? [] : [...code("Alpha", 1, 20), ...code("Beta", 2)]),
  ...code("Large", 3, 46),
  ...["Table:", ".addr Large-1", ".byte 9, 8, 7", ...(isNew ? [".byte 6"] : []), "End:"],
  ...code("Other", 6),
  `.res ${isNew ? 38 : 40}, $ff`,
  ...code("Last", 4),
]);
const { from, to } = comparison.old.addresses;
const given = accountOf(comparison, comparison.changes);
const account = { ...given, relocations: [...given.relocations] };
const flawWith = (altered) => findFlaw(from, to, { ...account, ...altered });

/** The items of a list that can be replaced, by what `alter` gives, without a flaw being found. */
function unnoticed(list, alter, applies = () => true) {
  return account[list].filter(
    (item, index) =>
      applies(item) && !flawWith({ [list]: account[list].toSpliced(index, 1, ...alter(item)) }),
  );
}
const hasBytes = ({ size }) => size !== 0;

test("the account has something of everything", () => {
  const { changes, runs, relocations } = account;
  const kindOf = ({ base, target, part }) =>
    base ? "branch" : target.operator ? "length" : part ? Part[part] : target.leaf.space;
  expect(new Set(changes.map(({ kind }) => kind))).toEqual(
    new Set(["insert", "delete", "replace", "move", "padding"]),
  );
  expect(new Set(relocations.map(kindOf))).toEqual(
    new Set(["branch", "length", "Low", "High", "image", "memory", "symbol"]),
  );
  expect(runs).toHaveLength(1);
  expect(flawWith({})).toBeUndefined();
});

test.each(["pieces", "runs", "relocations", "changes"])(
  "none of the %s can be left out",
  (list) => {
    expect(unnoticed(list, () => [], hasBytes)).toEqual([]);
  },
);

test.each([
  ["pieces", "old", 1],
  ["pieces", "new", 1],
  ["pieces", "size", -8],
  ["runs", "old", 1],
  ["runs", "new", 1],
  ["relocations", "offset", 1],
  ["relocations", "addend", 0x101],
  [
    "changes",
    "oldStart",
    1,
    ({ oldStart, oldEnd, kind }) => kind !== "replace" && oldStart < oldEnd,
  ],
  [
    "changes",
    "newStart",
    1,
    ({ newStart, newEnd, kind }) => kind !== "replace" && newStart < newEnd,
  ],
  ["changes", "newEnd", -1, ({ newStart, newEnd }) => newStart < newEnd],
])("none of the %s can have another %s", (...[list, key, by, applies = hasBytes]) => {
  expect(unnoticed(list, (item) => [{ ...item, [key]: item[key] + by }], applies)).toEqual([]);
});

test("no relocation can have another target", () => {
  const target = { leaf: { space: "image", offset: 0 } };
  expect(unnoticed("relocations", (item) => [{ ...item, target }])).toEqual([]);
});

test("a symbol must have moved as its uses say", () => {
  const symbol = (row) => given.symbol(row, 0);
  expect(flawWith({ symbol })).toMatch(/another byte/);
});

test("bytes that differ cannot pass for padding", () => {
  const changes = account.changes.map((change) =>
    change.kind === "replace" ? { ...change, kind: "padding" } : change,
  );
  expect(flawWith({ changes })).toMatch(/another byte/);
});

test.each([
  ["pieces", { old: 0, new: 0, size: 1 }],
  ["runs", { old: 0x300, new: 0x500, size: 1 }],
  ["runs", { old: 0x500, new: 0x308, size: 1 }],
])("%s that overlap are not one-to-one", (list, extra) => {
  expect(flawWith({ [list]: [...account[list], extra] })).toBe("the map is not one-to-one");
});

test("a call that kept its bytes and lost its target cannot be left out", () => {
  const astray = compared((isNew) => [
    "jsr $8021",
    "rts",
    ...growing("A1", isNew),
    ...code("B1", 1),
  ]);
  const { from, to } = astray.old.addresses;
  const changes = astray.changes.filter(({ kind }) => kind !== "replace");
  expect(findFlaw(from, to, accountOf(astray, changes))).toMatch(/another byte at new offset 1/);
});
