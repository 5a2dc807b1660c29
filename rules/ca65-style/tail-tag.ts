import type { Span } from "../../src/rule-api.ts";
import { afterLine, type Line } from "./support/line.ts";
import { proceduresOf } from "./support/procedures.ts";
import { point, rewrite, styleRule } from "./support/style-rule.ts";
import { tagsOf, TAIL_TAGS, type Tag } from "./support/tags.ts";

export default styleRule({
  name: "tail-tag",
  summary: "Tag each procedure that does not end in a return",
  description:
    "A procedure that jumps away, branches away or runs into the next is easily broken by an edit. Its last " +
    "line says so: `; [tail_jump]`, `; [tail_branch]` or `; [fall_through]`, on a line to itself. One that " +
    "returns has no tag. Where a macro or a condition decides the ending, any tag or none is accepted.",
  messages: {
    missing: "This procedure should end with the tag [{wanted}].",
    wrong: "The tag [{name}] should be [{wanted}].",
    needless: "This procedure returns, so it should not have the tag [{name}].",
    shared: "The tag [{name}] should have a line to itself.",
  },
  bad: [".proc forever", "    jmp forever", ".endproc"],
  good: [".proc forever", "    jmp forever", "    ; [tail_jump]", ".endproc"],
  *check(outline) {
    const { file } = outline;
    for (const { closing, ending, tail } of proceduresOf(outline)) {
      const [found] = [...tail, closing].flatMap(tailTagsOf);
      const indentation = tail.find(
        ({ kind, labels }) => kind === "instruction" && labels.length === 0,
      )?.indentation.text;
      const addition = (name: string): [Span, string] => [
        point(closing.start),
        `${indentation ?? `${closing.indentation.text}    `}; [${name}]\n`,
      ];
      if (!found) {
        if (ending === undefined || ending === "return") continue;
        const fix = rewrite(file, addition(ending));
        yield { at: closing.indentation.end, message: "missing", values: { wanted: ending }, fix };
        continue;
      }

      const { tag, line } = found;
      const common = { at: tag.start, values: { name: tag.text, wanted: ending ?? "" } };
      if (ending === "return") {
        yield { ...common, message: "needless", fix: rewrite(file, [removal(line, tag), ""]) };
      } else if (ending !== undefined && tag.name !== ending) {
        yield { ...common, message: "wrong", fix: rewrite(file, [tag, `[${ending}]`]) };
      } else if (line.kind !== "comment") {
        yield {
          ...common,
          message: "shared",
          fix: rewrite(file, [removal(line, tag), ""], addition(tag.name)),
        };
      }
    }
  },
});

/** A tag that prose merely mentions, further into a comment line, is none. */
function tailTagsOf(line: Line): { tag: Tag; line: Line }[] {
  const opensComment = ({ start }: Tag): boolean =>
    /^[\s;]*$/.test(line.text.slice(0, start - line.start));
  return tagsOf(line)
    .filter(
      (tag) =>
        TAIL_TAGS.some((name) => name === tag.name) &&
        (line.kind !== "comment" || opensComment(tag)),
    )
    .map((tag) => ({ tag, line }));
}

/** The tag, with its comment and its line where nothing else is in them. */
function removal(line: Line, tag: Tag): Span {
  const before = line.text.slice(0, tag.start - line.start);
  const after = line.text.slice(tag.end - line.start);
  const commentStart = (line.comment?.start ?? line.end) - line.start;
  if (/[^\s;]/.test(before.slice(commentStart) + after)) {
    return { start: line.start + before.replace(/[ \t]+$/, "").length, end: tag.end };
  }
  if (line.kind === "comment") return { start: line.start, end: afterLine(line) };
  return {
    start: line.start + before.slice(0, commentStart).replace(/[ \t]+$/, "").length,
    end: line.end,
  };
}
