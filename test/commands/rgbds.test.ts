import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { lines, textOf } from "./small-trees.ts";

const home = (target: string) =>
  lines(
    'SECTION "home", ROM0[$150]',
    "Start:",
    "\tld a, BANK(Play)",
    "\tld [$2000], a",
    "\tcall Play",
    `\tcall ${target}`,
    ".wait",
    "\tjr .wait",
  );

const sound = (...added: string[]) =>
  lines(
    "MACRO note",
    "  db \\1,$0F",
    "ENDM",
    'SECTION "sound", ROMX, BANK[2]',
    "Play::",
    ...added,
    "\tld hl, $c100",
    "\tld b, 12",
    ".wait ; until .wait has run b times",
    "\tld [hli], a",
    "\tdec b",
    "\tjr nz, .wait",
    "\tIF DEF(LOUD)",
    "\tjr c, .wait",
    "\tENDC",
    "\tret",
    "Mute:",
    ".wait",
    "\tjr z, .wait",
    "\tjp Play.wait",
    '\tINCBIN "tune.bin"',
    'SECTION "save", SRAM, BANK[1]',
    "sTune: ds 4",
    "sEnd:",
  );

function project(targets = ["Play", "Play"], settings: object = {}) {
  const tree = { modules: ["home.asm", "sound.asm"], ...settings };
  return scratch({
    "diffmin.json": JSON.stringify({ trees: { v1: tree, v2: tree } }, null, 1),
    "v1/home.asm": home(targets[0]),
    "v1/sound.asm": sound(),
    "v2/home.asm": home(targets[1]),
    "v2/sound.asm": sound("\txor a"),
    "v1/tune.bin": "tune",
    "v2/tune.bin": "tune",
  });
}

test("lint takes no directive for a mnemonic, and leaves a macro's body alone", async () => {
  const { stdout } = await run(["lint", "--format", "json"], { cwd: project() });
  const { findings } = JSON.parse(stdout) as { findings: { rule: string }[] };
  expect(findings.filter(({ rule }) => rule === "consistent-format")).toEqual([]);
});

test("a fix reaches into another module without ending a scope there", async () => {
  const cwd = project(["$4006", "$4007"]);
  await run(["report", "--fix"], { cwd });
  const [, label] = /call Play(\.\w+)\n/.exec(textOf(cwd, "v1/home.asm")) ?? [];
  expect(textOf(cwd, "v2/home.asm")).toBe(home(`Play${label}`));
  expect(textOf(cwd, "v2/sound.asm")).toContain(`EXPORT Play${label}\n${label}:\n\tdec b`);
});

describe("rename", () => {
  test("follows a label into the full names of its local ones", async () => {
    const cwd = project();
    expect((await run(["rename", "Play", "Play_Note"], { cwd })).status).toBe(0);
    expect(textOf(cwd, "v1/sound.asm")).toBe(sound().replaceAll("Play", "Play_Note"));
  });

  test("takes a local label by its full name, and leaves its namesakes", async () => {
    const cwd = project();
    expect((await run(["rename", "Play.wait", ".fill"], { cwd })).status).toBe(0);
    const [play, stop] = sound("\txor a").split("Mute:");
    expect(textOf(cwd, "v2/sound.asm")).toBe(
      `${play.replaceAll(".wait", ".fill")}Mute:${stop.replace("Play.wait", "Play.fill")}`,
    );
    expect(textOf(cwd, "v2/home.asm")).toBe(home("Play"));
  });

  test.each([
    [".wait", ".fill", "Give its full name, such as Start.wait"],
    ["Play.wait", "Mute.fill", "cannot be the name of a label that is local to Play"],
    ["Play", "hl", '"hl" cannot be the name of a symbol'],
  ])("refuses %s to %s", async (from, to, message) => {
    const { status, stderr } = await run(["rename", from, to], { cwd: project() });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

test("symbols --banks writes what rgblink -n does", async () => {
  const { stdout } = await run(["symbols", "v1", "--banks"], { cwd: project() });
  expect(stdout).toBe(
    lines(
      ...["00:0150 Start", "00:015b Start.wait", "02:4000 Play", "02:4005 Play.wait"],
      ...["02:400a Mute", "02:400a Mute.wait", "01:a000 sTune", "01:a004 sEnd"],
    ),
  );
});

test.each([
  ["02:4006", /^0x00004006 \(bank 0x02\) +Play\+0x6 +v1.sound.asm:10: dec b\n$/],
  ["Mute.wait", /^0x0000400a \(bank 0x02\) +Mute.wait +v1.sound.asm:17/],
  ["01:a002", /^0x0000a002 \(bank 0x01\) +sTune\+0x2/],
])("where finds %s", async (place, expected) => {
  expect((await run(["where", "v1", place], { cwd: project() })).stdout).toMatch(expected);
});

describe("settings", () => {
  test("a define may be text, and a module may have flags of its own", async () => {
    const tree = {
      modules: ["a.asm", "b.asm"],
      defines: { LANG: "FR", LEVEL: 3 },
      toolFlags: { rgblink: ["-x"] },
      moduleSettings: {
        "b.asm": { defines: { LANG: "DE" }, toolFlags: { rgbasm: ["-p", "0x21"] } },
      },
    };
    const body = 'SECTION FRAGMENT "all", ROM0\n\tdb "{LANG}{LEVEL}"\n\tds 1\n';
    const cwd = scratch({
      "diffmin.json": JSON.stringify({ trees: { v: tree } }),
      "v/a.asm": body,
      "v/b.asm": body,
    });
    await run(["build", "v", "-o", "out.gb"], { cwd });
    expect(textOf(cwd, "out.gb")).toBe("FR3\0DE3!");
  });

  test.each([
    [{ toolFlags: { rgblnk: [] } }, /diffmin.json:\d+.*takes no flags for "rgblnk"[^]*rgblink/],
    [{ cpu: "6502", defines: { LANG: "FR" } }, /diffmin.json:\d+.*"FR" is not a whole number/],
  ])("%j is refused where it stands", async (settings, message) => {
    const { stderr } = await run(["symbols", "v1"], { cwd: project(undefined, settings) });
    expect(stderr).toMatch(message);
  });
});
