import { Chalk, type ChalkInstance } from "chalk";
import { explain, type RuleExplanation } from "../../commands/explain.ts";
import { defineCommand, ExitStatus } from "../command.ts";

const NEEDS = {
  text: "only the source text",
  build: "a build",
  alignment: "a build and an alignment",
};
const SEVERITIES = { error: "an error where it has a safe fix", warning: "a warning", off: "off" };

function wrap(text: string, width: number, indent = ""): string {
  const line = new RegExp(`(\\S.{0,${Math.max(20, width - indent.length - 2)}}|\\S+)(?: +|$)`, "g");
  return text
    .trim()
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s+/g, " ").replace(line, `${indent}$1\n`))
    .join("\n");
}

function listing(rules: readonly RuleExplanation[], paint: ChalkInstance): string {
  const width = Math.max(...rules.map(({ id }) => id.length));
  const row = ({ id, severity, summary }: RuleExplanation): string =>
    `${paint.bold(id.padEnd(width))}  ${paint.dim(severity.padEnd(7))}  ${summary}\n`;
  return rules.map(row).join("");
}

function page(rule: RuleExplanation, paint: ChalkInstance, width: number): string {
  const files = (title: string, contents: Readonly<Record<string, string>>): string[] => [
    `${title}\n`,
    ...Object.entries(contents).map(
      ([path, text]) => `  ${paint.dim(path)}\n${text.trimEnd().replace(/^(?=.)/gm, "\t")}\n`,
    ),
  ];
  const options = rule.options.map((option) => {
    const initial = option.default === undefined ? "" : `, by default ${option.default}`;
    return `  ${paint.bold(option.name)}: ${option.type}${initial}\n${wrap(option.description, width, "    ")}`;
  });
  return [
    `${paint.bold(rule.id)}: ${rule.summary}\n`,
    wrap(rule.description, width),
    wrap(`By default it is ${SEVERITIES[rule.severity]}. It needs ${NEEDS[rule.needs]}.`, width),
    ...(options.length > 0 ? [`${paint.bold("Options")}\n${options.join("")}`] : []),
    files(paint.red.bold("Bad"), rule.example.bad).join(""),
    files(paint.green.bold("Good"), rule.example.good).join(""),
  ].join("\n");
}

export const explainCommand = defineCommand({
  command: "explain [rule]",
  describe: "Describe a rule, or list the rules",
  builder: (yargs) =>
    yargs
      .positional("rule", { type: "string", describe: "A rule's id, or a pattern" })
      .example("$0 explain symbolic-long", "What it finds and why, with an example")
      .example("$0 explain 'ca65-style/*'", "List a pack of rules"),

  run(argv, terminal) {
    const rules = explain(argv.rule);
    const paint = new Chalk({ level: terminal.color ? 1 : 0 });
    const isOne = rules.length === 1 && argv.rule !== undefined;
    terminal.out(
      isOne ? page(rules[0], paint, Math.min(terminal.width, 100)) : listing(rules, paint),
    );
    return ExitStatus.Done;
  },
});
