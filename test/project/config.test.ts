import { activeRules } from "../../src/project/rule-settings.ts";
import { diagnosticOf, projectOf } from "./fixture.ts";

const read = (content: string | Uint8Array) => projectOf({ "diffmin.json": content }).config;

describe("diffmin.json", () => {
  const text = '{\n  "trees": { "été": { "path": "v9" } }\n}\n';
  test.each([
    ["UTF-8", Buffer.from(text)],
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16 LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["CR LF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["comments and a trailing comma", Buffer.from(text.replace("} }", "}, } // old"))],
  ])("may be saved with %s", (_, bytes) => {
    expect([...read(bytes).trees]).toEqual([["été", { path: "v9" }]]);
  });

  test("keeps the order of trees with numbers for names", () => {
    expect([...read('{ "trees": { "proto": {}, "1541": {}, "1540": {} } }').trees.keys()]).toEqual([
      "proto",
      "1541",
      "1540",
    ]);
  });

  test.each([
    ["", 1, 1, "invalid JSON: expected a value"],
    ['{\n  "lead": "a"\n  "trees": {}\n}', 3, 3, 'invalid JSON: expected ","'],
    ['{ "lead": "a\\q" }', 1, 11, "a backslash in a string must be doubled"],
    ["[]", 1, 1, "expected object"],
    ['{ "lead": "a",\n"lead": "b" }', 2, 1, '"lead" is given twice'],
    [
      '{ "trees": { "a": {\n "era": "old" } } }',
      2,
      9,
      'trees.a.era: expected one of "current"|"legacy"',
    ],
    ['{ "trees": { "a": { "defines": {\n"X": 1.5 } } } }', 2, 6, "expected a whole number"],
    ['{ "trees": { "a": { "sha1":\n"abc" } } }', 2, 1, "expected 40 hexadecimal digits"],
    [
      '{ "trees": { "a": { "entry": "a",\n"modules": ["b"] } } }',
      2,
      1,
      'both "entry" and "modules"',
    ],
    ['{ "trees": { "a": {} },\n"lead": "b" }', 2, 9, "not one of the trees"],
    ['{ "rules": { "x":\n"on" } }', 2, 1, 'expected "off", "warn" or "error"'],
    ['{ "lead": "\xc3\xa9", "x": 1 }', 1, 17, 'unknown setting "x"'],
    ["[".repeat(100_000), 1, 101, "nested more than 100 deep"],
  ])("locates fault %#", (content, line, column, message) => {
    const diagnostic = diagnosticOf(() => read(content));
    expect(diagnostic.message).toContain(message);
    expect(diagnostic.location).toMatchObject({ file: "/p/diffmin.json", line, column });
  });

  test.each([
    ['{ "tree": {} }', "trees"],
    ['{ "trees": { "a": { "linkscript": "x" } } }', "linkerScript"],
    [
      '{ "trees": { "a": { "external": { "command": "x", "output": "y", "outptu": "y" } } } }',
      "output",
    ],
  ])("suggests a setting for %s", (content, meant) => {
    expect(diagnosticOf(() => read(content)).hint).toBe(`Did you mean "${meant}"?`);
  });
});

describe("rule settings", () => {
  const active = (rules: object, only?: string[]) =>
    new Map(activeRules(read(JSON.stringify({ rules })), only).map((each) => [each.rule.id, each]));
  const style = (rules: Map<string, unknown>) =>
    [...rules.keys()].filter((id) => id.startsWith("ca65-style/"));
  const [someStyle] = style(active({ "ca65-style/*": "warn" }));

  test("by default the style pack is off, and each other rule has its own severity", () => {
    expect(style(active({}))).toEqual([]);
    expect(active({}).get("symbolic-long")).toMatchObject({ severity: undefined });
  });

  test("an id outweighs a pattern, and a later pattern an earlier one", () => {
    const rules = active({ "symbolic-long": "error", "*": "off", "symbolic-*": "warn" });
    expect([...rules].map(([id, { severity }]) => [id, severity]).sort()).toEqual([
      ["symbolic-branch", "warning"],
      ["symbolic-long", "error"],
      ["symbolic-operand", "warning"],
    ]);
  });

  test("--rule runs just that rule, even one that is off", () => {
    expect([...active({ "symbolic-long": "off" }, ["symbolic-long"]).keys()]).toEqual([
      "symbolic-long",
    ]);
    expect(active({}, ["ca65-style/*"]).get(someStyle).severity).toBe("warning");
    expect(active({ [someStyle]: "off" }, ["ca65-style/*"]).has(someStyle)).toBe(false);
  });

  test("options reach the rule, and are checked by its schema", () => {
    const options = { allow: ["images/**"] };
    expect(active({ "no-data-blob": ["warn", options] }).get("no-data-blob").options).toMatchObject(
      options,
    );
    expect(diagnosticOf(() => active({ "no-data-blob": ["warn", { alow: [] }] })).hint).toBe(
      'Did you mean "allow"?',
    );
    expect(diagnosticOf(() => active({ "no-data-blob": ["off", { allow: 1 }] })).message).toContain(
      "expected array",
    );
  });

  test("an unknown rule is located", () => {
    expect(diagnosticOf(() => active({ "symbolic-lnog": "off" }))).toMatchObject({
      hint: 'Did you mean "symbolic-long"?',
      location: { column: 11 },
    });
    expect(diagnosticOf(() => active({}, ["ca65-style"])).hint).toBe(
      'Did you mean "ca65-style/*"?',
    );
  });
});
