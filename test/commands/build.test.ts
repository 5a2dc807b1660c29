import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { lines, LINK_SCRIPT, smallPair, textOf, V1_IMAGE } from "./small-trees.ts";

async function built(files, line: string) {
  const cwd = scratch(files);
  const result = await run(["build", ...line.split(" "), "-o", "out"], { cwd });
  const image = existsSync(join(cwd, "out"))
    ? readFileSync(join(cwd, "out")).toString("hex")
    : undefined;
  return { ...result, cwd, image };
}

test.each(["v1", "v1/main.s", "v1/main.s -T v1/rom.ld --cpu tlcs900"])(
  "builds %s",
  async (line) => {
    expect(await built(smallPair(), line)).toMatchObject({
      status: 0,
      stdout: "",
      image: V1_IMAGE.toString("hex"),
    });
  },
);

test.each([
  ["6502X", "lax $10", "a710"],
  ["65C02", "stz $10", "6410"],
  ["65SC02", "phx", "da"],
])("takes the CPU %s as ca65's manual spells it", async (cpu, line, image) => {
  expect(await built({ "a.s": `\t${line}\n` }, `a.s --cpu ${cpu}`)).toMatchObject({ image });
});

test("flags add to a tree's settings and replace them", async () => {
  const files = {
    "t/main.s": lines("\t.byte A, B, C", '\t.include "x.s"'),
    "lib/x.s": "\t.byte 4\n",
    "diffmin.json": '{ "trees": { "t": { "cpu": "tlcs900", "defines": { "A": 1, "B": 9 } } } }',
  };
  expect((await built(files, "t -D B=0x02 -DC -I lib")).image).toBe("01020104");
});

test("links ca65 modules as cl65 would, with every output file", async () => {
  const files = {
    "a.s": lines(".import Font, PORT", "Start: lda Font", "sta PORT", ".byte FLAG"),
    "b.s": lines(".export Font", '.segment "CHR"', 'Font: .incbin "font.bin"'),
    "art/font.bin": "AB",
    "x.cfg": lines(
      'MEMORY { P: start = %S, size = $100, file = %O; C: start = $2000, size = $100, file = "%O.chr"; }',
      "SEGMENTS { CODE: load = P; CHR: load = C; }",
    ),
  };
  const line =
    "a.s b.s -C x.cfg -S $8000 -D FLAG --ld-define PORT=$4016 --bin-include-dir art --labels l --map m";
  const { image, cwd } = await built(files, line);
  expect(image).toBe("ad0020" + "8d1640" + "00");
  expect(textOf(cwd, "out.chr")).toBe("AB");
  expect(textOf(cwd, "l")).toBe("al 002000 .Font\nal 008000 .Start\n");
  expect(textOf(cwd, "m")).toMatch(/8000.*Start/);
});

test("writes Intel HEX at the load address", async () => {
  const { cwd } = await built(
    { "v1/main.s": "\t.byte 1, 2\n", "v1/rom.ld": LINK_SCRIPT },
    "v1 --format ihex",
  );
  expect(textOf(cwd, "out")).toBe(":0200000400E01A\r\n:020000000102FB\r\n:00000001FF\r\n");
});

test.each([
  [
    { "v1/code.s": "\tcall\tNowhere\n" },
    "v1",
    /^v1\/code\.s:1:7: error: .*Nowhere.*\n.*call.*\n.*\^\n {2}from include at v1\/main\.s:3:/,
  ],
  [
    { "c64.lib": "" },
    "v1/main.s c64.lib",
    /c64\.lib is a prebuilt object or library[^]*--external/,
  ],
  [{}, "v1/mian.s", /there is no file "v1\/mian\.s"/],
])("bad input writes nothing: %#", async (files, line, message) => {
  const { status, stderr, image } = await built({ ...smallPair(), ...files }, line);
  expect([status, image]).toEqual([2, undefined]);
  expect(stderr).toMatch(message);
});

test("of many errors it shows the first ten, and each hint once", async () => {
  const { stderr } = await built(
    { ...smallPair(), "v1/code.s": "\tfrobnicate\n".repeat(12) },
    "v1",
  );
  expect([stderr.match(/error:/g).length, stderr.match(/hint:/g).length]).toEqual([10, 1]);
  expect(stderr).toMatch(/and 2 more\n$/);
});

test("never writes over a source", async () => {
  const cwd = scratch(smallPair());
  expect((await run(["build", "v1", "-o", "v1/code.s"], { cwd })).status).toBe(2);
  expect(textOf(cwd, "v1/code.s")).toBe(smallPair()["v1/code.s"]);
});
