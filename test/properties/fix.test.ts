import { filesOf, generatePair, type PairOptions } from "../support/generate.ts";
import { fixProject, openProject } from "../support/project.ts";
import { check, CPUS, pairOptions, SYNTAXES } from "./cases.ts";

const RUNS = 12;
/** Changes every byte of every address, and keeps its alignment. */
const DISPLACEMENT = -0x0114;

describe.each(SYNTAXES)("on generated %s pairs", (syntax) => {
  const cpu = CPUS[syntax];

  function fixed(options: PairOptions, unsafe = false) {
    const pair = generatePair(options);
    return { pair, ...fixProject(filesOf(pair), { cpu, unsafe }) };
  }

  /** For each tree, built afresh, the offsets at which it differs from the generator's image. */
  function differences(files: object, pair: ReturnType<typeof generatePair>): number[][] {
    return openProject(files, { cpu, rules: [] }).trees.map(({ program }, side) => {
      const { image } = pair.trees[side];
      expect(program?.image.length).toBe(image.length);
      return [...image.keys()].filter((offset) => image[offset] !== program?.image[offset]);
    });
  }

  test.each([
    ["safe", false],
    ["unsafe", true],
  ])("no %s fix changes an image", (_, unsafe) => {
    check(pairOptions(syntax), RUNS, (options) => {
      const { pair, files } = fixed(options, unsafe);
      expect(differences(files, pair)).toEqual([[], []]);
    });
  });

  test("a second fix changes nothing", () => {
    check(pairOptions(syntax), RUNS, (options) => {
      const { changes } = fixProject(fixed(options).files, { cpu });
      expect(changes.map(({ path }) => path)).toEqual([]);
    });
  });

  test("no constant is made a symbol", () => {
    check(pairOptions(syntax), RUNS, (options) => {
      const { pair, files } = fixed(options);
      // Linked elsewhere, a byte changes exactly when its source depends on a label.
      const { path, text } = pair.linkerScriptAt(pair.origin + DISPLACEMENT);
      const moved = differences({ ...files, [`v9/${path}`]: text, [`v10/${path}`]: text }, pair);
      const wronglyMoved = pair.trees.map(({ fields }, side) => {
        const mayMove = fields().filter(({ is }) => is === "pointer" || is === "false symbol");
        return moved[side].filter(
          (at) => !mayMove.some(({ offset, width }) => at >= offset && at < offset + width),
        );
      });
      expect(wronglyMoved).toEqual([[], []]);
    });
  });
});
