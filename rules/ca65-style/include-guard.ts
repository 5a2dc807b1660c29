import { RESTYLES, type Span } from "../../src/rule-api.ts";
import { guardOf, hasHeaderName, isHeader, moduleName } from "./support/headers.ts";
import { indentOptions, isPositional } from "./support/indentation.ts";
import { hasStatement } from "./support/line.ts";
import { upperCase } from "./support/naming.ts";
import { point, rewriteAll, styleRule } from "./support/style-rule.ts";

const main = ['.include "sound.inc"', ".byte VOICES"];

export default styleRule({
  name: "include-guard",
  summary: "Wrap each header in an include guard",
  description:
    "A header may then be included by other headers without defining its names twice. A header is a file " +
    "that ends in .inc or .h and emits no code or data. The fix adds `.ifndef _NAME_`, `_NAME_ = 1` and " +
    "`.endif`, and indents what lies between them.",
  options: indentOptions,
  messages: {
    unguarded: "This header has no include guard.",
    outside: "This statement is outside the include guard.",
    undefined: "This include guard never defines the name that it tests.",
  },
  bad: { "main.s": main, "sound.inc": ["VOICES = 4"] },
  good: { "sound.inc": [".ifndef _SOUND_", "    _SOUND_ = 1", "", "    VOICES = 4", "", ".endif"] },
  *check(outline) {
    if (!isHeader(outline)) return;
    const guard = guardOf(outline);
    if (guard?.definition) {
      const fix = "it may be meant to run at each inclusion";
      for (const { indentation } of guard.outside.slice(0, 1))
        yield { at: indentation.end, message: "outside", fix };
      return;
    }
    if (guard) {
      yield {
        at: guard.block.opening.indentation.end,
        message: "undefined",
        fix: "the name may be meant to come from elsewhere",
      };
      return;
    }

    const { file, lines, project, options } = outline;
    const name = `_${upperCase.convert(moduleName(outline)).replace(/^[@_]+/, "")}_`;
    // The comment right above the first statement belongs to it.
    let first = lines.findIndex(hasStatement);
    while (lines[first - 1]?.kind === "comment") first--;
    const body = lines.slice(first, lines.findLastIndex(({ kind }) => kind !== "blank") + 1);
    const step = " ".repeat(options.width);
    const last = body[body.length - 1];
    const edits = body
      .filter((line) => line.kind !== "blank")
      .map((line): [Span, string] => [
        point(line.start),
        line === body[0] ? `.ifndef ${name}\n${step}${name} = 1\n\n${step}` : step,
      ]);
    const namesakes = project.files.filter(
      (each) => hasHeaderName(each) && moduleName(each) === moduleName(outline),
    );
    const fix =
      project.names.has(name) || namesakes.length > 1
        ? `the name ${name} is not free`
        : body.some((line) => line.kind === "unread" || isPositional(line, project))
          ? "it has lines that cannot be indented"
          : {
              ...rewriteAll(file, [...edits, [point(last.end), "\n\n.endif"]]),
              claim: RESTYLES,
            };
    yield { at: lines.find(hasStatement)?.indentation.end ?? 0, message: "unguarded", fix };
  },
});
