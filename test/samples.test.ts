import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "../src/commands/build.ts";
import { report } from "../src/commands/report.ts";
import { scratch } from "./support/scratch.ts";

const SAMPLES = fileURLToPath(new URL("../samples", import.meta.url));

describe.each([
  {
    trees: ["v9", "v10"],
    changes: [
      "replace in Midi_ReceiveInterrupt",
      "replace in Midi_ReadByte",
      "insert in Midi_OnNoteOn",
      "insert in Preset_Select",
      "replace in Preset_HarpsichordText",
      "replace in Boot_Version",
    ],
  },
  {
    trees: ["ca65/v1", "ca65/v2"],
    changes: ["replace in Start", "insert in Faster", "replace in Traffic"],
  },
])("the samples $trees", ({ trees, changes }) => {
  const [older, newer] = trees;

  test("have the real changes that their README names, and no others", () => {
    const real = report(older, newer, { cwd: SAMPLES }).report.changes.filter(
      ({ kind }) => kind !== "padding",
    );
    expect(real.map(({ kind, label }) => `${kind} in ${label}`)).toEqual(changes);
  });

  test("go from a low score to 100 by safe fixes alone, and keep their images", () => {
    const cwd = scratch();
    cpSync(SAMPLES, cwd, { recursive: true });
    const images = () => trees.map((tree) => build([tree], { cwd }).outputs);
    const original = images();

    const before = report(older, newer, { cwd }).report;
    expect(before.score.total).toBeLessThan(70);
    expect(before.score.afterFix).toBe(100);
    // Lines and files that differ by an address are mended by the rule for that address.
    const waiting = before.findings.filter(({ fix }) => fix !== "safe");
    expect(new Set(waiting.map(({ rule }) => rule))).toEqual(
      new Set(["shared-file-identical", "few-version-files"]),
    );

    const after = report(older, newer, { cwd, fix: true }).report;
    expect(after.findings.map(({ message }) => message)).toEqual([]);
    expect(after.score.total).toBe(100);
    expect(images()).toEqual(original);
  });
});
