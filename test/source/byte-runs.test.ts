import fc from "fast-check";
import { endOfRun, equalLength, viewOf } from "../../src/source/byte-runs.ts";

// Mostly one value, so that runs are longer than a word.
const bytes = fc
  .array(fc.constantFrom(0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 1), { minLength: 24, maxLength: 24 })
  .map((values) => Uint8Array.from([0, ...values]).subarray(1));
const place = fc.nat(7);
const limit = fc.nat(16);

const countWhile = (most, holds) => {
  const stop = Array.from({ length: most }, (_, at) => holds(at)).indexOf(false);
  return stop < 0 ? most : stop;
};

test("equalLength agrees with a comparison byte by byte", () => {
  const holds = (a, i, b, j, most) => {
    const expected = countWhile(most, (at) => a[i + at] === b[j + at]);
    expect(equalLength(viewOf(a), i, viewOf(b), j, most)).toBe(expected);
  };
  fc.assert(fc.property(bytes, place, bytes, place, limit, holds), { seed: 1, numRuns: 500 });
});

test("endOfRun agrees with a search byte by byte", () => {
  const holds = (a, start, most) => {
    const expected = start + countWhile(most, (at) => a[start + at] === 0xff);
    expect(endOfRun(viewOf(a), 0xff, start, start + most)).toBe(expected);
  };
  fc.assert(fc.property(bytes, place, limit, holds), { seed: 1, numRuns: 500 });
});
