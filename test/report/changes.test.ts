import { reportProject } from "../support/project.ts";
import { bytesOf, ca65Project, hex, noise, project, routine, shifted } from "../support/trees.ts";

const summary = ({ changes }) => changes.map((c) => [c.kind, c.label, c.old.size, c.new.size]);
const texts = (side) => side.lines.map(({ text }) => text.trim().replace(/\s+/g, " "));
const INSERTION = ["insert", "Middle", 0, 2];

test("an insertion is one change, and what follows it one shift", () => {
  const report = reportProject(shifted(4, (_, tail) => ["Head:", `call ${hex(tail)}`]));
  expect(summary(report)).toEqual([INSERTION]);
  expect(report.changes[0]).toMatchObject({
    old: { address: 0xe00013, file: "main.s", line: 9 },
    new: { address: 0xe00013, file: "main.s", line: 9 },
  });
  expect(report.shifts).toEqual([
    { oldAddress: 0xe00013, size: 59, by: 2, space: "image", grounds: "matched" },
  ]);
  expect(report.diff).toEqual({ rawLines: 3, minimizedLines: 1 });
  expect(report.noise).toMatchObject([{ kind: "address", lines: 2 }]);
});

test("a small constant that changes by just the shift is a real change", () => {
  const report = reportProject(shifted(3, (_, tail) => ["Head:", `ldw iy, ${hex(tail & 0xffff)}`]));
  expect(summary(report)).toEqual([["replace", "Head", 3, 3], INSERTION]);
});

test("a call to another routine names both targets", () => {
  const report = reportProject(
    shifted(4, (version) => ["Head:", version === 1 ? "call Middle" : "call Tail"]),
  );
  expect(report.changes[0].note).toBe("target Middle became Tail");
});

test("fill that absorbs a shift is padding, and fill that causes one is a change", () => {
  const absorbed = shifted(
    0,
    () => [],
    (version) => ["Free:", `.fill ${62 - 2 * version}, 1, 0xff`, ...routine("Last", 3)],
  );
  expect(summary(reportProject(absorbed))).toEqual([INSERTION, ["padding", "Free", 2, 0]]);
  const tree = (size) => [
    ...routine("First", 1),
    "Buffer:",
    `.zero ${size}`,
    ...routine("Last", 2),
  ];
  expect(summary(reportProject(project({ v1: tree(8), v2: tree(12) })))).toEqual([
    ["insert", "Buffer", 0, 4],
  ]);
});

test("swapped routines are one move", () => {
  const [a, b, c] = [routine("Alpha", 1, 30), routine("Beta", 2, 20), routine("Gamma", 3, 30)];
  const head = ["call Alpha", "call Beta", "call Gamma"];
  const report = reportProject(
    project({ v1: [...head, ...a, ...b, ...c], v2: [...head, ...b, ...a, ...c] }),
  );
  expect(summary(report)).toEqual([["move", "Beta", 61, 61]]);
});

test("a table whose spacing equals the shift has not lost and gained an entry", () => {
  const table = (tail) => Array.from({ length: 24 }, (_, at) => `.long ${hex(tail + 2 * at)}`);
  const files = shifted(
    133,
    (_, tail) => [...routine("Head", 5), "Table:", ...table(tail)],
    () => Array(30).fill("inc 2, bc"),
  );
  expect(summary(reportProject(files))).toEqual([INSERTION]);
});

test("a change inside a blob is shown decoded, on the line of the .incbin", () => {
  const blob = [0xd8, 0x61, 0xd9, 0x61, 0x31, 0x34, 0x12, 0xda, 0x61, 0x0e];
  const files = project({
    v1: ["call Work", "ret", "Work:", '.incbin "work.bin"'],
    v2: [
      "call Work",
      "ret",
      "Work:",
      "inc 1, wa",
      "inc 1, bc",
      "ldw bc, 0x4321",
      "inc 1, de",
      "ret",
    ],
  });
  const [change, ...others] = reportProject({
    ...files,
    "v1/work.bin": Uint8Array.from(blob),
  }).changes;
  expect(others).toEqual([]);
  expect(change.old).toMatchObject({ address: 0xe00009, size: 3, line: 4 });
  expect(texts(change.old)).toEqual(["ldw bc, 0x1234"]);
});

test("a pointer in bytes is no change, and its neighbour is", () => {
  const files = shifted(6, (version, tail) => [
    "Record:",
    `.byte ${[version + 40, 7, ...bytesOf(tail, 4)].join(", ")}`,
  ]);
  expect(summary(reportProject(files))).toEqual([["replace", "Record", 1, 1], INSERTION]);
});

test("a changed constant is shown with its values", () => {
  const tree = (count) => [`.set COUNT, ${count}`, "Work:", "ldw bc, COUNT", "ret"];
  const [change] = reportProject(project({ v1: tree(5), v2: tree(6) })).changes;
  expect([texts(change.old), texts(change.new)]).toEqual([
    ["ldw bc, COUNT ; COUNT = 0x05"],
    ["ldw bc, COUNT ; COUNT = 0x06"],
  ]);
});

test("variables that moved together are a shift, and one operand alone is a change", () => {
  const tree = (...addresses) => ["Work:", ...addresses.map((at) => `ld a, (${at}:16)`), "ret"];
  const moved = reportProject(project({ v1: tree(0x400, 0x410), v2: tree(0x420, 0x430) }));
  expect(moved.changes).toEqual([]);
  const uses = [2, 3].map((line) => ({ label: "Work", file: "main.s", line }));
  expect(moved.shifts).toEqual([
    { oldAddress: 0x400, size: 17, by: 0x20, space: "ram", grounds: "assumed", uses },
  ]);
  expect(
    summary(reportProject(project({ v1: tree(0x400, 0x410), v2: tree(0x400, 0x430) }))),
  ).toEqual([["replace", "Work", 4, 4]]);
});

test("a pointer to the byte before a routine follows the routine to another place", () => {
  const code = (name, mnemonic) => [
    `${name}:`,
    ...Array.from({ length: 20 }, (_, at) => `${mnemonic} #${at}`),
    "rts",
  ];
  const [up, down] = [code("Up", "adc"), code("Down", "sbc")];
  // Each routine has 41 bytes, and the first starts at $8005.
  const files = ca65Project({
    v1: ["Table:", ".word $8004, $802D", "rts", ...up, ...down],
    v2: ["Table:", ".word $802D, $8004", "rts", ...down, ...up],
  });
  expect(reportProject(files, { cpu: "6502" }).changes.map(({ kind }) => kind)).toEqual(["move"]);
});

test("a pointer follows a short string that changes places with another", () => {
  const tree = (first, second) => [
    "Table:",
    `.long ${hex(first === "Source" ? 0xe0002d : 0xe00034)}, ${hex(first === "Source" ? 0xe00034 : 0xe0002d)}`,
    ...routine("Show", 1),
    `.asciz "${first}"`,
    `.asciz "${second}"`,
    ...routine("Last", 2),
  ];
  const files = project({ v1: tree("Source", "Target"), v2: tree("Target", "Source") });
  expect(new Set(reportProject(files).changes.map(({ label }) => label))).toEqual(
    new Set(["Show"]),
  );
});

test("a row that is added after one with the same last byte is shown alone", () => {
  const [first, added, last] = [".byte 1, 2, 3, 0", ".byte 4, 5, 6, 0", ".byte 7, 8, 9, 0"];
  const tree = (rows) => [...routine("First", 1), ...rows, ...routine("Last", 2)];
  const { changes } = reportProject(
    project({ v1: tree([first, last]), v2: tree([first, added, last]) }),
  );
  expect(changes.map((change) => [texts(change.old), texts(change.new)])).toEqual([[[], [added]]]);
});

describe("a pointer to a string that was edited", () => {
  const [OTHER, STEADY] = ["Nothing else is to be said about it", "Press a key to stop"];
  const tree = (strings, meant) => {
    const before = strings.slice(0, strings.indexOf(meant));
    const address = 0xe00029 + before.reduce((size, text) => size + text.length + 1, 0);
    const texts = strings.map((text) => `.asciz "${text}"`);
    return [
      "Table:",
      `.long ${hex(address)}`,
      ...routine("Show", 1),
      ...texts,
      ...routine("Last", 2),
    ];
  };
  const labels = (v1, v2) => reportProject(project({ v1, v2 })).changes.map(({ label }) => label);

  test("is a change where the string has also moved, since no bytes match its target", () => {
    const [old, next] = ["Done now", "All done now"];
    expect(labels(tree([old, OTHER], old), tree([OTHER, next], next))).toContain("Table");
  });

  test("is a change where it turns to a like string", () => {
    const [old, next] = ["Press a key to go", "Press a key to go on"];
    expect(labels(tree([old, STEADY], old), tree([next, STEADY], STEADY))).toContain("Table");
  });
});

test.each([512, 8192])("unrelated programs of %d bytes are refused", (size) => {
  const files = project({ v1: ['.incbin "a.bin"'], v2: ['.incbin "a.bin"'] });
  expect(() =>
    reportProject({ ...files, "v1/a.bin": noise(1, size), "v2/a.bin": noise(2, size) }),
  ).toThrow(/v1 and v2 are unrelated/);
});

describe("the scorecard", () => {
  const calls = (numeric) =>
    Array.from({ length: 200 }, (_, at) => (at < numeric ? "call 0xe00000" : "call Start"));
  const branches = (report) => report.score.criteria.find(({ id }) => id === "symbolic-branches");

  test("is never rounded up", () => {
    const report = reportProject(
      project({ v1: ["Start:", ...calls(1)], v2: ["Start:", ...calls(0)] }),
    );
    expect(branches(report)).toMatchObject({ good: 399, total: 400, score: 9, afterFix: 10 });
    expect(report.score.afterFix).toBe(100);
  });

  test("gives nothing for a criterion that was not measured", () => {
    const report = reportProject(project({ v1: ["ret"], v2: ["ret"] }), {
      rules: ["symbolic-long"],
    });
    expect(branches(report).score).toBeNull();
    expect(report.score.total).toBe(40);
  });
});
