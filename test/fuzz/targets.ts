import { formatImage } from "../../src/dump/image.ts";
import { casesByTopic } from "../support/ca65-cases.ts";
import { assembled, lines, linked, refused } from "../support/gas-cases.ts";
import { byGnuAs, byLinker } from "../support/gas-linker-cases.ts";
import type { Input, Reader } from "./readers.ts";
import { recipes, symbolFiles, tlcs900Sources } from "./seeds.ts";

export interface Target {
  readonly reader: Reader;
  /** The names of the files that are mutated. */
  readonly mayChange: RegExp;
  readonly seeds: readonly Input[];
}

function target(reader: Reader, mayChange: RegExp, inputs: readonly Input[]): Target {
  const suits = ({ files }: Input) => Object.keys(files).some((name) => mayChange.test(name));
  return { reader, mayChange, seeds: inputs.filter(suits) };
}

const binary = (content) => Buffer.from(content, "latin1").toString("latin1");

const gasInputs = [...Object.values(assembled).flat(), ...linked, ...refused, ...byGnuAs]
  .map(([source]) => (typeof source === "string" ? { "main.s": lines(source) } : source))
  .map((files) => ({
    files: Object.fromEntries(Object.entries(files).map(([name, text]) => [name, binary(text)])),
  }));

/** No linker gives this checksum, so each is tried. */
const linkerInputs = byLinker.map(([, files]) => ({ files, settings: { sha1: "0" } }));

const ca65Inputs = casesByTopic.flatMap(([, cases]) =>
  cases.map(({ files, settings }) => ({ files, settings })),
);

const chunks = [0x8000, 0xfff8, 0x100040].map((address) => ({
  address,
  bytes: Buffer.from("twenty bytes of data"),
}));
const dumps = [
  { "a.hex": binary(formatImage("ihex", chunks)) },
  { "a.rom": `; Socket 3\n${binary(formatImage("ihex", chunks.slice(0, 1)))}` },
  { "a.ihx": ":020000021000EC\n:0400000300001234B3\n:0100000001FE\n:00000001FF\n\x1a" },
  { "a.s28": binary(formatImage("srec", chunks)) },
  { "a.bin": "S1050000AABB95\nS5030001FB\nS9030000FC\n" },
  { "a.txt": "00000000: 4e45 531a 0100  NES...\n00000006: 0102  ..\n" },
  { "a.nes": "NES\x1a\x01\x00\x04".padEnd(600, "\0") },
  { "a.smc": "\x04\0\0\0\0\0\0\0\xaa\xbb\x04".padEnd(1536, "\0") },
];

const asInputs = (all) => all.map((files) => ({ files }));

export const targets: Record<string, Target> = {
  gas: target("gas", /\.(s|inc)$/, [...gasInputs, ...linkerInputs, ...tlcs900Sources]),
  ld: target("gas", /\.ld$/, [...gasInputs, ...linkerInputs]),
  ca65: target("ca65", /\.(s|inc)$/, ca65Inputs),
  ld65: target("ca65", /\.cfg$/, ca65Inputs),
  dump: target("dump", /./, asInputs(dumps)),
  symbols: target("symbols", /./, asInputs(symbolFiles)),
  makefile: target("recipe", /./, asInputs(recipes)),
};
