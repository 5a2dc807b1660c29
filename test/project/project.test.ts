import { mayRead } from "../../src/project/reach.ts";
import { CFG, diagnosticOf, projectOf, resolveIn } from "./fixture.ts";

const tree = (folder: string, text = "") => ({
  [`${folder}/main.s`]: text,
  [`${folder}/rom.ld`]: "",
});
const config = (trees: object) => ({ "diffmin.json": JSON.stringify({ trees }) });
const names = (requests: { name: string }[]) => requests.map(({ name }) => name);

describe("with a configuration", () => {
  const files = {
    ...tree("v9/maincpu"),
    ...config({
      v8: { path: "v9/maincpu", defines: { VERSION: "0x08", LOW: -1 }, sha1: "AB".repeat(20) },
      v9: {
        path: "v9\\maincpu",
        entry: "main.s",
        includeDirs: ["../../kernel"],
        rom: "dumps/v9.rom",
        external: { command: "make", output: "out/v9.rom" },
      },
    }),
  };

  test("paths are relative to the file, or to the tree", () => {
    const [v8, v9] = resolveIn(projectOf(files, "/p/v9"), "v8", "v9").map(({ spec }) => spec);
    expect(v8).toMatchObject({
      root: "/p/v9/maincpu",
      defines: { VERSION: 8, LOW: -1 },
      sha1: "ab".repeat(20),
    });
    expect(v9).toMatchObject({
      entries: ["/p/v9/maincpu/main.s"],
      includeDirs: ["/p/v9/maincpu", "/p/kernel"],
      rom: "/p/dumps/v9.rom",
      external: { command: "make", cwd: "/p", output: "/p/out/v9.rom" },
    });
  });

  test.each(["v9/", "./v9/maincpu", "/p/v9"])(
    "the folder %s has the settings of its namesake",
    (arg) => {
      expect(resolveIn(projectOf(files), arg)[0].spec).toMatchObject({
        name: "v9",
        rom: "/p/dumps/v9.rom",
      });
    },
  );

  test("a folder of several versions is no tree", () => {
    const project = projectOf({
      ...tree("src"),
      ...config({ ntsc: { path: "src" }, pal: { path: "src" } }),
    });
    expect(diagnosticOf(() => project.requests(["src"])).message).toBe(
      "src is the folder of several versions: ntsc, pal",
    );
  });

  test("versions of one folder take the linker config of their name", () => {
    const trees = config({ ntsc: { path: "." }, pal: { path: "." } });
    const project = projectOf({ "main.s": "", "ntsc.cfg": CFG, "pal.cfg": CFG, ...trees });
    expect(resolveIn(project, "ntsc", "pal").map(({ spec }) => spec.linkerScript)).toEqual([
      "/p/ntsc.cfg",
      "/p/pal.cfg",
    ]);
  });

  test("paths stay relative to `path` where the tree is nested in it", () => {
    const settings = { linkerScript: "cpu/rom.ld", includeDirs: ["../lib"] };
    const [{ spec }] = resolveIn(projectOf({ ...tree("t/cpu"), ...config({ t: settings }) }), "t");
    expect(spec).toMatchObject({
      linkerScript: "/p/t/cpu/rom.ld",
      includeDirs: ["/p/t/cpu", "/p/lib"],
    });
  });

  test("modules keep their order", () => {
    const project = projectOf({
      "t/a.s": "",
      "t/b.s": "",
      "t/l.cfg": CFG,
      ...config({ t: { modules: ["b.s", "a.s"] } }),
    });
    expect(resolveIn(project, "t")[0].spec.entries).toEqual(["/p/t/b.s", "/p/t/a.s"]);
  });

  test.each([
    [{ entry: "mian.s" }, '"mian.s"', "there is no file /p/t/mian.s"],
    [{ path: "gone" }, '"gone"', 'tree "t" has no folder /p/gone'],
    [{ cpu: "tlcs90" }, '"tlcs90"', 'there is no CPU "tlcs90"'],
  ])("points at %j", (settings, value, message) => {
    const files = config({ t: settings });
    const diagnostic = diagnosticOf(() => resolveIn(projectOf({ ...tree("t"), ...files }), "t"));
    expect(diagnostic).toMatchObject({
      message,
      location: { line: 1, column: files["diffmin.json"].indexOf(value) + 1 },
    });
  });

  test("a file belongs to every version of its folder", () => {
    expect(names(projectOf(files).owners("/p/v9/maincpu/main.s"))).toEqual(["v8", "v9"]);
  });
});

describe("without one", () => {
  const project = projectOf({
    ...tree("v10/maincpu"),
    ...tree("v9/maincpu"),
    ...tree(".hidden"),
    "docs/a.md": "",
  });

  test("finds all trees, oldest first", () => {
    expect(names(project.all())).toEqual(["v9", "v10"]);
  });

  test("gives the trees distinct names", () => {
    expect(names(project.requests(["v9/maincpu/", "v10/maincpu"]))).toEqual([
      "v9/maincpu",
      "v10/maincpu",
    ]);
    expect(names(project.requests(["v9", "v9"]))).toEqual(["v9", "v9 (2)"]);
  });

  test("suggests a folder", () => {
    expect(diagnosticOf(() => project.requests(["v01"])).message).toBe('there is no folder "v01"');
    expect(diagnosticOf(() => project.requests(["v9/mainpcu"])).hint).toBe(
      'Did you mean "v9/maincpu"?',
    );
  });
});

test.each([
  ["its own files only", "", {}, false],
  ["an include", '.include "../b/main.s"', {}, true],
  ["a macro's argument", 'bitmap "..\\b\\logo.bin"', {}, true],
  [
    "an include of an include",
    '.include "../common/x.inc"',
    { "common/x.inc": '.include "../b/main.s"' },
    true,
  ],
  ["an include of something else", '.include "../common/x.inc"', { "common/x.inc": "" }, false],
  ["a search path", "", config({ a: { includeDirs: ["../b"] } }), true],
])("whether a tree may read another through %s", (_, text, others, expected) => {
  const project = projectOf({ ...tree("a", text), ...tree("b"), ...others });
  expect(mayRead(project.survey, resolveIn(project, "a")[0].spec, ["/p/b"])).toBe(expected);
});
