import { fixProject, lintProject } from "../support/project.ts";
import { hex, linesOf, noise, project, routine, shifted } from "../support/trees.ts";

const afterFix = (v1, v2, options = {}) => {
  const { files } = fixProject(project({ v1, v2 }), options);
  return [linesOf(files["v1/main.s"]), linesOf(files["v2/main.s"])];
};
const twice = (lines) => [lines, lines];

test("the lead decides the spelling", () => {
  const [v1, v2] = [
    ["add wa, 64", "ret"],
    ["add wa, 0x40", "ret"],
  ];
  expect(afterFix(v1, v2)).toEqual(twice(v2));
  expect(afterFix(v1, v2, { lead: "v1" })).toEqual(twice(v1));
});

test("the better form wins over the lead's", () => {
  expect(afterFix(["Text:", '.ascii "OK"'], ["Text:", ".byte 0x4f, 0x4b"])).toEqual(
    twice(["Text:", '.ascii "OK"']),
  );
  expect(afterFix(["Reset_Voices:", "ret"], ["Main_Sub1:", "ret"])).toEqual(
    twice(["Reset_Voices:", "ret"]),
  );
  const named = [".set STEP, 0x40", "add wa, STEP", "ret"];
  expect(afterFix(named, ["add wa, 0x40", "ret"])).toEqual(twice(named));
});

test("a macro call wins over its expansion, whichever tree leads", () => {
  const head = [
    ".macro step by",
    "add wa, \\by",
    "push xwa",
    ".endm",
    "Start:",
    "call Step",
    "ret",
  ];
  const called = [...head, "Step:", "step 0x40", "ret"];
  const expanded = [...head, "Step:", "add wa, 0x40", "push xwa", "ret"];
  expect(afterFix(expanded, called)).toEqual(twice(called));
  expect(afterFix(called, expanded)).toEqual(twice(called));
});

test("comments are copied both ways, and two that disagree are left", () => {
  const merged = ["; Steps up.", "inc 1, wa ; one step", "ret"];
  expect(afterFix(["; Steps up.", "inc 1, wa", "ret"], ["inc 1, wa ; one step", "ret"])).toEqual(
    twice(merged),
  );
  const [v1, v2] = [["add wa, 64 ; louder"], ["add wa, 0x40 ; higher"]];
  expect(afterFix(v1, v2)).toEqual([["add wa, 0x40 ; louder"], v2]);
  const [finding] = lintProject(project({ v1: ["ret ; louder"], v2: ["ret ; higher"] }));
  expect(finding).toMatchObject({ fix: "none", message: expect.stringMatching(/disagree/) });
});

test("a ruler is copied, unless it closes a patch", () => {
  const tree = (patch, ruler) => [
    ...routine("First", 1)
      .toSpliced(4, 0, ...patch)
      .toSpliced(9 + patch.length, 0, ...ruler),
    ...routine("Second", 2, 40),
    ...ruler,
    ...routine("Last", 3),
  ];
  const [v1] = afterFix(tree([], []), tree(["; ---- new", "inc 1, wa"], ["; ----"]));
  expect(v1.filter((line) => line === "; ----")).toHaveLength(1);
  expect(v1[v1.indexOf("Last:") - 1]).toBe("; ----");
});

test("a patch's label for its way back is not given to a place that has a name", () => {
  const [first, second] = [routine("First", 1).slice(0, -1), routine("Second", 2)];
  const patched = [
    ...first,
    "jp Patch",
    "Patch_Back:",
    ...second,
    "Patch:",
    "inc 2, wa",
    "jp Patch_Back",
  ];
  expect(afterFix([...first, "inc 1, wa", ...second], patched)[0]).not.toContain("Patch_Back:");
});

test("a comment that quotes a moved address is not copied", () => {
  const files = shifted(1, (version, tail) => [version === 2 ? `ret ; see ${hex(tail)}` : "ret"]);
  expect(fixProject(files).files).toEqual(files);
});

test("the comments around a removed routine are not copied again and again", () => {
  const header = (title) => [";", "; ----", `; ${title}`, ";"];
  const [first, last] = [routine("First", 1), [...header("the last"), ...routine("Last", 3)]];
  const files = project({
    v1: [...first, ...header("removed"), ...routine("Removed", 2, 3), ...last],
    v2: [...first, ...last],
  });
  expect(fixProject(files)).toMatchObject({ changes: [], dropped: [] });
});

describe("rows of bytes that a change has pushed along", () => {
  const table = (bytes) => [
    ...routine("Start", 1),
    "Table:",
    ...Array.from({ length: Math.ceil(bytes.length / 8) }, (_, row) => {
      const values = bytes.slice(8 * row, 8 * row + 8);
      return `.byte ${values.map((byte) => `0x${byte.toString(16).padStart(2, "0")}`).join(", ")}`;
    }),
  ];
  const short = [...noise(1, 80)];
  const long = short.toSpliced(20, 0, 1, 2, 3);

  test.each([
    ["added", short, long, 5],
    ["removed", long, short, 11],
  ])("follow the lead's again after bytes were %s", (_, old, next, rest) => {
    const [v1, v2] = afterFix(table(old), table(next));
    expect(v2).toEqual(table(next));
    expect(v1.slice(-7)).toEqual(v2.slice(-7));
    const own = v1.filter((line) => !v2.includes(line));
    expect(own.join(",").split(",")).toHaveLength(rest);
  });

  test("stay as they are in the two branches of one file", () => {
    const files = project({ v1: [".if OLD", ...table(short), ".else", ...table(long), ".endif"] });
    const specs = { v1: { defines: { OLD: 0 } }, v0: { folder: "v1", defines: { OLD: 1 } } };
    expect(fixProject(files, { specs }).changes).toEqual([]);
  });
});

test.each([
  [[".set L6011, 0x6011"], false],
  [[".set L6011, 0x6011 ; the mapper"], true],
  [[".set MAPPER, 0x6011"], true],
  [[".set L6011, 0x6011", ".ifdef DEBUG", "call L6011", ".endif"], true],
])("an unused equate of one tree, %j, stays: %s", (head, stays) => {
  const [v1] = afterFix([...head, "Start:", "ret"], ["Start:", "ret"]);
  expect(v1.includes(head[0])).toBe(stays);
});

describe("two programs with one library", () => {
  /** Instructions without operands, in an order of the seed's own. */
  const code = (seed, length) =>
    Array.from(
      noise(seed, length),
      (byte) => `${byte & 4 ? "push" : "pop"} ${REGISTERS[byte % 4]}`,
    );
  const REGISTERS = ["xwa", "xbc", "xde", "xhl"];
  const filesOf = (own, shared) => {
    const main = (seed) => [...code(seed, own), '.include "library.s"'];
    const library = (name) => `${name}:\n\t${code(3, shared).join("\n\t")}\n`;
    return {
      ...project({ v1: ["; Shows the time.", ...main(1)], v2: main(2) }),
      "v1/library.s": library("Draw"),
      "v2/library.s": library("Paint"),
    };
  };

  test("are not compared where the library is a small part of them", () => {
    const { changes, after } = fixProject(filesOf(300, 60));
    expect(changes).toEqual([]);
    expect(after.notes).toEqual([expect.stringMatching(/different programs/)]);
  });

  test("keep the comments of their main files apart where it is most of them", () => {
    const { changes } = fixProject(filesOf(100, 300));
    expect(changes.map(({ path }) => path)).toEqual(["/project/v1/library.s"]);
  });
});

test("versions in one folder keep their own settings apart", () => {
  const main = [".if ONE", '.include "set_v1.s"', ".else", '.include "set_v2.s"', ".endif"];
  const files = {
    ...project({ v1: [...main, ...routine("Start", 1)] }),
    "v1/set_v1.s": "; The tape\n.set TAPE, 0x40\n.set WIDTH, 40\n; The end\n",
    "v1/set_v2.s": ".set WIDTH, 80\n",
  };
  const specs = { v1: { defines: { ONE: 1 } }, v2: { folder: "v1", defines: { ONE: 0 } } };
  const { changes, before } = fixProject(files, { specs, rules: ["shared-file-identical"] });
  expect([changes, before.findings.length]).toEqual([[], 0]);
});

test("versions in which every variable has moved are still versions", () => {
  const tree = (shift) => [
    ...routine("Start", 1),
    ...Array.from(noise(1, 200), (byte) => {
      const register = ["a", "b", "c", "d", "e", "h", "l", "w"][byte % 8];
      return `ld ${register}, (${0x1000 + byte + shift}:16)`;
    }),
  ];
  expect(fixProject(project({ v1: tree(0), v2: tree(0x123) })).after.notes).toEqual([]);
});

describe("a rename", () => {
  test("reaches other files and comments, but not strings", () => {
    const tree = (name) => ['.include "calls.s"', `${name}:`, "ret", '.ascii "Old_Name"'];
    const calls = (name) => `\tcall ${name}\t; see ${name}.\n`;
    const { files } = fixProject({
      ...project({ v1: tree("Old_Name"), v2: tree("New_Name") }),
      "v1/calls.s": calls("Old_Name"),
      "v2/calls.s": calls("New_Name"),
    });
    expect([files["v1/main.s"], files["v1/calls.s"]]).toEqual([
      files["v2/main.s"],
      calls("New_Name"),
    ]);
  });

  test("swaps two names at once", () => {
    const tree = (a, b) => [
      "Main:",
      `jr z, ${a}`,
      `jr c, ${b}`,
      `${a}:`,
      "inc 1, wa",
      `${b}:`,
      "ret",
    ];
    expect(afterFix(tree("Main_Skip2", "Main_Skip1"), tree("Main_Skip1", "Main_Skip2"))).toEqual(
      twice(tree("Main_Skip1", "Main_Skip2")),
    );
  });

  test("is unsafe where C or a link script uses the name", () => {
    const files = {
      ...project({ v1: ["Old_Name:", "ret"], v2: ["New_Name:", "ret"] }),
      "v1/ui.c": "extern void Old_Name(void);\n",
    };
    expect(lintProject(files)[0]).toMatchObject({
      fix: "unsafe",
      evidence: expect.stringMatching(/ui\.c/),
    });
    expect(fixProject(files).changes).toEqual([]);
  });
});

test("a chosen name at the wrong place is reported, and moved only on request", () => {
  const [a, b] = [routine("A", 1).slice(1), routine("B", 2).slice(1)];
  const [v1, v2] = [
    ["Start:", ...a, "Play:", ...b],
    ["Start:", "Play:", ...a, "Stop:", ...b],
  ];
  const misplaced = lintProject(project({ v1, v2 })).find(({ message }) =>
    /Play is misplaced/.test(message),
  );
  expect(misplaced).toMatchObject({ tree: "v1", fix: "unsafe" });
  expect(afterFix(v1, v2, { unsafe: true })).toEqual(twice(v2));
});

test("Latin-1 bytes survive a fix of their file", () => {
  const text = '.ascii "Gr\xf6\xdfe" ; \xe2\x86\x92';
  expect(afterFix(["add wa, 64", text], ["add wa, 0x40", text])[0]).toEqual(["add wa, 0x40", text]);
});

test("a generated file is not edited", () => {
  const files = project({ v1: ["; Generated by a script.", "Start:", "call 0xe00000"] });
  expect(lintProject(files)).toMatchObject([
    { fix: "none", message: expect.stringMatching(/generated/) },
  ]);
});

test("other line ends are reported and kept", () => {
  const files = project({ v1: ["push xwa", "ret"], v2: ["push xwa", "ret"] });
  files["v1/main.s"] = files["v1/main.s"].replaceAll("\n", "\r\n");
  expect(lintProject(files)).toMatchObject([
    { fix: "none", message: expect.stringMatching(/ends the lines/) },
  ]);
});

describe("a constant that only the lead has", () => {
  const v2 = [".set STEP, 0x40", "add wa, STEP", "sub bc, STEP", "ret"];
  const v1 = ["add wa, 0x40", "sub bc, 0x40", "ret"];

  test("gives its uses a fix at once", () => {
    const fixes = lintProject(project({ v1, v2 }), { rules: ["shared-file-identical"] }).map(
      ({ line, fix }) => [line, fix],
    );
    expect(fixes).toEqual([
      [1, "safe"],
      [1, "safe"],
      [2, "safe"],
    ]);
    expect(afterFix(v1, v2)).toEqual(twice(v2));
  });

  test("does not come along with them where its own finding is silenced", () => {
    const head = ["; diffmin-ignore-start shared-file-identical", "nop"];
    const tail = ["nop ; diffmin-ignore-end"];
    const trees = [[], [v2[0]]].map((equate, at) => [
      ...head,
      ...equate,
      ...tail,
      ...[v1, v2.slice(1)][at],
    ]);
    expect(afterFix(...trees)).toEqual(trees);
  });
});
