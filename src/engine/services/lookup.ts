import { fileOf, lineAt, lineText } from "../../model/lookup.ts";
import { pathInTree } from "../../textdiff/file-pairing.ts";
import { isReadAsData } from "../code-or-data.ts";
import { enclosingName } from "../naming/names.ts";
import { siteOf } from "../naming/numeric-addresses.ts";
import type { Problem } from "../rule.ts";
import { labelSite } from "../sharing/labels.ts";
import { kindAt, siteAt } from "../structure/carving.ts";
import type { View } from "../view.ts";

function siteOfLine({ tree, program }: View, line: number): Pick<Problem, "tree" | "file" | "at"> {
  return { tree, file: fileOf(program, line), at: program.lines.start[line] };
}

/** From a built version's bytes, fields and symbols to its text. A site is where a problem stands. */
export const lookup = {
  lineAt,
  kindAt,
  lineText,
  fileOf,
  pathInTree,
  enclosingName,
  isReadAsData,
  siteOfLine,
  siteOfByte: siteAt,
  siteOfField: siteOf,
  siteOfLabel: labelSite,
};
