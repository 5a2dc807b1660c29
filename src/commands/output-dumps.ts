import { readDump } from "../dump/dump.ts";
import type { Program } from "../model/program.ts";
import { suggest } from "../project/suggest.ts";
import { DiffminError } from "../source/diagnostic.ts";
import type { Sources } from "../source/sources.ts";
import { compareImage, type ImageComparison, mainOutput } from "./inspect/image-comparison.ts";

/** Compares each further file that the link writes with the dump that `outputRoms` gives it. */
export function compareOutputs(
  program: Program,
  sources: Sources,
): ({ readonly file: string; readonly size: number } & ImageComparison)[] {
  const { spec, outputs } = program;
  return Object.entries(spec.outputRoms ?? {}).map(([name, file]) => {
    const output = outputs.find((each) => each.name === name);
    if (!output) {
      throw new DiffminError({
        message: `"outputRoms" names ${name}, which the link script of ${spec.name} does not write`,
        hint: suggest(
          name,
          outputs.map((each) => each.name),
        ),
      });
    }
    const alone = { ...program, outputs: [output] };
    return {
      file,
      size: output.size,
      ...compareImage(mainOutput(alone), readDump(file, sources), alone),
    };
  });
}
