import * as z from "zod";
import { dialectNames } from "../dialect/registry.ts";
import { AREA_KINDS } from "../model/areas.ts";
import { machineNames } from "../model/machines.ts";
import { NUMBER_PATTERN, parseNumber } from "./numbers.ts";

const NUMBER_WANTED = 'expected a whole number, or one in quotes such as "0x0800" or "$0800"';
const SEVERITY_WANTED = 'expected "off", "warn" or "error"';

export const SEVERITY_NAMES = ["off", "warn", "error"] as const;

const path = z.string().min(1, "expected a path");
const number = z.union([z.int(), z.string().regex(NUMBER_PATTERN, NUMBER_WANTED)], NUMBER_WANTED);
const defines = z.record(z.string().min(1), number);
const severity = z.enum(SEVERITY_NAMES, SEVERITY_WANTED);

const externalSchema = z.strictObject({
  command: z.string().min(1).describe("A shell command, run in the folder of diffmin.json."),
  output: path.describe("The image that the command writes."),
});

const moduleSchema = z.strictObject({
  includeDirs: z
    .array(path)
    .optional()
    .describe("Folders searched for includes after the tree's own, relative to `path`."),
  binIncludeDirs: z
    .array(path)
    .optional()
    .describe("Folders searched by ca65's .incbin, relative to `path`."),
  defines: z
    .record(z.string().min(1), z.union([z.int(), z.string()], NUMBER_WANTED))
    .optional()
    .describe("Symbols given to the assembler: numbers, or for RGBDS any text."),
  toolFlags: z
    .record(z.string(), z.array(z.string()))
    .optional()
    .describe("The flags of rgbasm, rgblink and rgbfix, by program, as lists of words."),
  cpu: z.string().optional().describe("The CPU."),
  target: z.string().optional().describe("A cc65 target system."),
  features: z.array(z.string()).optional().describe("The names given to ca65 with --feature."),
  autoImport: z
    .boolean()
    .optional()
    .describe("Whether ca65 imports undefined symbols, as with -U."),
});

const extent = number.refine((value) => !String(value).startsWith("-"), "expected no sign");

const partSchema = z.strictObject({
  offset: extent.optional().describe("Where the image starts in the dump. By default, at 0."),
  size: extent.optional().describe("Its length in bytes. By default, the rest of the dump."),
});

const areaSchema = z
  .strictObject({
    kind: z.enum(AREA_KINDS).describe("What lies at these addresses."),
    start: extent.describe("The first address."),
    end: extent.describe("The last address."),
  })
  .refine(
    ({ start, end }) => !(Number(parseNumber(String(end))) < Number(parseNumber(String(start)))),
    {
      error: "the area ends before it starts",
      path: ["end"],
    },
  );

const memoryMapShape = {
  machine: z.enum(machineNames).optional().describe("A machine whose memory map is built in."),
  memory: z
    .array(areaSchema)
    .optional()
    .describe("What ranges of addresses are. Where two overlap, the first holds."),
};

const generatedSchema = z.strictObject({
  from: z.array(path).optional().describe("The files that it is made from, relative to `path`."),
  text: z.string().optional().describe("Its content in this version, whatever the disk holds."),
});

export const treeSchema = z.strictObject({
  path: path.optional().describe("The tree's folder. By default, the tree's name."),
  entry: path.optional().describe("The file that includes all others, relative to `path`."),
  modules: z
    .array(path)
    .min(1, "expected at least one file")
    .optional()
    .describe("Instead of `entry`: the files to assemble and link, in order, relative to `path`."),
  linkerScript: path.optional().describe("A script for ld, ld65 or rgblink, relative to `path`."),
  ...moduleSchema.shape,
  moduleSettings: z
    .record(path, moduleSchema)
    .optional()
    .describe("What single modules are assembled with besides, by their names in `modules`."),
  linkerDefines: defines.optional().describe("Symbols given to the linker."),
  syntax: z
    .enum(dialectNames)
    .optional()
    .describe("The assembly language. By default, the one that supports the CPU."),
  era: z
    .enum(["current", "legacy"])
    .optional()
    .describe("The age of the TLCS-900 assembler that builds the tree."),
  release: z
    .enum(["2.19", "master"])
    .optional()
    .describe("The release of cc65 that builds the tree."),
  startAddress: number.optional().describe("The start address, as ld65's -S gives it."),
  ...memoryMapShape,
  rom: path.optional().describe("The version's dump: raw, Intel HEX or S-records."),
  romPart: partSchema.optional().describe("The stretch of the dump that holds the image."),
  outputRoms: z
    .record(path, path)
    .optional()
    .describe("The dumps of the further files that the link script writes, by their names there."),
  symbols: path.optional().describe("The version's symbol file."),
  evidence: z
    .array(path)
    .optional()
    .describe("Code/data logs of FCEUX or Mesen, da65 info files and label files for the image."),
  sha1: z
    .string()
    .regex(/^[0-9a-fA-F]{40}$/, "expected 40 hexadecimal digits")
    .optional()
    .describe("The SHA-1 of the image."),
  generated: z
    .record(path, generatedSchema)
    .optional()
    .describe("The files that the tree's own build makes, relative to `path`."),
  external: externalSchema.optional().describe("The tree's own build, run only by --external."),
});

const ruleSettingSchema = z.union(
  [severity, z.tuple([severity, z.record(z.string(), z.unknown())])],
  `${SEVERITY_WANTED}, or a pair of that and the rule's options`,
);

export const configSchema = z.strictObject({
  $schema: z.string().optional().describe("For editors."),
  trees: z.record(z.string().min(1), treeSchema).optional().describe("The versions, by name."),
  lead: z.string().optional().describe("The tree whose spelling and names the others take."),
  ...memoryMapShape,
  readOnly: z
    .array(path)
    .optional()
    .describe("Folders and files that no fix may write, such as generated or borrowed ones."),
  rules: z
    .record(z.string(), ruleSettingSchema)
    .optional()
    .describe("Severity and options, by rule id or by a pattern such as ca65-style/*."),
});

export type TreeSettings = z.infer<typeof treeSchema>;
export type ModuleOptions = z.infer<typeof moduleSchema>;
export type RuleSetting = z.infer<typeof ruleSettingSchema>;
