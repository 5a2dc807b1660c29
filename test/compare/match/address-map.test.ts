import { AddressMap } from "../../../src/compare/match/address-map.ts";
import { Claims } from "../../../src/compare/match/claims.ts";
import { NONE } from "../../../src/model/program.ts";

const piece = ([old, next, size]) => ({ old, new: next, size });
const mapOf = (old, next, ...pieces) =>
  new AddressMap(pieces.map(piece), Buffer.from(old), Buffer.from(next));

describe("around a replacement", () => {
  const map = mapOf("abcXYdef", "abcPQRdef", [0, 0, 3], [5, 6, 3]);

  test("only matched bytes have a partner, both ways", () => {
    expect([2, 3, 4, 5].map((at) => map.toNew(at))).toEqual([2, NONE, NONE, 6]);
    expect([5, 6].map((at) => map.inverse.toNew(at))).toEqual([NONE, 5]);
    expect(map.matchedIn(1, 7)).toBe(4);
  });

  test("a value is carried only if it lies in one piece", () => {
    expect([map.carry(1, 2), map.carry(2, 2)]).toEqual([1, NONE]);
  });

  test("its start and the image's end have a place, and its middle has none", () => {
    expect([3, 4, 8].map((at) => map.project(at))).toEqual([3, NONE, 9]);
  });
});

test("a place at an insertion may have stayed before it or gone behind it", () => {
  const map = mapOf("abcdef", "abcXYdef", [0, 0, 3], [3, 5, 3]);
  expect([3, 4, 5].map((at) => map.corresponds(3, at))).toEqual([true, false, true]);
  expect(map.corresponds(4, 4)).toBe(false);
});

test("an edge slides over bytes that are equal either way", () => {
  const map = mapOf("abcdef", "abcdXdef", [0, 0, 3], [3, 5, 3]);
  expect([4, 5, 6].map((at) => map.corresponds(4, at))).toEqual([true, false, true]);
});

test("neighbours on one diagonal are one piece, and a move leaves gaps open", () => {
  const map = mapOf("abcdef", "defabc", [0, 3, 1], [1, 4, 2], [3, 0, 3]);
  expect(map.pieces.slice(1, -1)).toEqual([piece([0, 3, 3]), piece([3, 0, 3])]);
  expect(map.gaps.map(({ closed }) => closed)).toEqual([false, false, false]);
});

test("a byte of either image is claimed once", () => {
  const claims = new Claims(20, 20);
  claims.claim(piece([2, 6, 2]));
  expect(claims.freeParts(piece([0, 0, 10]))).toEqual(
    [
      [0, 0, 2],
      [4, 4, 2],
      [8, 8, 2],
    ].map(piece),
  );
});
