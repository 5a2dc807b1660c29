import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/cli.ts";
import { cartridge, game, rom6502 } from "../support/dumps.ts";
import { scratch } from "../support/scratch.ts";

const wide = (inserted: string) =>
  rom6502(
    `.setcpu "65816"\nrep #$30\n.a16\n.i16\nldx #$1234\nsep #$30\n.a8\n.i8\n${game(inserted)}`,
  );

test.each([
  ["a ROM", "6502", rom6502(game()), rom6502(game("inx"))],
  ["a cartridge with banks", "6502", cartridge(2), cartridge(2, "inx")],
  ["wide registers", "65816", wide(""), wide("inx")],
])("ca65 and ld65 build the imported trees of %s", async (_, cpu, a, b) => {
  const cwd = scratch({ "a.rom": a, "b.rom": b });
  const { status } = await run(["import", "a.rom", "b.rom", "-o", "out", "--cpu", cpu], { cwd });
  expect(status).toBe(0);
  for (const [name, dump] of Object.entries({ a, b })) {
    const tree = join(cwd, "out", name);
    execFileSync("ca65", ["main.s"], { cwd: tree });
    execFileSync("ld65", ["-C", "rom.cfg", "main.o", "-o", "built"], { cwd: tree });
    expect(readFileSync(join(tree, "built")).equals(dump)).toBe(true);
  }
});
