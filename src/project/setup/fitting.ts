import type { Program } from "../../model/program.ts";
import type { FoundBuild } from "../../recipe/recipes.ts";
import type { TreeSettings } from "../config-schema.ts";
import type { Survey } from "../survey.ts";
import { resolvePath } from "../version-spec.ts";
import type { FoundTree } from "./own-build.ts";
import { digestOf, type References } from "./references.ts";

/** That of an iNES file with a trainer. */
const LONGEST_HEADER = 528;

const isText = (dump: Buffer): boolean => /^[\s!-~]+$/.test(dump.toString("latin1", 0, 256));

/** Whether a dump that was picked by its name is about as long as the image, or holds it. */
export function mayFit(
  survey: Survey,
  { base, build }: FoundTree,
  { rom }: TreeSettings,
  program: Program | undefined,
): boolean {
  if (rom === undefined) return true;
  if (!program) return !build?.isJoined;
  const dump = Buffer.from(survey.fileSystem.read(resolvePath(base, rom)) ?? []);
  const [{ offset, size }] = program.outputs;
  if (isText(dump) || Math.abs(dump.length - size) <= LONGEST_HEADER) return true;
  return dump.includes(Buffer.from(program.image.subarray(offset, offset + size)));
}

/** Where the build joins the image with others, the dump is of them all. */
export function placeInDump(
  survey: Survey,
  { name, base }: FoundTree,
  settings: TreeSettings,
  program: Program | undefined,
): string[] {
  const { rom } = settings;
  if (rom === undefined) return [];
  const { offset: start = 0, size = 0 } = program?.outputs[0] ?? {};
  const dump = Buffer.from(survey.fileSystem.read(resolvePath(base, rom)) ?? []);
  const offset = program ? dump.indexOf(program.image.subarray(start, start + size)) : -1;
  if (offset >= 0 && size < dump.length) settings.romPart = { offset, size };
  if (offset >= 0) return [];
  return [
    `Left to do: ${name} is only a part of ${rom}, and was not found in it. Give its "romPart".`,
  ];
}

/** Adds the dumps and the checksum that turn out to fit what was built. */
export function addByContent(
  settings: TreeSettings,
  { image, outputs, spec }: Program,
  build: FoundBuild | undefined,
  references: References,
): string[] {
  const [main, ...others] = outputs.map(({ name, offset, size }) => ({
    name,
    bytes: image.subarray(offset, offset + size),
  }));
  const rom = settings.rom ?? references.originalOf(main.bytes);
  if (rom !== undefined) settings.rom = rom;
  for (const { name, bytes } of others) {
    const original = references.originalOf(
      bytes,
      Object.values(settings.outputRoms ?? {}).at(-1) ?? rom,
    );
    if (original !== undefined) settings.outputRoms = { ...settings.outputRoms, [name]: original };
  }
  if (settings.sha1 !== undefined) return [];
  const wanted = build?.checksum?.digest;
  if (wanted !== undefined && digestOf(main.bytes, wanted.length) !== wanted)
    return [
      `Left to do: the image of ${spec.name} lacks the checksum ${wanted}, which its build expects.`,
    ];
  if (wanted ?? references.isPublished(main.bytes)) settings.sha1 = digestOf(main.bytes);
  return [];
}
