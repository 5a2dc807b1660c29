/** How the grounds for a label are told to the user. */

import { Verdict } from "../compare/verdict/judge.ts";
import { Role } from "../model/cpu.ts";
import { NONE } from "../model/program.ts";
import { Evidence } from "./evidence.ts";
import type { View } from "./view.ts";

const IDIOMS = {
  assumed: "it stands among pointers into data that was rewritten",
  counted: "it counts as other values do that moved with their targets",
  end: "it stays at the end of its object where another version has more behind that",
  far: "its bank is given as in other places, where bank and address moved with their targets",
};

/** The grounds for a field's evidence, as a sentence for the user. */
export function describeEvidence(
  view: View,
  field: number,
  evidence: Evidence,
): string | undefined {
  const hex = (value: number): string => view.syntax.hex(value, 4);
  const value = view.framing.fields.value[field];
  const twins = view.agreeingTwins(field);
  switch (evidence) {
    case Evidence.Declared:
      return "a comment declares it a pointer";
    case Evidence.Witnessed: {
      const moved = twins.find(({ sibling, twin }) => sibling.framing.fields.value[twin] !== value);
      if (!moved) return "it moves with its target in another version";
      const other = moved.sibling.framing.fields.value[moved.twin];
      return `${hex(view.isLead ? other : value)} became ${hex(view.isLead ? value : other)}, as did its target`;
    }
    case Evidence.ByRole:
      return "the instruction uses it as an address";
    case Evidence.ByIdiom:
      return IDIOMS[view.framing.idioms.get(field)?.is ?? "counted"];
    case Evidence.Inherited:
      return "another version writes this same field as a name";
    case Evidence.InTable:
      return "it stands in a table of pointers, and a label, an instruction or a string starts at its target";
    case Evidence.Possible:
      if (view.framing.fields.role[field] !== Role.Memory)
        return "no version shows it moving with its target, so it may be a constant";
      return view.framing.fields.target[field] === NONE
        ? "the equate merely has this value, and scratch memory has many names"
        : "a register, a window or copied code may share this address";
    case Evidence.Constant:
      return view.verdict(field) === Verdict.Constant
        ? `it stays ${hex(value)} in another version, where the place at that address has moved`
        : "a comment declares it a constant";
    case Evidence.Number:
      return undefined;
  }
}

/** The same in a few words, by which the summary of a fix counts its edits. */
export function groundsOfEvidence(view: View, field: number, evidence: Evidence): string {
  switch (evidence) {
    case Evidence.Declared:
      return "a comment that declares a pointer";
    case Evidence.Witnessed:
      if (!view.links.some(({ verdicts }) => verdicts.isAssumed(field)))
        return "a value that moved with its target";
      return view.framing.fields.target[field] === NONE
        ? "a run of RAM that is assumed to have moved"
        : "a table's entry that is assumed to follow its rewritten target";
    case Evidence.ByRole:
      return "an operand that is an address by its role";
    case Evidence.ByIdiom:
      return "an idiom whose other cases moved with their targets";
    case Evidence.Inherited:
      return "a sibling's name in the same field";
    case Evidence.InTable:
      return "a table of pointers";
    default:
      return view.framing.fields.target[field] === NONE
        ? "a variable's equate with that value"
        : "a guess";
  }
}
