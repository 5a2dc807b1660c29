import { findHacks } from "../../src/recipe/patching/hacks.ts";
import { recipesIn } from "../../src/recipe/patching/recipe.ts";
import { compareImage } from "../../src/commands/inspect/image-comparison.ts";
import { readDump } from "../../src/dump/dump.ts";
import { staleSymbols } from "../../src/dump/stale-symbols.ts";
import { parseSymbolFile, updateSymbolFile } from "../../src/dump/symbol-file.ts";
import { OwnBuild } from "../../src/project/setup/own-build.ts";
import { Survey } from "../../src/project/survey.ts";
import { Reading } from "../../src/recipe/reading.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";
import { assemble as assembleCa65 } from "../support/ca65.ts";
import { assemble as assembleGas } from "../support/gas.ts";

/** Files as binary strings, by their names below /tree, and the tree's settings. */
export interface Input {
  readonly files: Record<string, string>;
  readonly settings?: object;
}

function sourcesOf({ files }: Input) {
  const stored = Object.entries(files).map(([name, text]) => [`/tree/${name}`, text]);
  return new Sources(memoryFileSystem(Object.fromEntries(stored)));
}

/** Chance would hardly ever give a changed record its right checksum. */
function withChecksums(text: string) {
  return text.replace(/^(:|S\d)((?:[0-9a-f]{2})+)[0-9a-f]{2}(?=\r?$)/gim, (_, mark, digits) => {
    const sum = Buffer.from(digits, "hex").reduce((total, byte) => total + byte, 0);
    return mark + digits + Buffer.of(mark === ":" ? -sum : ~sum).toString("hex");
  });
}

const IMAGE = new Uint8Array(1024).fill(1);
const PROGRAM = assembleCa65("Reset: nop\nIdle: nop\nAdded: rts\n", { symbols: "/tree/a" });

const readers = {
  gas: ({ files, settings }: Input) => assembleGas(files, settings),
  ca65: ({ files, settings }: Input) => assembleCa65(files, settings),

  dump({ files }: Input) {
    for (const [name, text] of Object.entries(files)) {
      const sources = sourcesOf({ files: { [name]: withChecksums(text) } });
      const dump = readDump(`/tree/${name}`, sources);
      if (dump.bytes.length < 2 ** 16) compareImage(IMAGE, dump);
    }
  },

  symbols(input: Input) {
    const file = sourcesOf(input).text(`/tree/${Object.keys(input.files)[0]}`);
    const symbols = parseSymbolFile(file);
    staleSymbols(PROGRAM, sourcesOf({ files: { a: file.text } }));
    const updated = updateSymbolFile(file, {
      renamed: new Map(symbols.slice(0, 1).map(({ name }) => [name, "Renamed"])),
      removed: new Set(symbols.slice(1, 2).map(({ name }) => name)),
      added: [{ name: "Added", address: 0xc123 }],
      program: PROGRAM,
    });
    try {
      parseSymbolFile(updated);
    } catch (cause) {
      throw new Error("an updated symbol file cannot be read again", { cause });
    }
  },

  recipe(input: Input) {
    const sources = sourcesOf(input);
    const spec = {
      root: "/tree/v1",
      entries: ["/tree/v1/main.s"],
      includeDirs: ["/tree/v1"],
      rom: "/tree/dumps/v1.rom",
    };
    for (const recipe of recipesIn("/tree", new Reading(sources, true))) {
      findHacks(recipe.stepsFor(spec), spec, recipe.folder);
    }
    new OwnBuild(new Survey(sources.fileSystem), "/tree").trees();
  },
};

export type Reader = keyof typeof readers;

/** Whether the input is taken or refused. Any exception but a diagnostic is passed on. */
export function accepts(reader: Reader, input: Input) {
  try {
    readers[reader](input);
    return true;
  } catch (error) {
    if (error instanceof DiffminError) return false;
    throw error;
  }
}
