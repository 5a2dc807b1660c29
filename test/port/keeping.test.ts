import { ca65Project, linesOf, noise, project, routine } from "../support/trees.ts";
import { ca65Pair, expectPortedAsWritten, only, port, steps } from "./porting.ts";

const expectKept = (tree, config = undefined) =>
  expectPortedAsWritten(ca65Pair(tree, config), "6502");

describe("lengths", () => {
  test("an equate and an assertion stay between texts that both changed", () => {
    const { notes } = expectKept((isNew) => [
      ["ldy #LENGTH - 1", "lda Yes,y", "lda No,y", steps(0), "rts"].flat(),
      ["Yes:", `.byte "${isNew ? "OUI, BIEN" : "YES"}"`, "LENGTH = * - Yes"],
      [
        "No:",
        `.byte "${isNew ? "NON MERCI" : "NO "}"`,
        '.assert * - No = LENGTH, error, "unequal"',
      ],
    ]);
    expect(notes).toEqual([]);
  });

  test("an equate parts what two neighbouring tables gained, where no label does", () => {
    expectKept((isNew) => [
      ["ldx #SIZE", "lda Table,x", steps(0), "rts", "Table:", ".byte 1,2,3,4,5,6"].flat(),
      only(isNew, ".byte 7,8"),
      "SIZE = * - Table",
      only(isNew, ".byte 90,91,92"),
      ".byte 200,210,220,230,240,250",
    ]);
  });

  test("a table that gained entries at its start keeps its label", () => {
    expectKept((isNew) => [
      ["lda First,x", "lda Second,y", steps(0), "rts"].flat(),
      ["First:", ".byte 1,2,3,4,5,6", ...only(isNew, ".byte 7,8,9")],
      ["Second:", ...only(isNew, ".byte 31,32"), ".byte 200,210,220,230,240,250"],
    ]);
  });

  test("fill that is counted from the location counter follows by itself", () => {
    expectKept((isNew) => [
      ".org $8000",
      steps(0),
      only(isNew, "inx"),
      steps(50),
      "rts",
      ".res $8100 - *, $FF",
      steps(90),
      "rts",
    ]);
  });

  test("texts keep their padding, their count and their marked last character", () => {
    expectKept((isNew) => [
      ["lda Name", "lda Counted", "lda Marked", "lda Last", steps(0), "rts"].flat(),
      ["Name:", `.byte "${isNew ? "ANNABEL" : "ANNA"}"`, ".res 10 - (* - Name), ' '"],
      ["Counted:", isNew ? '.byte 9, "GUTEN TAG" ; hello' : '.byte 5, "HELLO" ; hello'],
      ["Marked:", isNew ? `.byte "END", 'E' | $80` : `.byte "QUI", 'T' | $80`],
      ["Last:", `.byte "${isNew ? "NOCHMAL" : "AGAIN"}"`, "rts"],
    ]);
  });

  test("an assertion that no longer holds becomes a comment, and is named", () => {
    const tree = (isNew) => [
      ["Start:", steps(0), only(isNew, "inx"), steps(50), "rts"].flat(),
      `${isNew ? "; " : ""}.assert * - Start = 81, error, "timing"`,
    ];
    const { text, summary } = port(ca65Pair(tree), "6502");
    expect(text("main.s")).toMatch(/^; +\.assert/m);
    expect(summary.notes).toEqual([expect.stringContaining('"timing"')]);
  });
});

describe("conditionals", () => {
  const branches = (test) => [
    steps(0),
    test,
    "lda #50",
    "ldx #4",
    ".else",
    "lda #60",
    ".endif",
    steps(40),
    "rts",
  ];

  test("an equate that they test takes the value that gives the dump", () => {
    const { switches } = expectKept((isNew) => [
      `REVISION = ${isNew ? 3 : 1}`,
      ...branches(".if REVISION >= 3"),
    ]);
    expect(switches).toEqual([{ name: "REVISION", value: 3, isDefine: false }]);
  });

  test("a name that they ask for is defined, and the rest is ported", () => {
    expectKept((isNew) => [
      only(isNew, "PAL = 1"),
      ...branches(".ifdef PAL"),
      only(isNew, ".byte $FF,$02"),
    ]);
  });

  test("an equate takes a value that only an else stands for", () => {
    expectKept((isNew) => [
      `REGION = ${isNew ? 2 : 0}`,
      ".if REGION = 0",
      "inx",
      ".elseif REGION = 1",
      "iny",
      ".else",
      "dex",
      "dey",
      ".endif",
      steps(0),
      "rts",
    ]);
  });

  test("a define takes another value", () => {
    const files = ca65Pair(() => branches(".if PAL = 1"));
    const { spec, text } = port(files, "6502", {
      v1: { defines: { PAL: 0 } },
      v2: { defines: { PAL: 1 } },
    });
    expect([spec.defines, text("main.s")]).toEqual([{ PAL: 1 }, files["v1/main.s"]]);
  });

  test("a change within the branch that is taken leaves the other alone", () => {
    expectKept((isNew) => [
      "PAL = 0",
      steps(0),
      ".if PAL",
      "inx",
      "iny",
      ".else",
      steps(99, 6),
      `lda #${isNew ? 61 : 60}`,
      ".endif",
      "rts",
    ]);
  });

  test("they are switched in GNU syntax too", () => {
    const tree = (level) => [
      `.set LEVEL, ${level}`,
      ".if LEVEL == 2",
      ...routine("Extra", 5),
      ".endif",
      ...routine("Main", 1),
    ];
    expectPortedAsWritten(project({ v1: tree(1), v2: tree(2) }));
  });
});

describe("macros", () => {
  test("a text keeps the macro that encodes it", () => {
    const macro = [
      ".macro high text",
      ".repeat .strlen(text), at",
      ".byte .strat(text, at) | $80",
      ".endrepeat",
      ".endmacro",
    ];
    expectKept((isNew) => [
      macro,
      "lda Hello",
      "lda Bye",
      steps(0),
      "rts",
      "Hello:",
      `high "${isNew ? "GUTEN TAG" : "HELLO"}"`,
      "Bye:",
      'high "GOODBYE"',
    ]);
  });

  test("a text is read through the character set", () => {
    const charmap = [".repeat 26, at", ".charmap $41 + at, 10 + at", ".endrepeat"];
    expectKept((isNew) => [
      charmap,
      "lda Title",
      steps(0),
      "rts",
      "Title:",
      `.byte "${isNew ? "NIVEAUX" : "LEVEL"}", $FF`,
      '.byte "SCORE", $FF',
    ]);
  });

  test("a call takes another argument, also where the body adds to it", () => {
    const macro = [
      ".macro copy from, to",
      "lda from+0",
      "sta to+0",
      "lda from+1",
      "sta to+1",
      ".endmacro",
    ];
    expectKept((isNew) => [
      ["Left = $10", "Right = $20", "Up = $30", macro, "lda Up", "lda Right", "lda Left"].flat(),
      [steps(0), `copy Left, ${isNew ? "Up" : "Right"}`, steps(40), "lda Right", "rts"].flat(),
    ]);
  });

  test("a call takes other arguments, which its macro packs into bits", () => {
    const macros = [
      ".macro rgb red, green, blue",
      ".word red | green << 5 | blue << 10",
      ".endmacro",
      ".macro price n",
      ".byte n / 100, (n / 10 .mod 10) << 4 | n .mod 10",
      ".endmacro",
    ];
    expectKept((isNew) => [
      [
        macros,
        "lda Colours",
        "lda Prices",
        steps(0),
        "rts",
        "Colours:",
        "rgb 31, 0, 3",
        "rgb 7, 21, 30",
      ].flat(),
      [
        isNew ? "rgb 2, 30, 17" : "rgb 12, 5, 9",
        "rgb 1, 16, 0",
        "Prices:",
        "price 180",
        `price ${isNew ? 750 : 525}`,
        "price 999",
      ],
      [steps(40), "rts"].flat(),
    ]);
  });

  test("new code calls the macro that the tree has for such instructions", () => {
    const macro = [
      ".macro point to, address",
      "lda #<address",
      "sta to",
      "lda #>address",
      "sta to+1",
      ".endmacro",
    ];
    expectKept((isNew) => [
      [
        "Left = $10",
        "Right = $20",
        macro,
        "point Left, One",
        "point Right, Two",
        "point Left, Two",
        steps(0),
      ].flat(),
      only(isNew, "dex", "point Right, One", "iny"),
      [steps(40), "rts", "One:", '.byte "FIRST", 0', "Two:", '.byte "SECOND", 0'].flat(),
    ]);
  });

  test("a repeat block whose bytes changed goes whole", () => {
    const tree = (isNew) => [
      steps(0),
      "rts",
      isNew ? ".byte 9,7,200" : [".repeat 3, at", ".byte at + 1", ".endrepeat"],
      steps(40),
      "rts",
    ];
    expect(port(ca65Pair(tree), "6502").text("main.s")).not.toMatch(/repeat/);
  });
});

describe("data after a call", () => {
  const callee = ["Take:", steps(100), "rts"].flat();

  test("a new text is a string, between instructions", () => {
    const say = (text) => ["jsr Take", `.byte "${text}", 0`];
    expectKept((isNew) => [
      say("READY"),
      steps(0),
      only(isNew, "sta $30", ...say("LEVEL 1"), "inc $31"),
      steps(40),
      say("AGAIN"),
      "rts",
      callee,
    ]);
  });

  test.each([
    ["its length", (text) => `.byte $0${text.length}, "${text}"`],
    [
      "a marked last character",
      (text) =>
        `.byte "${text.slice(0, -1)}", $${(text.charCodeAt(text.length - 1) | 0x80).toString(16).toUpperCase()}`,
    ],
  ])("a new text ends as %s says", (_, row) => {
    const say = (text) => ["jsr Take", row(text)];
    expectKept((isNew) => [
      say("READY"),
      steps(0),
      only(isNew, "sta $30", ...say("LEVEL 1"), "inc $31"),
      steps(40),
      say("OVER"),
      "rts",
      callee,
    ]);
  });

  test("a new record has the size of the others", () => {
    const call = (label, count) => ["jsr Take", `.addr ${label}`, `.byte ${count}`];
    expectKept((isNew) => [
      "Start:",
      call("Take", "$05"),
      steps(0),
      only(isNew, "dex", ...call("Start", "$A9"), "iny"),
      steps(40),
      call("Take", "$07"),
      "rts",
      callee,
    ]);
  });

  test("a new table of handlers names them", () => {
    const handlers = ["One", "Two", "Three"].flatMap((name, at) => [
      `${name}:`,
      ...steps(150 + 10 * at, 8),
      "rts",
    ]);
    const dispatch = (...names) => ["jsr Take", ...names.map((name) => `.addr ${name}`)];
    expectKept((isNew) => [
      steps(0),
      dispatch("One", "Two"),
      "Next:",
      steps(40),
      dispatch("Two", "Three", "One"),
      only(isNew, "lda $30", ...dispatch("Three", "One")),
      handlers,
      callee,
    ]);
  });
});

describe("names", () => {
  test("new code names variables, their further bytes, and the halves of addresses", () => {
    const point = (label) => [`lda #<${label}`, "sta Pointer", `lda #>${label}`, "sta Pointer+1"];
    expectKept((isNew) => [
      ["Score = $40", "Pointer = $00", "sta Score", "sta Score+1", point("Title"), steps(0)].flat(),
      only(isNew, "ldx Score+1", ...point("Credits")),
      [steps(40), "rts", "Title:", '.byte "MOLES", 0', "Credits:", '.byte "THANKS", 0'].flat(),
    ]);
  });

  test("new code names a byte within a variable that nothing else uses", () => {
    expectKept((isNew) => [
      "Score = $40",
      "sta Score",
      "sta Score+2",
      steps(0),
      only(isNew, "ldx Score+1"),
      steps(40),
      "rts",
    ]);
  });

  test("new code names a constant that goes with the variable beside it", () => {
    const check = ["lda Buttons", "and #START"];
    expectKept((isNew) => [
      "Buttons = $F5",
      "START = $10",
      "LIVES = $10",
      "ldx #LIVES",
      check,
      steps(0),
      only(isNew, ...check),
      steps(40),
      "rts",
    ]);
  });

  test("a line that means another constant of a list names that, and the list stays", () => {
    expectKept((isNew) => [
      "IDLE = 0",
      "WALK = 1",
      "JUMP = 2",
      "FALL = 3",
      steps(0),
      `lda #${isNew ? "FALL" : "WALK"}`,
      steps(40),
      "rts",
    ]);
  });

  test("two tables that exchange their content keep their names", () => {
    const rows = [`.byte ${noise(1, 24).join()}`, `.byte ${noise(2, 27).join()}`];
    const tree = (isNew) => [
      "lda Hero",
      "lda Rival",
      steps(0),
      "rts",
      "Hero:",
      rows[Number(isNew)],
      "Rival:",
      rows[Number(!isNew)],
      "Last:",
      steps(40),
      "rts",
    ];
    expectKept(tree);
  });

  test("tables of halves that gain an entry keep their names", () => {
    const routine = (name, first) => [`${name}:`, ...steps(first, 8), "rts"];
    expectKept((isNew) => {
      const halves = (sign) =>
        `.byte ${["One", ...only(isNew, "Three"), "Two"].map((name) => `${sign}(${name}-1)`).join()}`;
      return [
        "lda High,x",
        "pha",
        "lda Low,x",
        "pha",
        "rts",
        "Low:",
        halves("<"),
        "High:",
        halves(">"),
        routine("One", 0),
        routine("Two", 20),
        routine("Three", 40),
      ];
    });
  });

  test("tables of halves stay where only they lead to texts that all changed", () => {
    const days = (isNew) =>
      isNew ? ["MONTAG", "DIENSTAG", "MITTWOCH"] : ["LUNDI", "MARDI", "MERCREDI"];
    expectKept((isNew) => [
      [".define DAYS Day0, Day1, Day2", "lda Low,x", "ldy High,x", steps(0), "rts"].flat(),
      ["Low:", ".lobytes DAYS", "High:", ".hibytes DAYS", steps(40), "rts"].flat(),
      days(isNew).flatMap((day, at) => [`Day${at}:`, `.byte "${day}", 0`]),
    ]);
  });

  test("a name stays with its routine when another is put before it", () => {
    const added = ["Added:", "ldx #$06", "stx $2001", "inc $0700", "rts"];
    const tree = (isNew) => [
      steps(0),
      "jsr Clear",
      only(isNew, "jsr Added"),
      steps(40),
      "rts",
      only(isNew, ...added),
      "Clear:",
      steps(80),
      "rts",
    ];
    expect(port(ca65Pair(tree), "6502").text("main.s")).toMatch(/Clear:\s+eor #80/);
  });

  test("numeric branches follow their targets, however far those moved", () => {
    const tree = (isNew) => {
      const loop = 0x8000 + 41 + (isNew ? 200 : 0);
      return [
        ".org $8000",
        steps(0),
        "rts",
        only(isNew, ".res 200, $55"),
        steps(40),
        `bne $${loop.toString(16).toUpperCase()}`,
        steps(80),
        "rts",
      ];
    };
    expectKept(tree);
  });

  test("a procedure moves whole, with its comment and its own names", () => {
    const proc = (name, first) => [
      `; ${name}s.`,
      `.proc ${name}`,
      "COUNT = 5",
      "ldx #COUNT",
      "loop:",
      ...steps(first, first ? 30 : 20),
      "bne loop",
      "rts",
      ".endproc",
    ];
    const tree = (isNew) => [
      "jsr Draw",
      "jmp Beep",
      ...(isNew ? [proc("Beep", 100), proc("Draw", 0)] : [proc("Draw", 0), proc("Beep", 100)]),
    ];
    expectKept(tree);
  });

  test("a routine whose calls lead to a copy is doubtful, with its inner labels", () => {
    const body = (first) => [...steps(first), "rts"];
    const old = ["Clear:", ...steps(100, 8), "Again:", ...steps(120, 8), "bne Again", "rts"];
    const v1 = [...steps(0), "jsr Clear", ...body(40), ...old, ...body(200)];
    const v2 = [
      ...steps(0),
      "jsr Copy",
      ...body(40),
      ...old,
      ...body(200),
      "Copy:",
      "inx",
      "iny",
      "rts",
    ];
    const { doubtfulNames } = port(ca65Project({ v1, v2 }), "6502").summary;
    expect(doubtfulNames.map(({ name }) => name)).toEqual(["Clear", "Again"]);
  });

  test("variables move as the room between them changes", () => {
    const config =
      () => `MEMORY { RAM: start = $200, size = $100, file = ""; ROM: start = $8000, size = $400; }
      SEGMENTS { BSS: load = RAM, type = bss; CODE: load = ROM; }`;
    const names = ["Alpha", "Beta", "Gamma", "Delta", "Omega"];
    expectKept(
      (isNew) => [
        [
          ".bss",
          "Alpha: .res 1",
          ...only(isNew, ".res 3"),
          "Beta: .res 1",
          `Gamma: .res ${isNew ? 6 : 8}`,
          "Delta: .res 1",
          "Omega: .res 1",
          ".code",
        ],
        names.flatMap((name, at) => [`lda ${name}`, ...steps(10 * at, 6), `sta ${name}`]),
      ],
      config,
    );
  });
});

describe("the family", () => {
  const extra = [
    "; Rings the bell.",
    "Bell:",
    "ldx #TONE ; high",
    "@again:",
    ...steps(150, 8),
    "bne @again",
    "rts",
  ];
  const tree = ({ bell = false, lives = "3", tail = [] }) =>
    [
      "SPEED = 2",
      only(bell, "TONE = $40"),
      "lda #SPEED",
      steps(0),
      only(bell, "jsr Bell"),
      `lda #${lives}`,
      steps(40),
      "rts",
      only(bell, ...extra),
      "Last:",
      steps(80),
      tail,
      "rts",
    ].flat();

  test("a region comes from the sibling that has it, with its labels, comments and constants", () => {
    const files = ca65Project({
      v1: tree({}),
      v2: tree({ bell: true, lives: "%101 ; lives" }),
      v3: tree({ tail: ["inx"] }),
      v4: tree({ bell: true, lives: "%101 ; lives", tail: ["iny"] }),
    });
    const { borrowed, decodedBytes } = expectPortedAsWritten(files, "6502");
    expect([new Set(borrowed.map(({ version }) => version)), decodedBytes]).toEqual([
      new Set(["v4"]),
      0,
    ]);
  });
});

test("a file that is included twice is copied where the two must differ", () => {
  const main = (second) => [
    ...steps(0),
    "rts",
    '.include "row.inc"',
    ...steps(40),
    "rts",
    `.include "${second}"`,
    ...steps(80),
    "rts",
  ];
  const row = (last) => `.byte 10,20,30,40,50,${last}\n`;
  const files = {
    ...ca65Project({ v1: main("row.inc"), v2: main("other.inc") }),
    "v1/row.inc": row(60),
    "v2/row.inc": row(60),
    "v2/other.inc": row(61),
  };
  const { text } = port(files, "6502");
  expect(linesOf(text("main.s"))).toEqual(main("row_new.inc"));
  expect([text("row.inc"), text("row_new.inc")]).toEqual([row(60), row(61)]);
});
