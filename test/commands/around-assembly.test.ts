import { lint, port, report } from "../../src/index.ts";
import { scratch } from "../support/scratch.ts";
import { cleanPair, lines, sharedCode, textOf, V1_IMAGE } from "./small-trees.ts";

// In v1, Step is at 0xe00001 and Work at 0xe00006. In v2, both lie one byte higher.

describe("comments that quote an address", () => {
  const findingsWith = (edit: (code: string, address: string) => string, addresses: string[]) => {
    const [a, b] = addresses.map((address) => edit(sharedCode("Work"), address));
    const cwd = scratch({ ...cleanPair(), "v1/code.s": a, "v2/code.s": b });
    return report("v1", "v2", { cwd, rules: ["shared-file-identical"] }).report.findings;
  };
  const above = (code: string, at: string) => code.replace("Work:", `; Work\n; At ${at}.\nWork:`);
  const behind = (code: string, at: string) => code.replace("\tWork", `\tWork\t; to ${at}`);
  const atLabel = (code: string, at: string) => code.replace("Work:", `Work:\t; ${at}`);

  test.each([
    [above, "0xe00006", "0xe00007"],
    [above, "E00006-E0000F", "E00007-E00010"],
    [above, "14680070 in v1", "14680071 in v2"],
    [behind, "$E00006", "$E00007"],
    [atLabel, "0E00006h", "0E00007h"],
  ])("are no difference where it moved: %p %s", (edit, ...addresses) => {
    expect(findingsWith(edit, addresses)).toEqual([]);
  });

  test.each([
    [above, "0xe00006", "0xe00009"],
    [behind, "0x1234", "0x1235"],
    [atLabel, "0xe00006 twice", "0xe00007 once"],
  ])("still differ otherwise: %p %s", (edit, ...addresses) => {
    expect(findingsWith(edit, addresses)).toHaveLength(1);
  });
});

describe("the link script of a C part", () => {
  const script = (work: string, inner: string) =>
    lines(
      `/* Work = 0x1; */`,
      "Reset = 0x00E00000;",
      `PROVIDE(Work = ${work});`,
      `Inner = ${inner};`,
      "Port = 0x20;",
    );
  const [v1, v2] = [script("0x00e00006", "14680073"), script("0x00e00007", "14680074")];
  const copied = () => scratch({ ...cleanPair(), "v1/c/menu.ld": v2, "v2/c/menu.ld": v2 });
  const rules = ["link-script-address"];

  test("is checked against the labels, and else against the lead's script", () => {
    expect(
      lint([], { cwd: copied(), rules }).report.findings.map((each) => each.toJSON()),
    ).toMatchObject([
      {
        tree: "v1",
        line: 3,
        message: expect.stringContaining("Work is 0x00e00006 in the assembly"),
      },
      { tree: "v1", line: 4, message: expect.stringContaining("is at 14680073 here") },
    ]);
  });

  test("is rewritten only by an unsafe fix", () => {
    const cwd = copied();
    lint([], { cwd, rules, fix: true });
    expect(textOf(cwd, "v1/c/menu.ld")).toBe(v2);
    lint([], { cwd, rules, fix: true, unsafeFixes: true });
    expect(textOf(cwd, "v1/c/menu.ld")).toBe(v1);
  });

  test("is carried into a ported tree", () => {
    const cwd = scratch({ ...cleanPair(), "v2/c/menu.ld": v2, "v0.rom": V1_IMAGE });
    const { scriptAddresses } = port("v2", { cwd, rom: "v0.rom", output: "v0" });
    expect(textOf(cwd, "v0/c/menu.ld")).toBe(v1);
    expect(scriptAddresses.map(({ name }) => name)).toEqual(["Work", "Inner"]);
  });
});

describe("a part that is compiled from C", () => {
  const withTable = (table: string) => `${sharedCode("Work")}Table:\n${table}\n`;
  const blob = withTable('\t.incbin\t"generated/table.bin"');
  const bytes = (last: number) => Uint8Array.from([9, 21, 38, 57, 80, 104, last]);

  test("is named by a change in it", () => {
    const cwd = scratch({
      ...cleanPair(),
      ...{ "v1/code.s": blob, "v1/generated/table.bin": bytes(127), "v1/data/table.c": "" },
      ...{ "v2/code.s": blob, "v2/generated/table.bin": bytes(128), "v2/data/table.c": "" },
    });
    expect(report("v1", "v2", { cwd }).report.changes.map(({ note }) => note)).toEqual([
      undefined,
      "generated/table.bin is made from data/table.c",
    ]);
  });

  test("is found by the Makefile's rule, whatever its name", () => {
    const cwd = scratch({
      ...cleanPair(),
      ...{ "v1/code.s": blob, "v1/generated/table.bin": bytes(127), "v1/curve.c": "" },
      ...{ "v2/code.s": blob, "v2/generated/table.bin": bytes(128), "v2/curve.c": "" },
      Makefile: "%/generated/table.bin: %/curve.o\n\tobjcopy $< $@\n%.o: %.c\n\tcc -c $<\n",
    });
    const { changes } = report("v1", "v2", { cwd }).report;
    expect(changes.at(-1).note).toBe("generated/table.bin is made from curve.c");
  });

  const [head, work] = sharedCode("Work").split("Work:\n");
  const converted = {
    data: {
      "v1/code.s": withTable("\t.byte\t9, 21, 38, 57, 80, 104, 127"),
      "v2/code.s": blob,
      "v2/generated/table.bin": bytes(127),
    },
    code: {
      "v2/code.s": `${head}Work:\n\t.include\t"generated/table.s"\n`,
      "v2/generated/table.s": work,
    },
  };

  test.each(["data", "code"])("is no drift from %s that is still assembly", (kind) => {
    const judge = (more: object) => {
      const cwd = scratch({ ...cleanPair(), ...converted[kind], ...more });
      const rules = ["shared-file-identical", "few-version-files"];
      const { findings, score } = report("v1", "v2", { cwd, rules }).report;
      return [findings.length, score.total];
    };
    expect(judge({ "v2/table.c": "" })).toEqual([0, 30]);
    expect(judge({})[0]).toBeGreaterThan(0);
  });
});
