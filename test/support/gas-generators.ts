import type { Files } from "./gas.ts";

/** Choices that follow from a seed. */
export class Dice {
  constructor(private state: number) {}

  below(limit: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  }

  pick<T>(...choices: T[]) {
    return choices[this.below(choices.length)];
  }

  either(...makers: (() => string)[]) {
    return this.pick(...makers)();
  }

  maybe(text: string, oneIn = 3) {
    return this.below(oneIn) === 0 ? text : "";
  }

  several(most: number, make: (index: number) => string, separator = "\n") {
    return Array.from({ length: 1 + this.below(most) }, (_, index) => make(index)).join(separator);
  }
}

const OPERATORS = "+ - * | & ^ ! == != <> < <= > >= && ||".split(" ");
const LABELS = 6;

/** One source file that uses the directives in random combinations. */
export function randomSource(dice: Dice) {
  const number = () =>
    dice.pick(
      `${dice.below(9)}`,
      `${dice.below(300)}`,
      `0x${dice.below(2 ** 32).toString(16)}`,
      "0xfedcba9876543210",
      "'z'",
      "017",
    );
  const constant = (depth = 3): string =>
    depth === 0
      ? dice.pick(number(), `K${dice.below(3)}`)
      : dice.either(
          () => constant(0),
          () => `(${constant(depth - 1)})`,
          () => dice.pick("-", "~", "!") + constant(depth - 1),
          () => `(${constant(depth - 1)} ${dice.pick("<<", ">>", "/", "%")} ${1 + dice.below(63)})`,
          () => `${constant(depth - 1)} ${dice.pick(...OPERATORS)} ${constant(depth - 1)}`,
          () => `${constant(depth - 1)}${dice.pick(...OPERATORS)}${constant(depth - 1)}`,
        );
  const small = () => `(${constant(2)}) & ${dice.pick(1, 3, 7)}`;
  const byte = () => `(${constant()}) & 0xff`;
  const label = () => dice.pick(`L${dice.below(LABELS)}`, "1b", "1f", ".", "Alias");
  const fill = () => `${1 + dice.below(255)}`;
  const block = (depth: number) => dice.several(3, () => statement(depth - 1));
  const statement = (depth: number): string =>
    dice.either(
      () => `.byte ${dice.several(4, byte, ", ")}`,
      () => `.quad ${constant(4)}`,
      () => `.long ${label()} + ${dice.below(9)}`,
      () => `.short L${dice.below(LABELS)} - L${dice.below(LABELS)}`,
      () =>
        `.${dice.pick("ascii", "asciz")} "${dice.several(5, () => dice.pick("a", ";", "\\n", "\\17", "\\x4g", '\\"', "\xe4"), "")}"`,
      () => `.fill ${small()}, ${dice.below(9)}, ${number()}`,
      () => `.space ${small()}, ${fill()}`,
      () => `.p2align ${dice.below(5)}, ${fill()}${dice.maybe(`, ${1 + dice.below(9)}`)}`,
      () => `.org . + ${dice.below(4)}, ${fill()}`,
      () => `.${dice.pick("u", "s")}leb128 ${constant()}`,
      () =>
        `.${dice.pick("float", "double")} ${dice.below(1e9)}.${dice.below(1e9)}e${dice.below(100) - 60}`,
      () => `.set K${dice.below(3)}, ${constant()}`,
      () => `1: ${dice.maybe("/* note */")} ${dice.maybe("; note")}`,
      () =>
        `pair ${dice.pick(`${small()}, ${small()}`, `b=${dice.below(9)}`, `${dice.below(9)} ${dice.below(9)} + 1`)}`,
      () =>
        `.pushsection ${dice.pick(".data", ".rodata", ".text.more", ".data, 1")}\n.byte ${byte()}\n.long ${label()}\n.popsection`,
      ...(depth === 0
        ? []
        : [
            () =>
              `.if${dice.pick("", "eq", "gt", "le")} ${constant(2)}\n${block(depth)}${dice.maybe(`\n.elseif ${small()}\n${block(depth)}`)}\n.else\n${block(depth)}\n.endif`,
            () => `.rept ${small()}\n${block(depth)}\n.endr`,
            () =>
              `.irp v${depth}, ${dice.several(3, number, ", ")}\n.quad \\v${depth}\n${block(depth)}\n.endr`,
          ]),
    );
  return [
    "K0 = 1\nK1 = -2\nK2 = 0x12345\n1:",
    ".macro pair a=1, b=2\n.byte \\a, \\b, \\@ & 0xff\n.endm",
    ...Array.from(
      { length: LABELS },
      (_, index) => `L${index}:\n${dice.several(6, () => statement(2))}`,
    ),
    "Alias = L1 + 3\n1:\n",
  ].join("\n");
}

/** Two source files of small sections, and a script that places them in random ways. */
export function randomLink(dice: Dice): Files {
  const kinds = { ro: '"a"', rw: '"aw"', zero: '"aw", @nobits' };
  const names = Object.keys(kinds).flatMap((kind) =>
    [1, 2, 3].map((number) => `.${kind}${number}`),
  );
  const symbols: string[] = [];
  const sourceOf = (file: number) =>
    names
      .filter(() => dice.below(3) > 0)
      .map((name) => {
        const kind = name.slice(1, -1);
        const symbol = `at${name.slice(1)}_${file}`;
        const bytes =
          kind === "zero"
            ? `.space ${1 + dice.below(9)}`
            : `.fill ${1 + dice.below(9)}, 1, ${1 + dice.below(255)}`;
        symbols.push(symbol);
        return `.section ${name}, ${kinds[kind]}\n.p2align ${dice.below(4)}\n.globl ${symbol}\n${symbol}: ${bytes}\n`;
      })
      .join("");
  const sources = [sourceOf(1), sourceOf(2)];
  const mark = (value: string) =>
    `mark${symbols.length} = ${value}; `.replace(/^\w+/, (name) => (symbols.push(name), name));

  const hasMemory = dice.below(2) === 0;
  const selector = (kind: string) => {
    const pattern = dice.pick(`.${kind}*`, `.${kind}[12]`, `.${kind}3 .${kind}1`, `.${kind}2`);
    const sorted = dice.pick(pattern, pattern, `SORT(.${kind}*)`, `SORT_BY_ALIGNMENT(.${kind}*)`);
    return `${dice.pick("*", "*", "*", "*main2.o")}(${sorted}) `;
  };
  const item = (kind: string) =>
    dice.either(
      () => selector(kind),
      () => selector(kind),
      () => mark(dice.pick(".", "ALIGN(8)", ". + 1")),
      () => dice.pick(". = ALIGN(4); ", ". += 3; "),
      () => (kind === "zero" ? "" : `${dice.pick("BYTE", "SHORT", "LONG")}(${dice.below(200)}) `),
    );
  const output = (index: number) => {
    const kind = dice.pick("ro", "ro", "rw", "rw", "zero");
    const name = `.out${index}`;
    const address = hasMemory
      ? ""
      : dice.maybe(`0x${(0x200 * (index + 2) + dice.below(3)).toString(16)}`);
    const load = hasMemory ? "" : dice.maybe(`AT(0x${(0x2000 + 0x200 * index).toString(16)})`, 5);
    const header = `${name} ${address} ${dice.maybe("(NOLOAD)", 8)} : ${load} ${dice.maybe("ALIGN(16)", 5)} ${dice.maybe("SUBALIGN(2)", 8)}`;
    const region = !hasMemory
      ? ""
      : kind === "ro"
        ? "> ROM"
        : dice.pick("> RAM AT> ROM", "> RAM", "> ROM");
    const body = `${selector(kind)}${dice.several(4, () => item(kind), "")} . += 1;`;
    const after = dice.maybe(mark(`${dice.pick("ADDR", "LOADADDR", "SIZEOF")}(${name})`), 1);
    return `${header} { ${body} } ${region} ${dice.maybe("=0xa1b2c3d4")}\n${after}${hasMemory ? "" : dice.maybe(". = ALIGN(32);")}`;
  };
  const outputs = dice.several(4, output);
  const memory =
    "MEMORY { ROM (rx) : ORIGIN = 0x100, LENGTH = 4K\n RAM (w) : ORIGIN = 0x1400, LENGTH = 4K }";
  return {
    "main.s": `${sources[0]}.section .table, "a"\n.long ${symbols.join(", ")}\n`,
    "main2.s": sources[1],
    "link.ld": `${hasMemory ? memory : ""}\nSECTIONS {\n/DISCARD/ : { *(.text) }\n.table : { *(.table) } ${hasMemory ? "> ROM" : ""}\n${outputs}\n}\n`,
  };
}
