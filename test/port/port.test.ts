import { build } from "../../src/build/build.ts";
import { withFolder } from "../../src/port/new-tree.ts";
import { portTree } from "../../src/port/port.ts";
import { check, CPUS, pairOptions, SYNTAXES } from "../properties/cases.ts";
import { filesOf, generatePair } from "../support/generate.ts";
import { openProject } from "../support/project.ts";
import { hex, linesOf, project, routine, shifted } from "../support/trees.ts";

/** Ports the first tree to the image of the second. */
function port(files, cpu = "tlcs900") {
  const {
    trees: [parent, model],
    sources,
  } = openProject(files, { cpu });
  const ported = portTree(parent.spec, sources, {
    dump: model.program.image,
    name: "new",
    root: "/project/new",
  });
  const { image } = build(
    ported.spec,
    withFolder(sources.fileSystem, "/project/new", ported.files),
  );
  expect(Buffer.compare(image, model.program.image)).toBe(0);
  const text = (path) => Buffer.from(ported.files.get(`/project/new/${path}`)).toString("latin1");
  return { ...ported, text };
}

function expectPortedAsWritten(files) {
  const { text, summary } = port(files);
  expect(linesOf(text("main.s"))).toEqual(linesOf(files["v2/main.s"]));
  return summary;
}

test("an insertion is decoded, and numeric addresses follow it", () => {
  const summary = expectPortedAsWritten(shifted(4, (_, tail) => ["Head:", `call ${hex(tail)}`]));
  expect(summary).toMatchObject({
    carriedBytes: 78,
    decodedBytes: 2,
    unclassifiedBytes: 0,
    doubtfulNames: [],
  });
});

test("strings, tables, padding, constants and variables keep their form", () => {
  const tree = (version) => [
    `.set VERSION, ${version}`,
    `.equ Level, ${hex(0x400 + 16 * version)}`,
    ...routine("First", 1).toSpliced(3, 0, "ld a, (Level:16) ; the volume"),
    "Title:",
    `.asciz "${version === 1 ? "Harpsicord" : "Harpsichord!"}"`,
    ...routine("Second", 2),
    "Table:",
    ".long First",
    `.long ${version === 1 ? "Title" : "Second"}`,
    ".long Second",
    `.fill ${102 - 2 * version}, 1, 0xff`,
    ".byte VERSION",
  ];
  expectPortedAsWritten(project({ v1: tree(1), v2: tree(2) }));
});

test("a removed routine takes its name and comment with it", () => {
  const [first, last] = [routine("First", 1), routine("Last", 3)];
  const files = project({
    v1: [
      ...first,
      "; No longer needed.",
      "Removed:",
      "push xiz",
      "extz wa",
      "pop xiz",
      "reti",
      ...last,
    ],
    v2: [...first, ...last],
  });
  expect(expectPortedAsWritten(files).droppedNames).toEqual(["Removed"]);
});

test("new code gets names from its role", () => {
  const tree = (added) => [...routine("Wait", 1).toSpliced(6, 0, ...added), ...routine("Last", 2)];
  expectPortedAsWritten(
    project({ v1: tree([]), v2: tree(["Wait_Loop1:", "dec 1, wa", "jr nz, Wait_Loop1"]) }),
  );
});

test("a bitmap takes the new content", () => {
  const bitmap = (mark) =>
    Uint8Array.from({ length: 300 }, (_, at) => (at === 150 ? mark : (at * at) >> 3));
  const tree = [...routine("Draw", 1), "Logo:", '.incbin "logo.bin"'];
  const { files } = port({
    ...project({ v1: tree, v2: tree }),
    "v1/logo.bin": bitmap(1),
    "v2/logo.bin": bitmap(2),
  });
  expect([...files.get("/project/new/logo.bin")]).toEqual([...bitmap(2)]);
});

test("a label at the very start stays with its code when new bytes come before it", () => {
  const [first, last] = [routine("First", 1), routine("Last", 2)];
  expectPortedAsWritten(
    project({ v1: [...first, ...last], v2: [".byte 0x1f, 0x1f, 0x81", ...first, ...last] }),
  );
});

test("bytes of no known kind are listed", () => {
  const tree = (added) => [...routine("First", 1), ...added, ...routine("Last", 2)];
  const { summary } = port(project({ v1: tree([]), v2: tree([".byte 0x1f, 0x1f, 0x81"]) }));
  expect(summary.unclassified).toEqual([{ address: 0xe00025, size: 3, file: "main.s", line: 15 }]);
});

test.each(SYNTAXES)("a generated %s tree is ported to exactly its sibling's image", (syntax) => {
  check(
    pairOptions(syntax),
    25,
    (options) => void port(filesOf(generatePair(options)), CPUS[syntax]),
  );
});
