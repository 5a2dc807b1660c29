import { guardOf, isHeader, moduleName } from "./support/headers.ts";
import { isInside, type Block } from "./support/line.ts";
import { pascalCase, rename } from "./support/naming.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "header-scope",
  summary: "Put a header's imports and constants in a scope named after its module",
  description:
    "Their uses then say where they come from, as in `Sound::VOICES`, and two modules may use one name. " +
    "Macros and the include guard stay outside, as scopes do not apply to them. Underscores and case do " +
    "not count when the names are compared.",
  messages: {
    outside: "This belongs in the scope {scope}.",
    foreign: "The scope {name} should be named after its module: {scope}.",
  },
  bad: { "main.s": ['.include "sound.inc"', ".byte VOICES"], "sound.inc": ["VOICES = 4"] },
  good: {
    "main.s": ['.include "sound.inc"', ".byte Sound::VOICES"],
    "sound.inc": [".scope Sound", "    VOICES = 4", ".endscope"],
  },
  *check(outline) {
    if (!isHeader(outline)) return;
    const scope = pascalCase.convert(moduleName(outline));
    const guard = guardOf(outline)?.definition;
    const reported = new Set<Block>();
    for (const line of outline.lines) {
      const isContent =
        /^(?:\.(?:(?:force)?import|global)(?:zp)?|:?=|\.enum|\.struct|\.union)$/.test(line.keyword);
      if (!isContent || line === guard || isInside(line, "macro", "struct", "union")) continue;
      const block = line.blocks.find(
        ({ kind, opening }) => kind === "scope" && opening.file === outline.file,
      );
      const fix = "each use would have to change";
      if (!block?.name) {
        yield { at: line.indentation.end, message: "outside", values: { scope }, fix };
      } else if (
        block.name.text.replaceAll("_", "").toLowerCase() !== scope.toLowerCase() &&
        !reported.has(block)
      ) {
        reported.add(block);
        const { start, text } = block.name;
        yield {
          at: start,
          message: "foreign",
          values: { name: text, scope },
          fix: rename(outline.project, text, scope),
        };
      }
    }
  },
});
