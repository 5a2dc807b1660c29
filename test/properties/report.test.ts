import fc from "fast-check";
import type { ChangeSide } from "../../src/report/model.ts";
import { filesOf, generatePair } from "../support/generate.ts";
import { reportProject } from "../support/project.ts";
import { check, CPUS, pairOptions, SYNTAXES } from "./cases.ts";

const RUNS = 30;

const damages = fc.record(
  {
    side: fc.constantFrom(0 as const, 1 as const),
    offset: fc.noBias(fc.nat(4095)),
    mask: fc.integer({ min: 1, max: 255 }),
  },
  { noNullPrototype: true },
);

function covers({ address, size }: ChangeSide, byte: number): boolean {
  return byte >= address && byte < address + size;
}

describe.each(SYNTAXES)("on generated %s pairs", (syntax) => {
  test("a change to any one byte of either image is in the report", () => {
    check(fc.tuple(pairOptions(syntax), damages), RUNS, ([options, damage]) => {
      const pair = generatePair({ ...options, damage });
      const offset = damage.offset % pair.trees[damage.side].image.length;
      const { changes } = reportProject(filesOf(pair), { cpu: CPUS[syntax] });
      const sides = changes
        .filter(({ kind }) => kind !== "padding" && kind !== "move")
        .map((change) => (damage.side === 0 ? change.old : change.new));
      expect(sides.some((side) => covers(side, pair.origin + offset))).toBe(true);
    });
  });
});
