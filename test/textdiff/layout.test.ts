import { differInLayoutOnly } from "../../src/textdiff/layout.ts";

test.each([
  ["\tld\ta, 0x1f", "    LD A,31", true],
  ["\tlda ($10),y ; next", "\tLDA (16), Y\t; next", true],
  ["\tlda $10 ; next", "\tlda $10 ; Next", false],
  ["\tlda $10 ; next", "\tlda $10", false],
  ["\tlda #%0101", "\tlda #5", false],
  ["\tld a, 0b101", "\tld a, 5", false],
  ["\tlda #4*8", "\tlda #32", false],
  ["\tlda #SIZE", "\tlda #32", false],
  ["\tlda Slot1", "\tlda Slot2", false],
  ['\t.byte "a b"', '\t.byte "A B"', false],
])("%j and %j: %s", (a, b, expected) => {
  expect([differInLayoutOnly(a, b), differInLayoutOnly(b, a)]).toEqual([expected, expected]);
});
