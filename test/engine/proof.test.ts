import * as z from "zod";
import { replaceText } from "../../src/engine/edit.ts";
import { hasSafeFix } from "../../src/engine/findings.ts";
import { RESTATES } from "../../src/engine/gate/claim.ts";
import { Workspace } from "../../src/engine/workspace.ts";
import { fixProject, openProject } from "../support/project.ts";
import { linesOf, project } from "../support/trees.ts";

/** Fixes with a rule that replaces each key by its value, right or wrong. */
function fixByReplacing(lines, replacements) {
  const rule = {
    id: "replace",
    needs: "text",
    severity: "error",
    options: z.object({}),
    messages: { found: "found" },
    check({ trees: [tree], report }) {
      const [file] = tree.files;
      for (const [from, to] of Object.entries(replacements)) {
        const at = file.text.indexOf(from);
        const fix = { claim: RESTATES, edits: () => [replaceText(file, at, at + from.length, to)] };
        if (at >= 0) report({ tree, file, at, message: "found", fix });
      }
    },
  };
  const { trees, sources } = openProject(project({ v1: lines }));
  let proofs = 0;
  const onProgress = ({ stage }) => (proofs += Number(stage === "prove"));
  const options = { rules: [{ rule, options: {} }], lead: "v1", onProgress };
  const result = Workspace.of(trees, sources, options).fix({ unsafe: false });
  return {
    proofs,
    lines: linesOf(result.after.trees[0].files[0].text),
    reasons: result.dropped.map(({ reason }) => reason),
    result,
  };
}

const SOURCE = ["Start:", "ldw bc, 16", "ldw de, 17", "ldw hl, 18", "call Start", "End:", "ret"];

test.each([
  ["changes a byte", "de, 0x12", /image of v1 would change/],
  ["changes a size", "de, 0x11\n\tnop", /image of v1 would change/],
  ["does not assemble", "de, Nowhere", /would not build/],
])("an edit that %s is dropped, and the others land", (_, wrong, reason) => {
  const { lines, reasons, result } = fixByReplacing(SOURCE, {
    "bc, 16": "bc, 0x10",
    "de, 17": wrong,
    "hl, 18": "hl, 0x12",
  });
  expect(lines.slice(1, 4)).toEqual(["ldw bc, 0x10", "ldw de, 17", "ldw hl, 0x12"]);
  expect(reasons).toEqual([expect.stringMatching(reason)]);
  expect(result.after.findings.map(({ fix }) => fix)).toEqual([expect.stringMatching(reason)]);
  expect(result.applied).toEqual({ replace: 2 });
});

test("of two fixes that collide, the second lands a round later", () => {
  const { lines } = fixByReplacing(SOURCE, { "ldw bc, 16": "ldw bc,  16", " 16": " 0x10" });
  expect(lines[1]).toBe("ldw bc, 0x10");
});

test("a fix that never settles leaves no trace", () => {
  const { lines, reasons } = fixByReplacing(SOURCE, { ret: "ret ; again" });
  expect(lines).toEqual(SOURCE);
  expect(reasons).toEqual([expect.stringMatching(/calls for another/)]);
});

test("fixes that undo each other are given up at once, and those before them stay", () => {
  const { lines, reasons, result, proofs } = fixByReplacing(SOURCE, {
    "bc, 16": "bc, 0x10",
    "de, 17": "de, 0x11",
    "de, 0x11": "de, 17",
  });
  expect(lines.slice(1, 3)).toEqual(["ldw bc, 0x10", "ldw de, 0x11"]);
  expect(reasons).toEqual([expect.stringMatching(/calls for another/)]);
  expect(result.applied).toEqual({ replace: 2 });
  expect(proofs).toBe(3);
});

test("an edit must hold for every version that reads the line", () => {
  const files = project({
    v9: [".if OLD", "nop", ".endif", "Start:", "push xwa", "Next:", "call 0xe00001", "ret"],
  });
  const specs = { v9: { defines: { OLD: 0 } }, v8: { folder: "v9", defines: { OLD: 1 } } };
  const { changes, dropped } = fixProject(files, { specs });
  expect(changes).toEqual([]);
  expect(dropped[0].reason).toMatch(/image of v8 would change/);
});

test("an edit must hold for a version that reads the file as a blob", () => {
  const files = project({ v1: ["Start:", "call 0xe00000"], v2: ['.incbin "../v1/main.s"'] });
  const { changes, dropped } = fixProject(files, { rules: ["symbolic-branch"] });
  expect(changes).toEqual([]);
  expect(dropped[0].reason).toMatch(/image of v2 would change/);
});

test("only the accepted fixes are applied", () => {
  const workspace = openProject(project({ v1: ["Start:", "call 0xe00000", "jp 0xe00000"] }));
  const { after } = workspace.fix({ unsafe: false, accept: (id) => id === 1 });
  expect(linesOf(after.trees[0].files[0].text)).toEqual(["Start:", "call 0xe00000", "jp Start"]);
});

test("accepting every safe fix also takes those that they lead to, and no unsafe one", () => {
  const tree = (call) => ["Start:", "ld xwa, 0xe0000a", call, "ret", "push xwa", "ret"];
  const workspace = openProject(
    project({ v1: tree("call 14680064 ; again"), v2: tree("call 0xe00000") }),
  );
  const isSafe = (id) => hasSafeFix(workspace.findings[id]);
  const { after } = workspace.fix({ unsafe: true, accept: isSafe });
  expect(after.trees.map(({ files }) => linesOf(files[0].text))).toEqual([
    tree("call Start ; again"),
    tree("call Start ; again"),
  ]);
});
