import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isMasterTarget, targetNames } from "../../../src/dialect/ca65/assemble/targets.ts";
import { run as runDiffmin } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import {
  buildWithCc65,
  buildWithDiffmin,
  CC65_HOME,
  expectSameBytes,
  installedRelease,
  run,
} from "./cc65.ts";

const listed = (folder: string, extension: string) =>
  readdirSync(join(CC65_HOME, folder)).filter((name) => name.endsWith(extension));

const FLAT = "MEMORY { ALL: start = $400, size = $F000; }\nSEGMENTS { CODE: load = ALL; }\n";
const EVERY_CODE = Array.from({ length: 256 }, (_, code) => code);

describe("targets", () => {
  const macros = [...new Set(targetNames.flatMap((name) => [name, ...name.split("-")]))];
  const questions = macros.map((name) => `.defined(__${name.toUpperCase().replace("-", "_")}__)`);
  const text = EVERY_CODE.map((code) => `\\x${code.toString(16).padStart(2, "0")}`).join("");
  const source = `.feature string_escapes\n.repeat 256, at\n.byte .strat("${text}", at)\n.endrepeat\n.word .cpu, ${questions.join()}\n`;

  const installed = targetNames.filter(
    (name) => installedRelease === "master" || !isMasterTarget(name),
  );

  test.each(installed)("%s has cc65's character set, CPU and symbols", (target) => {
    expectSameBytes({ "main.s": source, "link.cfg": FLAT }, { target });
  });

  test("a target's config and include files are found", () => {
    const main = '.include "nes.inc"\n.segment "HEADER"\n.word PPU_CTRL1\n.code\njmp *\n';
    expectSameBytes(main, { target: "nes" });
  });
});

describe("macro packages", () => {
  test.each([
    ["cbm", 256],
    ["atari", 256],
    ["apple2", 128],
  ])("%s gives cc65's screen codes", (name, count) => {
    const calls = EVERY_CODE.slice(0, count).map((code) => `scrcode ${code}\n`);
    expectSameBytes(`.macpack ${name}\n${calls.join("")}scrcode "Text", 'c', 1\n`);
  });

  test("longbranch turns long at the same distance", () => {
    const branches = [123, 124, 125, 126, 127].map((gap) => `L${gap}: .res ${gap}\njne L${gap}\n`);
    expectSameBytes(`.macpack longbranch\n${branches.join("")}`);
  });
});

describe("stock configs", () => {
  const RELOCATABLE = ["lunix.cfg", "module.cfg"];

  /** A byte or a reservation for each segment, and an export for each name that the config needs. */
  function programFor(config: string) {
    const text = config.replaceAll(/#.*/g, "");
    const segments = [...text.matchAll(/(\w+): *(load[^;]*);/g)].map(([, name, attributes]) => {
      const size = /zp/.test(attributes) && name !== "ZEROPAGE" ? ": zeropage" : "";
      const content = /bss|zp/.test(attributes) ? ".res 1" : ".byte <*";
      return `.segment "${name}"${size}\n${content}\n`;
    });
    const wanted = [
      ...text.matchAll(/(\w+): *type *= *import|(?:runad *=|initad *= *\w+ *:) *(\w+)/g),
    ];
    const names = new Set(wanted.map(([, imported, start]) => imported ?? start));
    return [...names].map((name) => `.export ${name}: absolute = 1\n`).join("") + segments.join("");
  }

  const configs = listed("cfg", ".cfg").filter((name) => !RELOCATABLE.includes(name));

  test.each(configs)("%s", (name) => {
    const linkerScript = join(CC65_HOME, "cfg", name);
    expectSameBytes(programFor(readFileSync(linkerScript, "latin1")), { linkerScript });
  });

  test("one is found by its bare name", async () => {
    const cwd = scratch({ "main.s": "jmp *\n" });
    run("cl65", ["-t", "apple2", "-C", "apple2-asm.cfg", "main.s", "-o", "real"], cwd);
    await runDiffmin(["build", "main.s", "-C", "apple2-asm.cfg", "-o", "ours"], { cwd });
    expect(readFileSync(join(cwd, "ours"))).toEqual(readFileSync(join(cwd, "real")));
  });

  test.each(RELOCATABLE)("%s is refused by name", (name) => {
    const { errors } = buildWithDiffmin("nop\n", { linkerScript: join(CC65_HOME, "cfg", name) });
    expect(errors).toMatch("the relocatable o65 format is not supported");
  });

  test.each(configs.filter((name) => name.startsWith("apple2enh")))(
    "%s gives an AppleSingle header its values",
    (name) => {
      const linkerScript = join(CC65_HOME, "cfg", name);
      const header = `
        .export __EXEHDR__: absolute = 1
        .import __FILETYPE__, __MAIN_START__, __MAIN_LAST__
        .segment "EXEHDR"
        .dbyt 5, $1600, __MAIN_LAST__ - __MAIN_START__, __FILETYPE__, __MAIN_START__
        .code
        jmp *
        ${name.includes("asm") ? "" : '.segment "ONCE"'}`;
      expectSameBytes(header, { linkerScript, target: "apple2enh" });
    },
  );
});

describe("what cc65 compiles from its samples", () => {
  /** These include files that other tools make. */
  const NEEDS_RESOURCES = /^geos\/(bitmap-demo|geosconio|overlay-demo)/;
  const targetOf = (name: string) =>
    ({ "atari2600hello.c": "atari2600", "supervisionhello.c": "supervision" })[name] ??
    (/dio|overlay|multi/.test(name) ? "apple2enh" : "c64");
  const samples = [
    ...listed("samples", ".c").map((name) => [name, targetOf(name)]),
    ...listed("samples/geos", ".c").map((name) => [`geos/${name}`, "geos-cbm"]),
  ].filter(([name]) => !NEEDS_RESOURCES.test(name));

  test.each(samples)("%s for %s", (name, target) => {
    const folder = scratch();
    const sample = join(CC65_HOME, "samples", name);
    expect(run("cc65", ["-t", target, "-Oirs", "-g", "-o", "main.s", sample], folder).status).toBe(
      0,
    );
    const source = readFileSync(join(folder, "main.s"), "latin1");

    // In place of the library, each import gets an address of its own.
    run("ca65", ["-t", target, "main.s"], folder);
    const dump = run("od65", ["--dump-imports", "main.o"], folder).stdout;
    const imports = [...dump.matchAll(/\((\w+)\)\s+Name:\s*"(\w+)"/g)];
    const linkerDefines = Object.fromEntries(
      imports.map(([, size, symbol], index) => [
        symbol,
        size === "zeropage" ? index : 0xe000 + 3 * index,
      ]),
    );
    const segments = new Set([...source.matchAll(/\.segment\s+"(\w+)"/g)].map((match) => match[1]));
    const rules = [...segments].map((segment) => `${segment}: load = ALL;`).join("\n");
    const project = { "main.s": source, "link.cfg": FLAT.replace("CODE: load = ALL;", rules) };
    const settings = { target, linkerDefines };
    expect(buildWithCc65(project, settings)).toEqual({
      outputs: { output: expect.stringMatching(/.{30}/) },
    });
    expectSameBytes(project, settings);
  });
});
