import { chmodSync, cpSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { scratch } from "../../support/scratch.ts";
import { must } from "./repository.ts";

const BREAK = "=== next ===";

test("the tutorial's commands work, and print what it shows", () => {
  const steps = [...readFileSync("docs/tutorial.md", "utf8").matchAll(/^```console\n([^]*?)^```/gm)]
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((step) => step.trimEnd().split("\n"));
  const home = scratch({
    "bin/diffmin": `#!/bin/sh\nexec node '${resolve("dist/cli.js")}' "$@"\n`,
  });
  chmodSync(`${home}/bin/diffmin`, 0o755);
  cpSync("samples", `${home}/diffmin/samples`, { recursive: true });

  const script = steps.map(([command]) => `{ ${command}; } 2>&1 || exit\necho ${BREAK}`).join("\n");
  const outputs = must(`${home}/diffmin`, ["sh", "-c", script], {
    PATH: `${home}/bin:${process.env.PATH}`,
  }).split(BREAK);
  expect(steps.length).toBeGreaterThan(10);
  for (const [index, [, ...shown]] of steps.entries())
    for (const line of shown) expect(outputs[index]).toContain(line);
});
