import { basename, dirname, join } from "node:path";
import { fromDisplay } from "../../src/rule-api.ts";
import { hasHeaderName, HEADER_EXTENSIONS, moduleName } from "./support/headers.ts";
import { isInside, listedNames, type Word } from "./support/line.ts";
import { outlineAlone, type Outline, type TreeOutline } from "./support/outline.ts";
import { styleRule } from "./support/style-rule.ts";

const module = [".export mute", "", "; silence every voice.", ".proc mute", "    rts", ".endproc"];
const header = (...imports: string[]): string[] => [
  ".ifndef _MAIN_",
  "    _MAIN_ = 1",
  "    .scope Main",
  ...imports,
  "    .endscope",
  ".endif",
];

export default styleRule({
  name: "module-header",
  summary: "Give each module a header that imports its exports",
  description:
    "Other modules then include one file instead of repeating its `.import` lines. The header has the " +
    "module's name and ends in .inc or .h; it lies beside the module or in an include folder. What is " +
    "exported with `.exportzp` is imported with `.importzp`.",
  messages: {
    headerless: "This module has exports, but no header {header}.",
    unlisted: "{header} should import {name} with {directive}.",
  },
  bad: { "main.s": module, "main.inc": header() },
  good: { "main.inc": header("        .import mute") },
  *check(outline) {
    const exported = declarations(outline, /^\.export(?:zp)?$/);
    if (exported.length === 0 || hasHeaderName(outline)) return;
    const { project } = outline;
    const isModule = project.tree.spec.entries.some(
      (path) => project.sources.canonical(path) === outline.file.path,
    );
    const found = findHeader(outline, project);
    const fix = "the header's layout and comments are the author's";
    if (!found) {
      const values = { header: fromDisplay(`${moduleName(outline)}.inc`) };
      if (isModule || !project.tree.program)
        yield { at: exported[0].name.start, message: "headerless", values, fix };
      return;
    }

    const imported = declarations(found, /^\.(?:(?:force)?import|global)(?:zp)?$/);
    for (const { name, isZeroPage } of exported) {
      if (imported.some((each) => each.name.text === name.text && (each.isZeroPage || !isZeroPage)))
        continue;
      const values = {
        header: fromDisplay(basename(found.file.path)),
        name: name.text,
        directive: isZeroPage ? ".importzp" : ".import",
      };
      yield { at: name.start, message: "unlisted", values, fix };
    }
  },
});

function declarations(
  { lines }: Outline,
  directive: RegExp,
): { name: Word; isZeroPage: boolean }[] {
  return lines
    .filter((line) => directive.test(line.keyword) && !isInside(line, "macro"))
    .flatMap((line) =>
      listedNames(line).map((name) => {
        const operand = line.operands.find(({ start }) => start === name.start)?.text ?? "";
        return {
          name,
          isZeroPage: line.keyword.endsWith("zp") || /:\s*(?:zp|zeropage|direct)\b/i.test(operand),
        };
      }),
    );
}

/** Of several with the module's name, the one whose folder is named like the module's. */
function findHeader(module: Outline, project: TreeOutline): Outline | undefined {
  const { sources, tree, files } = project;
  const own = dirname(module.file.path);
  const known = files.filter(
    (each) => hasHeaderName(each) && moduleName(each) === moduleName(module),
  );
  const twin = known.find(({ file }) => basename(dirname(file.path)) === basename(own));
  if (twin) return twin;
  const folders = [
    own,
    ...tree.spec.includeDirs.flatMap((folder) => [join(folder, basename(own)), folder]),
  ];
  const paths = folders.flatMap((folder) =>
    HEADER_EXTENSIONS.map((extension) => join(folder, moduleName(module) + extension)),
  );
  const file = paths.map((path) => sources.text(path)).find(Boolean);
  return file ? outlineAlone(project, file) : known.at(0);
}
