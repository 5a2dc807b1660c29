import addr24Label from "../../../rules/addr24-label.ts";
import symbolicBranch from "../../../rules/symbolic-branch.ts";
import symbolicLong from "../../../rules/symbolic-long.ts";
import symbolicOperand from "../../../rules/symbolic-operand.ts";
import { Mark } from "../../compare/framing.ts";
import type { Edit } from "../../engine/edit.ts";
import { hasSafeFix } from "../../engine/findings.ts";
import { withoutCollisions } from "../../engine/fix/merge.ts";
import type { Snapshot } from "../../engine/fix/proof.ts";
import { applyProven } from "../../engine/fix/round.ts";
import { builtTree } from "../../engine/tree.ts";
import type { View } from "../../engine/view.ts";
import { Workspace } from "../../engine/workspace.ts";
import { Role } from "../../model/cpu.ts";
import { fieldsIn } from "../../model/lookup.ts";
import { Form, NONE, Part, type Program } from "../../model/program.ts";
import type { Sources } from "../../source/sources.ts";
import { type DraftLine, formerField } from "../draft/draft-line.ts";
import { Precedents, SMALLEST_POINTER } from "./precedents.ts";

const RULES = [symbolicLong, symbolicBranch, symbolicOperand, addr24Label];

/** By their offsets: the numbers that the port wrote, each with whether a label stood in its place before. */
export function newNumbers(
  program: Program,
  lines: readonly (DraftLine | undefined)[],
): Map<number, boolean> {
  const numbers = new Map<number, boolean>();
  const { count, offset, line, symbol } = program.fields;
  for (let field = 0; field < count; field++) {
    const { from, bytes } = lines[line[field]] ?? {};
    if (!bytes || symbol[field] !== NONE) continue;
    if (!from) {
      numbers.set(offset[field], false);
      continue;
    }
    const source = from.survey.program;
    const former = formerField({ from, bytes }, offset[field]);
    if (former !== NONE && source.fields.symbol[former] !== NONE)
      numbers.set(offset[field], source.fields.form[former] === Form.Label);
  }
  return numbers;
}

/** Writes those numbers as names: as the tree writes the same address elsewhere, and else as the rules would. */
export function nameNumbers(
  program: Program,
  sources: Sources,
  numbers: ReadonlyMap<number, boolean>,
  [parent, ...siblings]: readonly Program[],
): Snapshot {
  const tree = builtTree(program);
  if (numbers.size === 0) return { trees: [tree], sources };
  const fixes = new Map<number, { edits: readonly Edit[] }>();
  const precedents = new Precedents(program, parent);
  for (const offset of numbers.keys()) {
    const edit = fieldsIn(program, offset, offset + 1).flatMap(
      (field) => precedents.editFor(field) ?? [],
    );
    if (edit.length > 0) fixes.set(offset, { edits: edit });
  }

  const [model, ...witnesses] = [parent, ...siblings].map((each) =>
    builtTree({ ...each, spec: { ...each.spec, readOnly: true } }),
  );
  const workspace = Workspace.of([model, tree], sources, {
    versions: [parent.spec.name, program.spec.name],
    rules: RULES.map((rule) => ({ rule, severity: undefined, options: {} })),
    lead: program.spec.name,
    isLeadChosen: true,
    witnesses,
  });
  for (const finding of workspace.findings) {
    const { fix } = finding;
    if (typeof fix === "string" || fix.claim.does !== "name an address") continue;
    const { view, field } = fix.claim;
    const offset = view.framing.fields.offset[field];
    if (view.program !== program || !numbers.has(offset) || fixes.has(offset)) continue;
    if (hasSafeFix(finding) || numbers.get(offset) || isLikelyAddress(view, field))
      fixes.set(offset, {
        edits: fix.edits().filter((edit) => !("tree" in edit) || edit.tree === tree),
      });
  }
  return applyProven(
    { trees: [tree], sources },
    withoutCollisions([...fixes.values()]),
    workspace.permissions,
  );
}

/**
 * A fix would leave a number that only might be an address as its author wrote it. New code has no
 * author, so a name that the tree has for just that place is the better guess.
 */
function isLikelyAddress({ framing }: View, field: number): boolean {
  const { role, part, target, value, offset, width } = framing.fields;
  if (target[field] === NONE)
    return (
      role[field] <= Role.Memory &&
      !(framing.operandOf(field)?.isIndexed && value[field] < SMALLEST_POINTER)
    );
  if (
    role[field] === Role.Memory &&
    framing.operandOf(field)?.isRead === false &&
    framing.memory.isRegister(value[field])
  )
    return false;
  if (
    part[field] !== Part.Whole ||
    (value[field] >= SMALLEST_POINTER && framing.marks[target[field]] & Mark.Labelled)
  )
    return true;
  const neighbours = [-1, 1].map((side) => framing.fieldAt(offset[field] + side * width[field]));
  return (
    role[field] === Role.Data &&
    neighbours.some((each) => each >= 0 && framing.formOf(each) === Form.Label)
  );
}
