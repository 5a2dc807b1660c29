import { isInside, type Line } from "./support/line.ts";
import { styleRule } from "./support/style-rule.ts";

const record = [".struct sPoint", "    bPosX .byte", ".endstruct"];

export default styleRule({
  name: "struct-for-arrays",
  summary: "Use structs and unions only for arrays",
  description:
    "A single record is clearer as plain variables, which need no offsets. This finds room that is reserved " +
    "for exactly one, with `.tag` or with `.res .sizeof(...)`, under a label of its own.",
  messages: { single: "This reserves a single {name}, and structs are meant for arrays." },
  bad: [...record, "aPlayer: .tag sPoint"],
  good: [...record, "aPlayers: .res 2 * .sizeof(sPoint)"],
  *check({ lines, project }) {
    const statements = lines.filter((line) => line.kind !== "blank" && line.kind !== "comment");
    const recordOf = (line: Line | undefined): string | undefined => {
      const operand = line?.operands.at(0)?.text ?? "";
      if (line?.keyword === ".tag") return operand;
      const name =
        line?.keyword === ".res"
          ? /^\.sizeof\s*\(\s*(?:\w*::)*(\w+)\s*\)$/i.exec(operand)?.[1]
          : undefined;
      return name !== undefined && project.records.has(name) ? name : undefined;
    };
    for (const [index, line] of statements.entries()) {
      const name = recordOf(line);
      if (name === undefined || isInside(line, "struct", "union", "repeat", "macro")) continue;
      const next = statements.at(index + 1);
      const continues = line.labels.length === 0 && recordOf(statements[index - 1]) === name;
      if (continues || (next?.labels.length === 0 && recordOf(next) === name)) continue;
      yield {
        at: line.word?.start ?? line.start,
        message: "single",
        values: { name },
        fix: "each use would have to change",
      };
    }
  },
});
