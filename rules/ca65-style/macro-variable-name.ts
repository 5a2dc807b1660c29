import { isInside, listedNames, type Line, type Word } from "./support/line.ts";
import { snakeCase } from "./support/naming.ts";
import { firstName } from "./support/outline.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "macro-variable-name",
  summary: "Name the parameters and variables of macros in snake_case",
  description:
    "That covers the parameters of `.macro` and `.define`, the names after `.local`, and whatever a macro " +
    "assigns with `.set`.",
  messages: { misnamed: "The macro {role} {name} should be in snake_case." },
  bad: [".macro load Value", "    lda #Value", ".endmacro"],
  good: [".macro load value", "    lda #value", ".endmacro"],
  *check({ lines }) {
    const reported = new Set<string>();
    for (const line of lines) {
      if (line.keyword === ".macro" || line.keyword === ".define") reported.clear();
      const role = line.keyword === ".local" || line.keyword === ".set" ? "variable" : "parameter";
      for (const { text, start } of declaredOn(line)) {
        if (snakeCase.pattern.test(text) || reported.has(text)) continue;
        reported.add(text);
        yield {
          at: start,
          message: "misnamed",
          values: { role, name: text },
          fix: "a local name is not renamed",
        };
      }
    }
  },
});

function declaredOn(line: Line): readonly Word[] {
  if (line.keyword === ".local") return listedNames(line);
  if (line.keyword === ".set") return isInside(line, "macro") ? line.operands.slice(0, 1) : [];
  const name = firstName(line);
  if (!name || (line.keyword !== ".macro" && line.keyword !== ".define")) return [];
  let rest = line.tokens.filter(({ start }) => start >= name.end);
  if (line.keyword === ".define") {
    rest =
      rest.at(0)?.text === "("
        ? rest.slice(
            0,
            Math.max(
              0,
              rest.findIndex(({ text }) => text === ")"),
            ),
          )
        : [];
  }
  return rest.filter(({ kind }) => kind === "name");
}
