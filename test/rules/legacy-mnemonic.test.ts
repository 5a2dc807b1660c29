import { fixProject, lintProject } from "../support/project.ts";

const rules = ["legacy-mnemonic"];
const HEAD = "\t.equ LIMIT, 4\n\t.equ Flags, 0x1234\n";
const fixed = (text, options = {}) =>
  fixProject({ "v1/main.s": HEAD + text }, { rules, ...options }).files["v1/main.s"].slice(
    HEAD.length,
  );
const lint = (text, options = {}) =>
  lintProject({ "v1/main.s": HEAD + text }, { rules, ...options });

test.each([
  ["a label and a comment", "Go: cps a, LIMIT ; enough?\n", "Go: cp a, LIMIT:i3 ; enough?\n"],
  ["case, commas and line ends", "\tLDB A,0x2A\r\n\tret\r\n", "\tLD A,0x2A:opc\r\n\tret\r\n"],
  ["columns", "    lds32   xiz, 0      ; none\n", "    ld      xiz, 0:i3   ; none\n"],
  ["an address", "\tldda8\ta, ( Flags + 1 )\n", "\tld\ta, (Flags + 1:16)\n"],
  ["a label as the target", "Top:\tdjnz\txbc, Top\n", "Top:\tdjnz\tbc, Top\n"],
  [
    "the tree's habit for a new operand",
    "\tld a, b\n\tpush_sr\n\tld a, b\n",
    "\tld a, b\n\tpush sr\n\tld a, b\n",
  ],
  ["the bytes of raw operands", "\tst_dri3b\tl, 0xfd, 0xb8, 1\n", "\tlda\txsp, (xsp + 440)\n"],
  ["nothing of a byte list without operands", "\tmrid2\t0x80, 0x11 ; copy\n", "\tldir ; copy\n"],
  [
    "a macro's argument",
    "\t.macro less n\n\tcps\ta, \\n\n\t.endm\n\tless 3\n",
    "\t.macro less n\n\tcp\ta, \\n:i3\n\t.endm\n\tless 3\n",
  ],
])("the fix keeps %s", (_, before, after) => expect(fixed(before)).toBe(after));

test("reports a warning at the mnemonic", () => {
  expect(lint("Go:\tcps\ta, 4\n")).toMatchObject([
    {
      severity: "warning",
      line: 3,
      column: 5,
      fix: "safe",
      message: expect.stringContaining('"cps a, 4"'),
    },
  ]);
});

test.each([
  [
    "a register that is a macro's argument",
    "\t.macro zero r\n\tlds\t\\r, 0\n\t.endm\n\tzero hl\n",
    "macro's argument",
  ],
  ["bytes that are no instruction", "\tcall_dd8\t30\n", "no current spelling"],
])("has no fix for %s, and says why", (_, text, reason) => {
  expect(lint(text)).toMatchObject([{ fix: "none", message: expect.stringContaining(reason) }]);
});

test.each([
  ["old names that are still accepted", "\tldb_da\ta, (Flags)\n\tmul\txwa, bc\n"],
  [
    "a macro that stands in for a removed mnemonic",
    "\t.macro cps r, n\n\tcp \\r, \\n:i3\n\t.endm\n\tcps a, 1\n",
  ],
  ["comments", "; cps a, 1\n\tnop /* once:\n\tcps a, 1\n*/\n"],
  ["a label or a constant of the same name", "cps:\nldb = 4\n\tret\n"],
])("passes %s", (_, text) => expect(lint(text)).toEqual([]));

test("is not misled by a comment sign in a string or a comment", () => {
  expect(lint('\t.ascii "/*"\n; /*\n\tcps a, 1\n')).toHaveLength(1);
});

test("reports nothing in the legacy era", () => {
  expect(lint("\tcps\ta, 4\n", { specs: { v1: { era: "legacy" } } })).toEqual([]);
});

test("gives one pair of parentheses together with direct-address-parens", () => {
  const both = { rules: [...rules, "direct-address-parens"] };
  expect(fixed("\tldda8\ta, Flags\n", both)).toBe("\tld\ta, (Flags:16)\n");
});
