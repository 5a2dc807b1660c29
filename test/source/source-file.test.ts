import fc from "fast-check";
import { fromDisplay, toDisplay } from "../../src/source/display.ts";
import { SourceFile } from "../../src/source/source-file.ts";

const decode = (hex: string) => SourceFile.decode("/a.s", Buffer.from(hex, "hex"));
const hexOf = (file: SourceFile) => Buffer.from(file.encode()).toString("hex");

test.each([
  ["41e90a", "bytes", "A\xe9\n"],
  ["efbbbf41c3a9", "utf8-bom", "A\xc3\xa9"],
  ["fffe4100e900", "utf16le", "A\xc3\xa9"],
  ["feff004100e9", "utf16be", "A\xc3\xa9"],
  ["fffe3dd800de", "utf16le", "\xf0\x9f\x98\x80"],
  ["410d0d420d", "bytes", "A\n\nB\n"],
  ["410d420a", "bytes", "A\rB\n"],
  ["fffe41", "bytes", "\xff\xfeA"],
])("%s is read as %s", (hex, form, text) => {
  expect(decode(hex)).toMatchObject({ form, text });
  expect(hexOf(decode(hex))).toBe(hex);
});

test("any bytes are stored again as they were", () => {
  const mark = fc.constantFrom("", "efbbbf", "fffe", "feff");
  const byte = fc.oneof(
    fc.nat(255),
    fc.constantFrom(0xd8, 0xdb, 0xdc, 0xdf, 0xfe, 0xff, 0, 10, 13),
  );
  fc.assert(
    fc.property(mark, fc.array(byte), (start, bytes) => {
      const hex = start + Buffer.from(bytes).toString("hex");
      expect(hexOf(decode(hex))).toBe(hex);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("Latin-1 text that is copied into a UTF-16 file keeps its letters", () => {
  expect(hexOf(decode("fffe").withText("\xe9\xc3\xa9"))).toBe("fffee900e900");
});

test("lines are located whatever their ends", () => {
  const file = new SourceFile("/a.s", "one\r\ntwo\nthree");
  expect(file.locate(6)).toEqual({ file: "/a.s", line: 2, column: 2, text: "two" });
  expect([file.line(1), file.line(3), file.lineEnd]).toEqual(["one", "three", "\r\n"]);
});

test.each([
  ["caf\xc3\xa9 and caf\xe9", "café and café"],
  ["\xe6\x97\xa5\xe6\x9c", "日æ\x9c"],
  ["\xc0\xaf", "À¯"],
  ["\xed\xa0\x80", "í\xa0\x80"],
  ["\xf4\x90\x80\x80", "ô\x90\x80\x80"],
])("%j is shown as %j", (binary, shown) => expect(toDisplay(binary)).toBe(shown));

test("Unicode text becomes its UTF-8 bytes, and comes back", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => {
      expect(fromDisplay(text)).toBe(Buffer.from(text).toString("latin1"));
      expect(toDisplay(fromDisplay(text))).toBe(text);
    }),
    { seed: 1 },
  );
});
