import picomatch from "picomatch";
import * as z from "zod";
import {
  defineRule,
  type Edit,
  Kind,
  lookup,
  NONE,
  RESTATES,
  Unit,
  type View,
} from "../src/rule-api.ts";
import { project, sources } from "./examples.ts";

export default defineRule({
  id: "no-data-blob",
  summary: "Write data that has a known structure as source",
  description:
    "An `.incbin` that holds pointers, or whose twin in another version is source, hides structure that " +
    "is known. The fix writes the pointers as labels and the rest as the other version frames it. Bitmaps " +
    "and other data without structure stay as they are, and so do the files that `allow` matches.",
  needs: "alignment",
  sparesCompiled: true,
  severity: "error",
  criterion: "no-data-blobs",
  options: z.strictObject({
    allow: z
      .array(z.string())
      .default([])
      .describe("Globs, from the tree's folder, of binary files that may stay"),
  }),
  messages: {
    pointers: "{path} holds {count} pointers",
    twin: "another version has the data of {path} as source",
  },
  example: {
    cpu: "tlcs900",
    bad: {
      ...project({
        v1: ["Keys:", '.incbin "keys.bin"', "Beep:", "ret"],
        v2: ["Keys:", ".long Beep", "Beep:", "ret"],
      }),
      "v1/keys.bin": Uint8Array.of(0x04, 0x00, 0xe0, 0x00),
    },
    good: sources({ v1: ["Keys:", ".long Beep", "Beep:", "ret"] }),
  },
  check(context, { allow }) {
    const { analysis, carving } = context;
    const isAllowed = allow.length > 0 ? picomatch(allow, { dot: true }) : (): boolean => false;
    for (const view of analysis.views) {
      const { program, framing } = view;
      context.count(dataBytesOf(view));
      if (program.blobs.size === 0) continue;
      const fieldsByLine = new Map<number, number[]>();
      for (const field of carving.hiddenFields(view)) {
        const line = lookup.lineAt(program, framing.fields.offset[field]);
        const fields = fieldsByLine.get(line);
        if (fields) fields.push(field);
        else fieldsByLine.set(line, [field]);
      }

      for (const [line, blob] of program.blobs) {
        const path = lookup.pathInTree(view.tree.spec.root, blob.path);
        const [start, size] = [program.lines.offset[line], program.lines.size[line]];
        if (
          start === NONE ||
          size === 0 ||
          lookup.kindAt(view, start) !== Kind.Blob ||
          isAllowed(path)
        )
          continue;
        const pointerFields = new Set<number>();
        const pointers = (fieldsByLine.get(line) ?? []).flatMap((field) => {
          const wording = carving.wordingOf(view, field);
          if (
            wording === undefined ||
            (typeof wording === "string" && framing.fields.target[field] === NONE)
          )
            return [];
          pointerFields.add(field);
          return [carving.pointer(view, field, wording)];
        });
        const data = carving.likeSibling(view, start, start + size, pointerFields);
        if (pointers.length + data.length === 0) continue;

        const possible = pointers.filter((each) => typeof each !== "string");
        const refusal =
          possible.length + data.length === 0
            ? pointers.find((each) => typeof each === "string")
            : undefined;
        const hasCode = framing.units.subarray(start, start + size).includes(Unit.Decoded);
        const edits = (): Edit[] => [
          ...possible.flatMap((make) => make()),
          ...data,
          ...(hasCode ? [] : carving.filesIn(view, line)),
        ];
        const isGenerated =
          analysis.permissions.whyNotWritable(blob.path) !== undefined &&
          path.split("/").includes("generated");
        context.report({
          message: pointers.length > 0 ? "pointers" : "twin",
          values: () => ({ path: blob.written, count: pointers.length }),
          weight: size,
          fix: isGenerated
            ? "the binary file is generated, so its own source has to change"
            : (refusal ?? { claim: RESTATES, edits }),
          ...lookup.siteOfByte(view, start),
        });
      }
    }
  },
});

function dataBytesOf({ program: { statements } }: View): number {
  let bytes = 0;
  for (let row = 0; row < statements.count; row++) {
    const kind = statements.kind[row];
    if (kind === Kind.Bytes || kind === Kind.Words || kind === Kind.String || kind === Kind.Blob)
      bytes += statements.size[row];
  }
  return bytes;
}
