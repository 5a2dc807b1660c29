import { explain, type RuleExplanation } from "../src/commands/explain.ts";

const NEEDS = { text: "text", build: "a build", alignment: "an alignment" };

const INTRODUCTION = `# Rules

<!-- Written by \`npm run generate\` from the rules' own data. Edit the rule, not this page. -->

\`diffmin explain RULE\` prints the same in a terminal, and [configuration](configuration.md#rules) tells how to set a rule's severity and options. A default of "error" holds for findings with a safe fix; the rule's other findings are warnings.

In the examples each top folder is a tree, and the last is the lead. "Good" shows the files that change.
`;

const cell = (text: string): string => text.replaceAll("|", "\\|");
const table = (rows: string[][]): string =>
  [rows[0], rows[0].map(() => "---"), ...rows.slice(1)]
    .map((row) => `| ${row.map(cell).join(" | ")} |`)
    .join("\n");

function listing(files: Readonly<Record<string, string>>): string {
  const parts = Object.entries(files).map(
    ([path, text]) => `==> ${path} <==\n${text.replace(/\r?\n$/, "")}`,
  );
  return ["```text", parts.join("\n\n"), "```"].join("\n");
}

function section({
  id,
  summary,
  description,
  needs,
  severity,
  options,
  example,
}: RuleExplanation): string {
  const optionRows = options.map((option) => [
    `\`${option.name}\``,
    option.type,
    option.default === undefined ? "" : `\`${option.default}\``,
    option.description,
  ]);
  return [
    `## ${id}`,
    `${summary.replace(/\.?$/, ".")} Default: ${severity}. Needs ${NEEDS[needs]}.`,
    description.trim().replace(/^ +/gm, ""),
    ...(options.length > 0
      ? [table([["Option", "Type", "Default", "Meaning"], ...optionRows])]
      : []),
    "Bad:",
    listing(example.bad),
    "Good:",
    listing(example.good),
  ].join("\n\n");
}

export function ruleReference(): string {
  const rules = explain();
  const rows = rules.map(({ id, severity, summary }) => [
    `[${id}](#${id.replaceAll("/", "")})`,
    severity,
    summary,
  ]);
  return `${[INTRODUCTION, table([["Rule", "Default", "Summary"], ...rows]), ...rules.map(section)].join("\n\n")}\n`;
}
