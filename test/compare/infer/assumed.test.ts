import { findFlaw } from "../../../src/compare/check.ts";
import { accountOf } from "../../../src/compare/compare.ts";
import { disguised } from "../../support/idioms.ts";
import { openProject, reportProject } from "../../support/project.ts";
import { noise } from "../../support/trees.ts";
import { code } from "../pairs.ts";

const NAMES = ["Ant", "Bee", "Cat", "Dog", "Elk", "Fox"];
const inBytes = (target) => `.byte {<(${target})}, {>(${target})}`;

describe("a table whose targets were drawn anew", () => {
  const pictures = (isNew) =>
    NAMES.flatMap((name, at) => [
      `${name}:`,
      `.byte ${noise(at + (isNew ? 50 : 1), 30 + (isNew ? at + 1 : 0)).join(", ")}`,
    ]);
  /** The pictures have no names that the two versions share. */
  const pair = (entries) => {
    const { files } = disguised((isNew) => [
      ...["Table:", ...entries(isNew), ...code("Main", 1)],
      ...["Pictures:", ...pictures(isNew), ...code("Tail", 2)],
    ]);
    const unnamed = (tree) => [
      tree,
      files[tree].replace(new RegExp(`^(${NAMES.join("|")}):\n`, "gm"), ""),
    ];
    return { ...files, ...Object.fromEntries(["v1/main.s", "v2/main.s"].map(unnamed)) };
  };
  const reportOn = (entries) => reportProject(pair(entries), { cpu: "6502" });
  const labelsIn = ({ changes }) =>
    changes.filter(({ kind }) => kind !== "padding").map(({ label }) => label);

  test("is no change, and each move is shown as assumed", () => {
    const report = reportOn(() => NAMES.map(inBytes));
    expect(labelsIn(report)).not.toContain("Table");
    const assumed = report.shifts.filter(({ grounds }) => grounds === "assumed");
    expect(assumed.map(({ by }) => by)).toEqual([1, 3, 6, 10, 15]);
    expect(assumed[0]).toMatchObject({ space: "image", uses: [{ label: "Table", line: 3 }] });
  });

  test("fails the check once one of those moves is left out", () => {
    const { analysis } = openProject(
      pair(() => NAMES.map(inBytes)),
      { cpu: "6502" },
    );
    const { other, lead, comparison } = analysis.between("v1", "v2");
    const { places } = accountOf(comparison, comparison.changes);
    const flawWith = (given) =>
      findFlaw(other.framing, lead.framing, {
        ...accountOf(comparison, comparison.changes),
        places: given,
      });
    expect(flawWith(places)).toBeUndefined();
    expect(flawWith(places.slice(1))).toMatch(/another byte/);
  });

  test("shows an entry that now leads to a picture out of turn", () => {
    const edited = (isNew) => [...NAMES, isNew ? "Bee" : "Elk"].map(inBytes);
    expect(labelsIn(reportOn(edited))).toContain("Table");
  });

  test("is a change where its entries have lost their order", () => {
    const turned = (isNew) =>
      (isNew ? [...NAMES.slice(3), ...NAMES.slice(0, 3)] : NAMES).map(inBytes);
    expect(reportOn(turned).shifts.map(({ grounds }) => grounds)).not.toContain("assumed");
  });

  test("is a change where its other columns differ too", () => {
    const records = (isNew) =>
      NAMES.map((name, at) => `${inBytes(name)}, ${at + (isNew ? 9 : 0)}, 0`);
    expect(reportOn(records).shifts.map(({ grounds }) => grounds)).not.toContain("assumed");
  });
});
