import { fixProject, lintProject, reportProject } from "../support/project.ts";
import { ca65Project, linesOf } from "../support/trees.ts";

const options = { cpu: "6502" };
const label = (address) => `L${address.toString(16).toUpperCase()}`;

/** What da65 makes of a routine that reads a table: two pointers, a branch and a bad opcode. */
function listing() {
  return [
    "L8000: lda L800D,x",
    "sta $00",
    "lda L800E,x",
    "sta $01",
    "jmp ($0000)",
    "L800D: .byte $15",
    "L800E: .byte $80",
    ".byte $18",
    ".byte $80",
    "bpl L8013",
    "L8013: clc",
    ".byte $02",
    ...["inc $20", "rts", "dec $21", "dec $22", "rts"],
  ];
}

describe("a listing that took data for code", () => {
  test("is rewritten as data, without the labels that only that used", () => {
    const { files, dropped } = fixProject(ca65Project({ v1: listing() }), options);
    expect(dropped).toEqual([]);
    const text = linesOf(files["v1/main.s"]).join(" / ");
    expect(text).toContain("$10,$00,$18,$02 / inc $20 / rts");
    expect(text).not.toMatch(/bpl|L8013/);
    expect(lintProject(files, options).filter(({ fix }) => fix === "safe")).toEqual([]);
  });

  test("keeps a stretch that a comment claims, and the comments of the others", () => {
    const commented = (comment) =>
      listing().map((line) => (/^L800D/.test(line) ? `${line} ; ${comment}` : line));
    const fixed = (comment) =>
      fixProject(ca65Project({ v1: commented(comment) }), options).files["v1/main.s"];
    expect(fixed("diffmin-ignore no-false-code")).toContain("bpl");
    expect(fixed("handlers")).toMatch(/; handlers/);
    expect(fixed("handlers")).not.toContain("bpl");
  });

  test("loses the comments that only echo a false instruction's address and bytes", () => {
    const lines = listing().map((line) =>
      line.startsWith("bpl") ? `${line} ; 8011 10 00    ..` : line,
    );
    expect(fixProject(ca65Project({ v1: lines }), options).files["v1/main.s"]).not.toContain(";");
  });

  test("is left alone once people have named its labels", () => {
    const named = listing().map((line) => line.replace(/L80(\w\w)/g, (_, end) => `Place${end}x`));
    expect(fixProject(ca65Project({ v1: named }), options).files["v1/main.s"]).toContain("bpl");
  });

  test("shows no change for a pointer that it has as an instruction", () => {
    // `jsr Pick`, then $8009 and $800E or $800F, which read as `ora #$80` and a shift or a bad opcode.
    const pick = ["pla", "sta $00", "pla", "sta $01", "lda ($00),y", "sta $02", "jmp ($0002)"];
    const version = (isNew) => [
      `L8000: jsr ${label(0x8011 + Number(isNew))}`,
      "ora #$80",
      ...(isNew
        ? [".byte $0F", ".byte $80", ".byte $02", ".byte $02"]
        : ["asl $0280", ".byte $02"]),
      ...["inc $20", ...(isNew ? ["inx"] : []), "inc $21", "rts", "dec $22", "rts"],
      `${label(0x8011 + Number(isNew))}: asl a`,
      ...pick,
    ];
    const files = ca65Project({ v1: version(false), v2: version(true) });
    expect(reportProject(files, options).changes.map(({ kind }) => kind)).toEqual(["insert"]);
    const fixed = fixProject(files, options).files;
    const [old, next] = ["v1", "v2"].map((tree) => linesOf(fixed[`${tree}/main.s`]));
    expect(next.filter((line) => line !== "inx")).toEqual(old);
  });
});

test("a listing takes a finished tree's names and comments, however that lays out its files", () => {
  const body = Array.from({ length: 8 }, (_, at) => `ldx #${17 * at}`);
  const files = {
    ...ca65Project({
      v1: [
        "L8000: jsr L8004",
        "rts",
        "L8004: lda $12",
        "L8006: cmp #$10",
        "bne L8006",
        ...body,
        "rts",
      ],
      v2: ["Main:", "jsr Wait", "rts", '.include "wait.s"'],
    }),
    "v2/wait.s": [
      ...["pad = $12", "START = $10", "; Waits for the button.", "Wait:", "\tlda pad ; held"],
      ...[
        "@again:",
        "\tcmp #START",
        "\tbne @again",
        ...body.map((line) => `\t${line}`),
        "\trts",
        "",
      ],
    ].join("\n"),
  };
  const fixed = fixProject(files, options).files;
  expect(linesOf(fixed["v1/main.s"]).join(" / ")).toMatch(
    /^pad := \$0012 \/ START = \$10 .* ; Waits for the button\. \/ Wait:( \/)? lda pad ; held \/ Wait_again:( \/)? cmp #START \/ bne Wait_again/,
  );
  expect(fixed["v2/wait.s"]).toBe(files["v2/wait.s"]);
});
