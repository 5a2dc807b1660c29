import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { recoverInterrupted, writeChanges } from "../../../src/source/write.ts";
import { changesIn, contentsOf, NEW, OLD, rootsIn } from "../../source/write-fixture.ts";
import { scratch } from "../../support/scratch.ts";

const writer = join(scratch(), "writer.mjs");
const entry = fileURLToPath(new URL("writer.ts", import.meta.url));
buildSync({ entryPoints: [entry], outfile: writer, bundle: true, platform: "node", format: "esm" });

const start = (...args: string[]) => spawn(process.execPath, [writer, ...args]);
const withoutJournal = (contents: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(contents).filter(
      ([name, text]) => !name.includes(".diffmin-") && !text.startsWith("("),
    ),
  );

test("after a kill at any step, a run on any one tree leaves all or nothing", () => {
  const outcomes = new Set<string>();
  for (let at = 0; ; at++) {
    const folder = scratch(OLD);
    const { signal } = spawnSync(process.execPath, [writer, folder, "SIGKILL", String(at)]);
    if (signal === null) {
      expect(contentsOf(folder)).toEqual(NEW);
      break;
    }
    const roots = rootsIn(folder);
    const notices = recoverInterrupted([roots[at % roots.length]]);
    const contents = withoutJournal(contentsOf(folder));
    expect([OLD, NEW]).toContainEqual(contents);
    const outcome = contents["v1/main.s"] === OLD["v1/main.s"] ? "undone" : "finished";
    notices.push(...recoverInterrupted(roots));
    expect(contentsOf(folder)).toEqual(contents);
    // A half-written copy of the journal leads to no other, so each tree may give its own notice.
    expect(notices.length > 0).toBe(at > 0);
    for (const notice of notices) expect(notice).toContain(outcome);
    outcomes.add(outcome);
  }
  expect([...outcomes]).toEqual(["undone", "finished"]);
});

test("a write that is still under way is neither undone nor joined", async () => {
  const folder = scratch(OLD);
  const child = start(folder, "SIGSTOP", "20");
  try {
    await once(child.stdout, "data");
    const busy = `another diffmin (process ${child.pid}) is writing`;
    expect(() => recoverInterrupted(rootsIn(folder), 500)).toThrow(busy);
    expect(() => writeChanges(changesIn(folder), { roots: rootsIn(folder), waitMs: 0 })).toThrow(
      busy,
    );
  } finally {
    child.kill("SIGCONT");
  }
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(contentsOf(folder)).toEqual(NEW);
});

test("a killed process that its parent has not yet collected holds no lock", async () => {
  const folder = scratch(OLD);
  const child = start(folder, "SIGSTOP", "20");
  await once(child.stdout, "data");
  child.kill("SIGKILL");
  expect(recoverInterrupted(rootsIn(folder))).toEqual([expect.stringContaining("undone")]);
  expect(contentsOf(folder)).toEqual(OLD);
});

test("of several runs at once, exactly one writes", async () => {
  for (let round = 0; round < 3; round++) {
    const folder = scratch(OLD);
    const children = Array.from({ length: 4 }, () => start(folder, "SIGSTOP", "0"));
    await Promise.all(children.map((child) => once(child.stdout, "data")));
    // A signal that arrives before the stop has taken effect is lost, so it is repeated.
    const waking = setInterval(() => children.forEach((child) => child.kill("SIGCONT")), 20);
    const exits = await Promise.all(children.map((child) => once(child, "exit")));
    clearInterval(waking);
    expect(exits.map(([status]) => status).sort()).toEqual([0, 2, 2, 2]);
    expect(contentsOf(folder)).toEqual(NEW);
  }
});
