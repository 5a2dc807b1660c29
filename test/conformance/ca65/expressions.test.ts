import fc from "fast-check";
import { expectSameLines } from "./cc65.ts";

const BINARY = "+ - * / .mod & | ^ << >> = <> < > <= >= && || .xor .bitand .shl".split(" ");
const UNARY = ["-", "+", "~", "<", ">", "^"];
const FUNCTIONS = [".lobyte", ".hibyte", ".bankbyte", ".loword", ".hiword"];
const NUMBERS = ["0", "1", "2", "7", "8", "$FF", "256", "$1234", "%1010", "'a'", "0FFh"];

function expressions(leaves: string[], count: number, seed: number) {
  const one = (items: string[]) => fc.constantFrom(...items);
  const { expression } = fc.letrec<{ expression: string; factor: string }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      tie("factor"),
      fc.tuple(tie("factor"), one(BINARY), tie("expression")).map((parts) => parts.join(" ")),
    ),
    factor: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: one(leaves), weight: 8 },
      fc.tuple(one(UNARY), tie("factor")).map((parts) => parts.join(" ")),
      fc.tuple(one(["", "", "!"]), tie("expression")).map(([not, inner]) => `(${not}${inner})`),
      fc.tuple(one(FUNCTIONS), tie("expression")).map(([name, inner]) => `${name}(${inner})`),
      fc
        .tuple(one([".min", ".max"]), tie("factor"), tie("factor"))
        .map(([name, a, b]) => `${name}(${a}, ${b})`),
    ),
  }));
  return [...new Set(fc.sample(expression, { numRuns: count, seed }))];
}

/** ld65 does not say where it divides by zero, and its long shifts depend on the host. */
const isPortable = (text: string) => !/(\/|\.mod|<<|>>|\.shl) (?![1278]\b)/.test(text);

test("constant expressions have ca65's precedence and its 64 bits", () => {
  const leaves = [...NUMBERS, "$FFFFFFFF", "$80000000", "63", "Small", "Large", "Negative"];
  const lines = expressions(leaves, 4000, 1).flatMap((text) => [
    `.dword (${text}) & $FFFFFFFF, (${text}) >> 32`,
    `lda ${text}`,
  ]);
  const before = "Small = 5\nLarge = $4321\nNegative = -300";
  const config = { startAddress: 0 };
  expect(expectSameLines(lines.slice(0, 5000), { before }, config).accepted).toBeGreaterThan(2000);
});

const frame = {
  before: `
    .zeropage
    Pointer: .res 2
    PointerEnd:
    .code
    Small = 5
    Large = $4321
    Deferred = LateSmall + 1
    Start: nop
    Middle: nop
    Length = Middle - Start`,
  after: "LateSmall = 9\nLateLarge = $567\nEnd:",
};
const symbols =
  "Pointer PointerEnd Small Large Deferred Start Middle Length LateSmall LateLarge End *";
const late = expressions([...NUMBERS.slice(1, 8), ...symbols.split(" ")], 3000, 2).filter(
  isPortable,
);

test("expressions of labels and forward references have the linker's values", () => {
  const lines = late.map((text) => `.word (${text}) & $FFFF`);
  expect(expectSameLines(lines, frame).accepted).toBeGreaterThan(500);
});

test("zero page or absolute is chosen as ca65 chooses it", () => {
  // The mask keeps the value within a byte, and passes on the address size of what it is applied to.
  const lines = late.flatMap((text) => [`lda +(${text}) & 127`, `lda 0 * (${text})`]);
  expect(expectSameLines(lines, frame).accepted).toBeGreaterThan(500);
});
