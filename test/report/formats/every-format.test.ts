import {
  formatLint,
  formatReport,
  lintFormats,
  reportFormats,
} from "../../../src/report/formats/index.ts";
import { RAW_CONTROL, reportWithActiveText, sampleReport } from "../../support/report.ts";

const options = { color: false, width: 80, cwd: "/project" };

describe.each([
  ...reportFormats.map((format) => [
    `report ${format}`,
    (report) => formatReport(report, format, options),
  ]),
  ...lintFormats.map((format) => [
    `lint ${format}`,
    (report) => formatLint(report, format, options),
  ]),
])("%s", (_name, format) => {
  test("passes on no control character", () => {
    expect(format(reportWithActiveText())).not.toMatch(RAW_CONTROL);
  });

  test("gives away no absolute path", () => {
    expect(format(sampleReport())).not.toContain("/project");
  });

  test("copes with two identical, faultless trees", () => {
    const diff = { rawLines: 0, minimizedLines: 0 };
    const empty = sampleReport({
      diff,
      changes: [],
      shifts: [],
      noise: [],
      findings: [],
      notes: [],
    });
    expect(format(empty).replace(/<script.*/s, "")).not.toMatch(/NaN|undefined|Infinity/);
  });
});
