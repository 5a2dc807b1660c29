import { formatLint, formatReport } from "../../../src/report/formats/index.ts";
import { LINK_SCRIPT } from "../../commands/small-trees.ts";
import { run } from "../../support/cli.ts";
import { findings, reportWithActiveText, sampleReport } from "../../support/report.ts";
import { scratch } from "../../support/scratch.ts";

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

describe("what GitHub accepts", () => {
  const runOf = (report) => JSON.parse(formatLint(report, "sarif", options)).runs[0];
  const prints = (some) =>
    runOf(sampleReport({ findings: findings(some) })).results.map(
      ({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash,
    );

  test("SARIF has at most 25,000 results, errors first, and counts the rest", () => {
    const many = [...Array(25_000).fill({ severity: "warning" }), {}, {}];
    const { results, invocations } = runOf(sampleReport({ findings: findings(many) }));
    expect(results).toHaveLength(25_000);
    expect(results.slice(0, 3).map(({ level }) => level)).toEqual(["error", "error", "warning"]);
    expect(invocations[0].toolExecutionNotifications[0].message.text).toMatch(
      /25,002 findings, 2 are left out \(0 errors\)/,
    );
  });

  test("equal lines have fingerprints of their own, which outlast edits around them", () => {
    const before = prints([{ line: 7 }, { line: 8 }]);
    const after = prints([{ line: 2, sourceLine: "\tjp 4" }, { line: 17 }, { line: 30 }]);
    expect(new Set(before).size).toBe(2);
    expect(after.slice(1)).toEqual(before);
  });

  test.each([
    ["utf8", "/* 音色 😀 */"],
    ["utf8", "/* café */"],
    ["latin1", "/* café */"],
  ] as const)("columns count characters, after %s text %s", async (encoding, remark) => {
    const line = `\t${remark} call 0xe00000`;
    const source = Buffer.from(`Start:\n${line}\n\tret\n`, encoding);
    const cwd = scratch({ "v1/main.s": source, "v1/rom.ld": LINK_SCRIPT });
    const lint = async (format) =>
      (await run(["lint", "--rule", "symbolic-branch", "--format", format], { cwd })).stdout;
    const column = line.indexOf("0x") + 1;
    expect(await lint("sarif")).toContain(`"startColumn":${column}}`);
    expect(await lint("github")).toContain(`,col=${column},`);
  });

  const [change] = sampleReport().changes;
  const withLines = (length, text) => ({
    ...change,
    new: { ...change.new, lines: Array.from({ length }, (_, line) => ({ line, text })) },
  });
  test.each([
    ["changes", { changes: Array(3000).fill(change) }, /of 3,000 changes left out/],
    ["lines", { changes: [withLines(20_000, "\tnop"), change] }, /more lines left out/],
    ["characters", { changes: [withLines(1, "1, ".repeat(30_000))] }, /characters left out/],
    ["shifts", { shifts: Array(5000).fill(sampleReport().shifts[0]) }, /more rows left out/],
    ["notes", { notes: Array(9000).fill("A note.") }, /more left out/],
  ])("Markdown with too many %s fits a comment, and says what it lacks", (_, part, remark) => {
    const markdown = formatReport(sampleReport(part), "markdown", options);
    expect(markdown.length).toBeLessThanOrEqual(65_536);
    expect(markdown).toMatch(remark);
    expect(markdown).toContain("| Symbolic pointers |");
    expect(markdown.match(/^```/gm).length % 2).toBe(0);
  });
});
