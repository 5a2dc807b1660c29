import { tallyByRule } from "../../src/report/formats/tally.ts";
import { reportText } from "../../src/report/formats/text.ts";
import { reportProject } from "../support/project.ts";
import { project } from "../support/trees.ts";

const SHARING = "shared-file-identical";
const body = (target, step, comment) => [
  "Start:",
  `call ${target}`,
  "nop",
  `add wa, ${step}`,
  "nop",
  `ret ; ${comment}`,
  "Beep:",
  "ret",
];
const pair = (target) =>
  project({ v1: body(target, "64", "louder"), v2: body(target, "0x40", "higher") });
const sharing = (report) => tallyByRule(report).find(({ rule }) => rule === SHARING);

test("a line waits where a safe fix lands before its own, and a comment never does", () => {
  const report = reportProject(pair("0xe0000b"));
  expect(sharing(report)).toMatchObject({ total: 2, waiting: 1, safe: 0, errors: 0 });
  const text = reportText(report, { color: false, width: 100 });
  expect(text).toMatch(/2 errors, \d warnings?, 1 waiting for other fixes/);
  expect(text).toMatch(/fix 2 findings safely, then take up 1 more/);
});

test("nothing waits where no fix comes first", () => {
  const report = reportProject(pair("Beep"));
  expect(sharing(report)).toMatchObject({ total: 2, waiting: 0, safe: 1, errors: 1 });
  expect(reportText(report, { color: false, width: 100 })).not.toMatch(/waiting/);
});

test("a finding that waits reads as it does when its rule runs alone", () => {
  const listed = (options) =>
    JSON.stringify(
      reportProject(pair("0xe0000b"), options).findings.filter(({ rule }) => rule === SHARING),
    );
  expect(listed({})).toContain('"fix":"safe"');
  expect(listed({})).toBe(listed({ rules: [SHARING] }));
});
