import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { Kind, NONE } from "../../../src/model/program.ts";
import { assemble, brief } from "../../support/gas.ts";

const PAIR = join(import.meta.dirname, "../../../../shared/corpus/fresh-clone");
const DUMP = { rom: "/tree/dump.rom", symbols: "/tree/symbols.txt" };

function read(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return Object.fromEntries(
    names
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), "latin1")]),
  );
}

function mapSources(files, change: (text: string) => string) {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      name.endsWith(".s") && !text.includes(".macro") ? change(text) : text,
    ]),
  );
}

function labelsOf(program) {
  return new Map(
    program.symbols.filter(({ line }) => line !== NONE).map(({ name, value }) => [name, value]),
  );
}

describe.each(["v9", "v10"])("%s of a fresh clone", (version) => {
  const rom = readFileSync(join(PAIR, `dumps/${version}.rom`));
  const symbols = readFileSync(join(PAIR, `dumps/${version}_symbols.txt`), "latin1");
  const tree = read(join(PAIR, version));
  const files = {
    ...tree,
    "link.ld": tree["program.ld"],
    "main.s": tree[`fw_${version}_program.s`],
    "dump.rom": rom,
    "symbols.txt": symbols,
  };
  const complete = assemble({
    ...mapSources(files, (text) => text.replaceAll("_q9", "")),
    ...mapSources(read(join(PAIR, `answers/absent/${version}`)), (text) =>
      text.replaceAll("_q9", ""),
    ),
  });
  const truth = labelsOf(complete);
  const allText = Object.values(mapSources(tree, (text) => text)).join("\n");
  const isExact = (program) => rom.equals(program.image);

  test("gives the dump, with every label where the complete tree has it", () => {
    const program = assemble(files, DUMP);
    expect([isExact(complete), isExact(program), program.warnings]).toEqual([true, true, []]);
    expect([...labelsOf(program)].filter(([name, value]) => truth.get(name) !== value)).toEqual([]);
    const { kind, size, count } = program.statements;
    const opaque = size.slice(0, count).filter((_, row) => kind[row] === Kind.Opaque);
    expect(opaque.reduce((sum, each) => sum + each)).toBe(program.dumpBytes);
  });

  test("gives the dump without a symbol file", () => {
    expect(isExact(assemble(files, { rom: DUMP.rom }))).toBe(true);
  });

  test("gives the dump after labels are added, removed, renamed and swapped behind the symbol file's back", () => {
    const labels = [...allText.matchAll(/^(\w+):/gm)].map((match) => match[1]);
    const uses = new Map();
    for (const [word] of allText.matchAll(/\w+/g)) uses.set(word, (uses.get(word) ?? 0) + 1);
    const some = fc.shuffledSubarray(labels, { minLength: 2 });
    const property = fc.property(
      some,
      fc.nat(20),
      fc.integer({ min: 2, max: 40 }),
      (chosen, swaps, step) => {
        const names = new Map(chosen.map((name, index) => [name, `Renamed${index}`]));
        for (let index = 0; index + 1 < Math.min(2 * swaps, chosen.length); index += 2) {
          names.set(chosen[index], chosen[index + 1]).set(chosen[index + 1], chosen[index]);
        }
        let count = 0;
        const edited = mapSources(files, (text) =>
          text
            .replace(/^(\w+):$/gm, (line, name) =>
              uses.get(name) === 1 && count++ % 2 ? "" : line,
            )
            .replace(/\w+/g, (word) => names.get(word) ?? word)
            .replace(/^\t(?=ld|push|\.include "gen)/gm, (tab) =>
              count++ % step ? tab : `Added${count}:\n\t`,
            ),
        );
        expect(isExact(assemble(edited, DUMP))).toBe(true);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 20, endOnFailure: true });
  });

  test("calls a symbol file stale from the first address that is wrong", () => {
    const rows = symbols.split("\n");
    const shifted = rows.map((row, index) =>
      index < 500
        ? row
        : row.replace(/ (\w+)$/, (_, hex) => ` ${(parseInt(hex, 16) + 14).toString(16)}`),
    );
    const program = assemble({ ...files, "symbols.txt": shifted.join("\n") }, DUMP);
    expect(isExact(program)).toBe(true);
    expect(brief(program.warnings[0])).toMatch(/^symbols.txt:501:1: the symbol file is stale/);
  });

  test("notices any one byte of source that the dump does not have", () => {
    const { kind, offset, count } = assemble(files, DUMP).statements;
    const rows = [...Array(count).keys()];
    const nextToGaps = rows.filter(
      (row) => kind[row] !== Kind.Opaque && kind[row - 1] === Kind.Opaque,
    );
    for (const row of nextToGaps.filter((_, index) => index % 6 === 0)) {
      const damaged = Buffer.from(rom);
      damaged[offset[row]] ^= 0x81;
      const program = assemble({ ...files, "dump.rom": damaged }, DUMP);
      expect([offset[row], isExact(program)]).toEqual([offset[row], true]);
      expect(program.warnings[0].message).toMatch(/differs from the dump in 1 byte/);
    }
  });
});
