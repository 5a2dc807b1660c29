import { writeSync } from "node:fs";
import { writeChanges } from "../../../src/source/write.ts";
import { changesIn, intercept, rootsIn } from "../../source/write-fixture.ts";

// Writes the fixture's fix, and sends itself a signal before the given step.
const [folder, signal, at] = process.argv.slice(2);
let step = 0;
intercept(() => {
  if (step++ !== Number(at)) return;
  writeSync(1, "signalled");
  process.kill(process.pid, signal);
});
try {
  writeChanges(changesIn(folder), { roots: rootsIn(folder) });
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
