import { Project } from "../../src/project/project.ts";
import { activeRules } from "../../src/project/rule-settings.ts";
import { resolveTree } from "../../src/project/version-spec.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";

function open(config) {
  const files = {
    "/p/diffmin.json": JSON.stringify(config),
    "/p/v1/main.s": '\t.setcpu "6502"\n\trts\n',
  };
  return new Project(memoryFileSystem(files), "/p");
}

function specOf(config) {
  const project = open(config);
  return resolveTree(project.survey, project.requests(["v1"])[0], project.config).spec;
}

test("a tree's own memory map comes before the project's", () => {
  const spec = specOf({
    machine: "nes",
    memory: [{ kind: "ram", start: 0, end: "$7FF" }],
    trees: { v1: { machine: "c64", memory: [{ kind: "scratch", start: "0x10", end: "0x1f" }] } },
  });
  expect(spec.machine).toBe("c64");
  expect(spec.memory).toEqual([
    { kind: "scratch", start: 0x10, end: 0x1f },
    { kind: "ram", start: 0, end: 0x7ff },
  ]);
});

test("the project's settings hold for a tree that it does not list", () => {
  expect(specOf({ machine: "apple2", readOnly: ["v1/vendor"] })).toMatchObject({
    machine: "apple2",
    readOnlyPaths: ["/p/v1/vendor"],
  });
});

test.each([
  [{ memory: [{ kind: "ram", start: 8, end: 4 }] }, /ends before it starts/],
  [{ memory: [{ kind: "flash", start: 0, end: 4 }] }, /registers/],
  [{ machine: "pet" }, /apple2/],
  [{ readOnly: ["v2/vendor"] }, /no folder \/p\/v2/],
])("%j is refused", (config, message) => {
  expect(() => specOf(config)).toThrow(message);
});

test("a rule is asked for by --rule or by a setting", () => {
  const isAskedFor = (config, only = []) =>
    activeRules(open(config).config, only).find(({ rule }) => rule.id === "consistent-format")
      .isAskedFor;
  expect(isAskedFor({})).toBe(false);
  expect(isAskedFor({}, ["consistent-format"])).toBe(true);
  expect(isAskedFor({ rules: { "consistent-format": "error" } })).toBe(true);
});
