import { styleRule } from "../support/style-rule.ts";

export default styleRule({
  name: "strict/no-unnamed-block",
  summary: "Name every struct, union, enum and scope",
  description:
    "The members of an unnamed struct, union or enum land in the scope around it, where they may collide.",
  messages: { unnamed: "This {kind} has no name." },
  bad: [".enum", "    LEFT", ".endenum"],
  good: [".enum eSide", "    LEFT", ".endenum"],
  *check({ blocks }) {
    for (const { kind, opening } of blocks) {
      if (!["struct", "union", "enum", "scope"].includes(kind) || opening.operands.length > 0)
        continue;
      yield {
        at: opening.indentation.end,
        message: "unnamed",
        values: { kind },
        fix: "each use would have to change",
      };
    }
  },
});
