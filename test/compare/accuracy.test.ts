import { CPUS, measureAll, STYLES } from "../support/accuracy.ts";

const [SEEDS, LINES] = [[1, 2], 600];

describe.each(Object.keys(CPUS))("in %s syntax", (syntax) => {
  test.each(Object.keys(STYLES))("%s pairs hide no edit and get no false symbol", (style) => {
    const { edits, constants, faults } = measureAll(syntax, style, SEEDS, LINES);
    expect(Math.min(edits, constants)).toBeGreaterThan(10);
    expect(faults.filter((fault) => /hidden|false symbol/.test(fault))).toEqual([]);
  });
});
