// Makes the benchmark's inputs. It is a process of its own because a parent with a large heap
// is slow to start children, which would count against them.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "../src/dialect/registry.ts";
import { openTrees } from "../src/commands/open.ts";
import { filesOf, generatePair, type PairOptions } from "../test/support/generate.ts";
import { byteTwin } from "./byte-twin.ts";

const [task, input, output] = process.argv.slice(2);

if (task === "pair") {
  const pair = generatePair(JSON.parse(input) as PairOptions);
  for (const [path, content] of Object.entries(filesOf(pair))) {
    mkdirSync(dirname(join(output, path)), { recursive: true });
    writeFileSync(join(output, path), content);
  }
} else {
  const { specs, sources } = openTrees([input]);
  writeFileSync(output, byteTwin(build(specs[0], sources)));
}
