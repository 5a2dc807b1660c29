import fc from "fast-check";
import { TextTable } from "../../src/source/text-table.ts";

// Few letters, so that texts repeat; a zero byte, because the last word is padded with zeros.
const text = fc.string({ unit: fc.constantFrom("a", "\0", "\xff"), maxLength: 9 });

const alone = (table, text) => table.numberOf(`<${text}>`, 1, 1 + text.length);
const inBatch = (table, text) => table.numbersOf(`<${text}>>>>`, [1], [1 + text.length])[0];

test("texts are numbered as a Map would, whether given alone or in a batch", () => {
  const holds = (lookUps) => {
    const table = new TextTable();
    const numbers = new Map();
    for (const [text, lookUp] of lookUps) {
      if (!numbers.has(text)) numbers.set(text, numbers.size);
      expect(lookUp(table, text)).toBe(numbers.get(text));
    }
    expect(table.count).toBe(numbers.size);
  };
  const lookUp = fc.tuple(text, fc.constantFrom(alone, inBatch));
  fc.assert(fc.property(fc.array(lookUp, { maxLength: 80, size: "max" }), holds), { seed: 1 });
});

test("numbers survive the table's growth", () => {
  const table = new TextTable();
  const numbers = Array.from({ length: 20_000 }, (_, number) => number);
  const lineOf = (number) => `\t.byte ${number}${number === 7 ? ", 0".repeat(50_000) : ""}`;
  expect(numbers.map((number) => alone(table, lineOf(number)))).toEqual(numbers);
  expect(numbers.map((number) => inBatch(table, lineOf(number)))).toEqual(numbers);
});

test("many texts at once are numbered as they are one by one, repeats within a batch too", () => {
  const texts = Array.from({ length: 5000 }, (_, at) => `line ${(at * at) % 1777}`);
  const ends = Int32Array.from(texts, ({ length }) => length);
  for (let at = 1; at < ends.length; at++) ends[at] += ends[at - 1];
  const starts = ends.map((end, at) => end - texts[at].length);
  const distinct = [...new Set(texts)];
  expect([...new TextTable().numbersOf(texts.join(""), starts, ends)]).toEqual(
    texts.map((text) => distinct.indexOf(text)),
  );
});
