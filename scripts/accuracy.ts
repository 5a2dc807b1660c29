// Measures the report and the fix against the truth about generated pairs. See docs/benchmarks.md.
import { parseArgs } from "node:util";
import { CPUS, measureAll, STYLES } from "../test/support/accuracy.ts";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    pairs: { type: "string", default: "30" },
    lines: { type: "string", default: "1500" },
    faults: { type: "boolean", default: false },
  },
});
const seeds = Array.from({ length: Number(values.pairs) }, (_, at) => Number(values.seed) + at);

const rows = {};
for (const syntax of Object.keys(CPUS)) {
  for (const style of Object.keys(STYLES)) {
    const { faults, ...figures } = measureAll(syntax, style, seeds, Number(values.lines));
    if (values.faults) for (const fault of faults) console.log(fault);
    rows[`${syntax}, ${style}`] = figures;
    if (figures.hidden > 0) process.exitCode = 1;
  }
}
console.table(rows);
