import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const MAIN = "Start:\n\tnop\n\tjp 0x1000\nTable:\n\t.long Table\n\t.byte 0xff, 0xff\n";
const IMAGE = "001b00100005100000ffff";
const SCRIPT = "SECTIONS { .text 0x1000 : { *(.text) } }\n";
const bytes = (hex: string) => Buffer.from(hex, "hex");

function project(settings: object, files: Record<string, string | Uint8Array> = {}) {
  const config = JSON.stringify({ trees: { v1: { cpu: "tlcs900", ...settings } } });
  return scratch({ "diffmin.json": config, "v1/main.s": MAIN, "v1/link.ld": SCRIPT, ...files });
}

const verify = (cwd: string, ...args: string[]) => run(["verify", ...args], { cwd });
const withDump = (dump: string | Uint8Array) =>
  verify(project({ rom: "v1.rom" }, { "v1.rom": dump }));

test("an image that matches its dump", async () => {
  expect(await withDump(bytes(IMAGE))).toMatchObject({
    status: 0,
    stdout: "v1: matches v1.rom (11 bytes from source)\n",
  });
});

test("differing bytes are counted, and shown with their lines", async () => {
  const { status, stdout } = await withDump(bytes("001b00100105100000ff00"));
  expect(status).toBe(1);
  expect(stdout).toBe(
    "v1: differs from v1.rom: 2 bytes differ\n" +
      "  00001004  built 00  expected 01  v1/main.s:3: jp 0x1000\n" +
      "  0000100a  built ff  expected 00  v1/main.s:6: .byte 0xff, 0xff\n",
  );
});

test.each([
  [IMAGE.slice(0, -2), "1 byte is only in the image"],
  [`${IMAGE}ffff`, "2 bytes are missing from the image"],
])("a dump of another size", async (hex, message) => {
  expect(await withDump(bytes(hex))).toMatchObject({
    status: 1,
    stdout: `v1: differs from v1.rom: ${message}\n`,
  });
});

test.each([
  [
    "at the image's address, without the erased end",
    ":09100000001B00100005100000A7\n:00000001FF\n",
    0,
  ],
  ["counted from 0, as a programmer saves it", ":09000000001B00100005100000B7\n:00000001FF\n", 0],
  ["that lacks a byte of code", ":081001001B00100005100000A7\n:00000001FF\n", 1],
  [
    "with a byte beyond the image",
    ":09100000001B00100005100000A7\n:0120000000DF\n:00000001FF\n",
    1,
  ],
])("a HEX dump %s", async (_, dump, status) => expect((await withDump(dump)).status).toBe(status));

test("a checksum, in either case", async () => {
  const files = { "v1/main.s": '.ascii "abc"\n' };
  const sha1 = "A9993E364706816ABA3E25717850C26C9CD0D89D";
  expect((await verify(project({ sha1 }, files))).status).toBe(0);
  expect(await verify(project({ sha1 }))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`expected ${sha1.toLowerCase()}`),
  });
});

test("with nothing to check against, it does not pass", async () => {
  expect(await verify(project({}))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("nothing to check v1 against"),
  });
  expect(await verify(project({ rom: "v1.rom" }))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("v1.rom"),
  });
});

test("a stale symbol file is named with its first wrong line", async () => {
  const files = { "v1.rom": bytes(IMAGE), "v1.sym": "# symbols\nStart 1000\nTable 1006\n" };
  const { stderr } = await verify(project({ rom: "v1.rom", symbols: "v1.sym" }, files));
  expect(stderr).toContain("v1.sym:3:1: warning: the symbol file is stale: Table is at 0x1005");
});

describe("the tree's own build", () => {
  const writing = (hex: string) => `fs.writeFileSync("out.rom", Buffer.from("${hex}", "hex"));`;
  const building = (script: string, files = {}) =>
    project(
      { rom: "v1.rom", external: { command: `"${process.execPath}" make.cjs`, output: "out.rom" } },
      { "v1.rom": bytes(IMAGE), "make.cjs": `const fs = require("fs");\n${script}`, ...files },
    );

  test("runs only with --external", async () => {
    const cwd = building(writing(IMAGE));
    expect((await verify(cwd)).status).toBe(0);
    expect(() => readFileSync(join(cwd, "out.rom"))).toThrow("ENOENT");
    expect(await verify(cwd, "--external")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("matches its own build, out.rom"),
    });
  });

  test("may differ", async () => {
    expect((await verify(building(writing(`01${IMAGE.slice(2)}`)), "--external")).status).toBe(1);
  });

  test.each([
    ["", { "out.rom": bytes(IMAGE) }, "out.rom is stale"],
    ["", {}, "did not write out.rom"],
    [
      'console.error("no assembler"); process.exit(3);',
      {},
      "failed with status 3:\n    no assembler",
    ],
  ])("proves nothing where it does not build", async (script, files, message) => {
    expect(await verify(building(script, files), "--external")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test("undoes a fix that it refuses, and keeps one that it accepts", async () => {
    const refusal =
      'if (!fs.readFileSync("v1/main.s", "utf8").includes("0x1000")) process.exit(1);';
    const fix = ["lint", "--fix", "--external", "--rule", "symbolic-branch"];
    const refusing = building(refusal + writing(IMAGE));
    expect(await run(fix, { cwd: refusing })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("undone"),
    });
    expect(readFileSync(join(refusing, "v1/main.s"), "utf8")).toBe(MAIN);

    const accepting = building(writing(IMAGE));
    expect((await run(fix, { cwd: accepting })).status).toBe(0);
    expect(readFileSync(join(accepting, "v1/main.s"), "utf8")).toBe(
      MAIN.replace("0x1000", "Start"),
    );
  });
});

test("a dump's header is passed over, which is said, and the rest is still compared", async () => {
  const header = "4e45531a01".padEnd(32, "0");
  expect(await withDump(bytes(header + IMAGE))).toMatchObject({
    status: 0,
    stdout: "v1: matches v1.rom, leaving out the dump's iNES header (11 bytes from source)\n",
  });
  const { status, stdout } = await withDump(bytes(`${header}01${IMAGE.slice(2)}`));
  expect([status, stdout]).toEqual([1, expect.stringContaining("00001000  built 00  expected 01")]);
});
