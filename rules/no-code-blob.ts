import {
  defineRule,
  Kind,
  lookup,
  Mark,
  NO_OPTIONS,
  NONE,
  RESTATES,
  type RuleContext,
  Unit,
  type View,
} from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

const MESSAGES = {
  blob: "{size} bytes of code are kept in a binary file",
  bytes: "{size} bytes of code are written as data, or framed as other instructions",
  files: "this binary file stands for source that another version includes: {files}",
};

type Context = RuleContext<keyof typeof MESSAGES>;

export default defineRule({
  id: "no-code-blob",
  summary: "Write code as instructions",
  description:
    "Code in `.incbin` or `.byte`, or cut into the wrong instructions, hides its addresses and its " +
    "changes. Bytes count as code only on evidence: control flow reaches them, another version has " +
    "instructions there, or their operands differ between versions just as the moved targets predict. " +
    "The fix decodes them, with labels, and turns a blob that stands for whole included files into those " +
    "files. A binary file that is no longer used is named, not deleted.",
  needs: "alignment",
  sparesCompiled: true,
  severity: "error",
  criterion: "no-code-blobs",
  options: NO_OPTIONS,
  messages: MESSAGES,
  example: {
    cpu: "tlcs900",
    bad: project({ v1: ["Start:", "call Bump", "ret", "Bump:", ".byte 0xd8, 0x61, 0x0e"] }),
    good: sources({ v1: ["Start:", "call Bump", "ret", "Bump:", "inc 1, wa", "ret"] }),
  },
  check(context) {
    for (const view of context.analysis.views) {
      const { count, kind, size } = view.program.statements;
      let bytes = 0;
      for (let row = 0; row < count; row++) if (kind[row] === Kind.Instruction) bytes += size[row];
      context.count(bytes);
      reportDecoded(context, view);
      reportFiles(context, view);
    }
  },
});

/** One finding for each stretch of decoded instructions under one label, if the dialect can spell any of them. */
function reportDecoded(context: Context, view: View): void {
  const { carving } = context;
  const { framing } = view;
  const { units, marks } = framing;
  const mayBeOpaque = view.program.dumpBytes > 0;
  const isInSource = (offset: number): boolean =>
    units[offset] === Unit.Decoded &&
    !isListed(view, offset) &&
    !(mayBeOpaque && lookup.kindAt(view, offset) === Kind.Opaque);
  for (let start = units.indexOf(Unit.Decoded); start >= 0;) {
    let end = framing.unitEnd(start);
    if (
      isInSource(start) &&
      framing.decode(start)?.print(view.syntax) &&
      lookup.lineAt(view.program, start) !== NONE
    ) {
      while (!(marks[end] & Mark.Labelled) && isInSource(end)) end = framing.unitEnd(end);
      const [from, to] = [start, end];
      context.count(to - from);
      context.report({
        message: lookup.kindAt(view, from) === Kind.Blob ? "blob" : "bytes",
        values: () => ({ size: to - from }),
        weight: to - from,
        fix: carving.whyNot(view, from, to) ?? {
          claim: { does: "decode", view, start: from, end: to },
          edits: () => carving.decode(view, from, to),
        },
        ...lookup.siteOfByte(view, from),
      });
    }
    start = units.indexOf(Unit.Decoded, end);
  }
}

/** Whether the source has this very instruction, which was doubted and then found again. */
function isListed({ program, framing }: View, offset: number): boolean {
  const line = lookup.lineAt(program, offset);
  const { kind, offset: starts, size } = program.lines;
  return (
    kind[line] === Kind.Instruction &&
    starts[line] === offset &&
    offset + size[line] === framing.unitEnd(offset)
  );
}

function reportFiles(context: Context, view: View): void {
  const { offset, size } = view.program.lines;
  for (const line of view.program.blobs.keys()) {
    if (
      !view.framing.units.subarray(offset[line], offset[line] + size[line]).includes(Unit.Decoded)
    )
      continue;
    const extracts = context.carving.filesIn(view, line);
    if (extracts.length === 0) continue;
    context.report({
      message: "files",
      values: () => ({ files: extracts.map(({ written }) => written).join(", ") }),
      weight: 0,
      fix: { claim: RESTATES, edits: () => extracts },
      ...lookup.siteOfByte(view, offset[line]),
    });
  }
}
