import { changesIn, code, compared, growing, kindsIn } from "../pairs.ts";

/** Routines of 29 bytes from $8000 on, of which all but the first move by 3, and then `rest`. */
const after = (rest) => (isNew) => {
  const addresses = [0, 1, 2, 3].map((at) => 0x8000 + 29 * at + (isNew && at > 0 ? 3 : 0));
  const routines = [growing("R0", isNew), code("R1", 1), code("R2", 2), code("R3", 3)];
  return [...routines.flat(), ...rest(addresses, isNew)];
};
const [low, high] = [(address) => address & 0xff, (address) => address >> 8];

describe("pointers among bytes", () => {
  const table = (addresses) => [
    "Table:",
    `.byte ${addresses.flatMap((at) => [low(at), high(at)])}`,
  ];

  test("are found where they moved, and the table gives the entry that did not", () => {
    const { changes, old } = compared(after(table));
    const { from } = old.addresses;
    expect(changes).toHaveLength(1);
    expect([116, 118, 120, 122].map((at) => from.fields.target[from.fieldAt(at)])).toEqual([
      0, 29, 58, 87,
    ]);
  });

  test("do not hide an entry that has another target", () => {
    const write = after((all, isNew) => table(isNew ? all.with(2, all[3]) : all));
    expect(changesIn(write).map(([kind, at]) => [kind, at])).toEqual([
      ["insert", 14],
      ["replace", 120],
    ]);
  });

  test("are not taken for one where a lone pair of bytes means the inside of an instruction", () => {
    const write = after(([, address]) => [`.byte 7, 7, ${low(address + 3)}, ${high(address)}, 7`]);
    expect(kindsIn(write)).toEqual(["insert", "replace"]);
  });
});

describe("a table of low bytes and one of high bytes", () => {
  const split = (second, addresses) => [
    ...["lda Lows,x", "sta $10", "lda Highs,x", second, "rts"],
    ...["Lows:", `.byte ${addresses.map(low)}`, "Highs:", `.byte ${addresses.map(high)}`],
  ];

  test("follow where code makes an address of them", () => {
    expect(kindsIn(after((all) => split("sta $11", all)))).toEqual(["insert"]);
  });

  test("follow where no code reads them, if every entry fits", () => {
    expect(kindsIn(after((all) => split("", all).slice(5)))).toEqual(["insert"]);
  });

  test("have changed where code uses one as a mask", () => {
    expect(kindsIn(after((all) => split("and $11", all)))).toEqual(["insert", "replace"]);
  });

  test("do not hide an entry that has another target", () => {
    const write = after((all, isNew) => split("sta $11", isNew ? all.with(2, all[3]) : all));
    expect(changesIn(write)[1]).toEqual(["replace", 129, 1, 1]);
  });
});
