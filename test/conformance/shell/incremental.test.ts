import { lintStaged } from "../../../src/commands/lint-staged.ts";
import { EditedProject, EVERYDAY_EDITS, seeds } from "../../support/incremental.ts";
import { must } from "./repository.ts";

function judge(cwd: string, cache: boolean) {
  let builds = 0;
  const onProgress = ({ stage, detail }) => {
    if (stage === "build" && detail === "v10") builds++;
  };
  const result = lintStaged({ cwd, cache, onProgress });
  return { builds, verdict: JSON.parse(JSON.stringify(result)) };
}

test.each(["gas", "ca65"] as const)(
  "after random edits to %s, the hook's verdict is that of a fresh run",
  (syntax) => {
    const unbuiltAfter = new Set<string>();
    let refusals = 0;
    for (const seed of seeds(3)) {
      const project = new EditedProject(syntax, seed);
      const { cwd, random } = project;
      const git = (...args: string[]) => must(cwd, ["git", ...args]);
      git("init", "-q");
      git("add", ".");
      git("commit", "-qm", "Start");
      for (let step = 0; step < 30; step++) {
        const kind = project.edit();
        if (!kind) continue;
        git("add", ".");
        const { builds, verdict } = judge(cwd, true);
        const context = { seed, step, kind };
        expect({ context, verdict }).toEqual({ context, verdict: judge(cwd, false).verdict });
        if (builds === 0 && verdict.report.trees.length > 0) unbuiltAfter.add(kind);
        if (verdict.refused) refusals++;
        // Some refused commits are made all the same, and some edits stay staged.
        if (verdict.damage.length > 0 || random.chance(verdict.refused ? 0.8 : 0.15))
          project.undo();
        else if (random.chance(0.7)) git("commit", "-qm", kind, "--allow-empty");
      }
    }
    expect(refusals).toBeGreaterThan(0);
    expect([...unbuiltAfter]).toEqual(expect.arrayContaining(EVERYDAY_EDITS));
  },
);
