import fc from "fast-check";
import { rowAtOrBefore } from "../../src/model/offset-index.ts";

test("the index finds the row that a search from the end does", () => {
  const holds = (unsorted) => {
    const offsets = unsorted.toSorted((a, b) => a - b);
    // Unused capacity follows the rows.
    const table = { count: offsets.length, offset: Int32Array.from([...offsets, 0, 0]) };
    const wanted = Array.from({ length: 140 }, (_, at) => at - 2);
    expect(wanted.map((offset) => rowAtOrBefore(table, offset))).toEqual(
      wanted.map((offset) => offsets.findLastIndex((each) => each <= offset)),
    );
  };
  fc.assert(fc.property(fc.array(fc.nat(100), { maxLength: 20 }), holds), { seed: 1 });
});
