import { formatLint, formatReport } from "../../../src/report/formats/index.ts";
import { findings, reportWithActiveText, sampleReport } from "../../support/report.ts";

const options = { color: false, width: 80, cwd: "/project" };

test("SARIF has a rule for each result, and places as relative URIs", () => {
  const report = sampleReport({
    findings: findings([
      {},
      { rule: "no-data-blob", severity: "warning", file: "é #1.s", fix: "none" },
    ]),
  });
  const { version, runs } = JSON.parse(formatLint(report, "sarif", options));
  const [{ tool, results }] = runs;
  expect(version).toBe("2.1.0");
  expect(tool.driver.rules[results[1].ruleIndex]).toEqual({
    id: "no-data-blob",
    shortDescription: { text: "Keep structured data as source" },
  });
  expect(results.map(({ level }) => level)).toEqual(["error", "warning"]);
  expect(results[1].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "v9/%C3%A9%20%231.s" },
    region: { startLine: 7, startColumn: 8 },
  });
});

test("a GitHub annotation stays one command, whatever its file and message hold", () => {
  const report = sampleReport({
    findings: findings([{ file: "a,b:c.s", message: "100%\n::error::x" }]),
  });
  expect(formatLint(report, "github", options)).toBe(
    "::error file=v9/a%2Cb%3Ac.s,line=7,col=8,title=symbolic-long::100%25%0A::error::x\n",
  );
});

describe("Markdown", () => {
  test("has the changes in the open and the scorecard as a table", () => {
    const markdown = formatReport(sampleReport(), "markdown", options);
    expect(markdown).toContain("### `Tempo_Set`: 2 bytes changed");
    expect(markdown).toContain("```diff\n \tpush\txhl\n-\tld\ta, 120\n+\tld\ta, 132\n \tret\n```");
    expect(markdown).toContain(
      "| Symbolic pointers | 6 | 10 | 640 of 1,028 pointers written as labels |",
    );
  });

  test("source text is either in code that it cannot close, or escaped", () => {
    const markdown = formatReport(reportWithActiveText(), "markdown", options);
    const prose = markdown.replace(/(?<![`\\])(`{4})[^]*?\1/g, "").replace(/\\./g, "");
    expect(markdown).toContain("<img");
    expect(prose).not.toMatch(/<img|<\/script|\*a\*|```/);
  });
});

test("HTML escapes source text, and has the changes in it without a script", () => {
  const html = formatReport(reportWithActiveText(), "html", options);
  expect(html).toContain("&lt;/script&gt;&lt;img src=x onerror=&quot;");
  expect(html).not.toContain("<img");
  expect(formatReport(sampleReport(), "html", options)).toMatch(/<mark><span class="number">132</);
});
