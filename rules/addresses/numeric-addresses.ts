import { fileOf } from "../../src/build/lookup.ts";
import { Form, NONE, Part } from "../../src/build/program.ts";
import { Role } from "../../src/cpu/cpu.ts";
import { Unit } from "../../src/align/framing.ts";
import type { Analysis } from "../../src/engine/analysis.ts";
import { replaceText, type Fix } from "../../src/engine/edit.ts";
import type { Problem, RuleContext } from "../../src/engine/rule.ts";
import { describeStanding, isAddress, Standing } from "../../src/engine/standing.ts";
import type { View } from "../../src/engine/view.ts";

export type NumericMessage = "numeric" | "possible" | "misframed";

export const NUMERIC_MESSAGES = {
  possible:
    "{value} may be an address; say which with `; diffmin: pointer` or `; diffmin: constant`",
  misframed: "{value} lies inside a statement, so the code here or there may be misframed",
};

/**
 * Reports each address that the source writes as a number, among the fields that `isOwn` selects,
 * with the fix that writes it as a name.
 */
export function reportNumericAddresses(
  context: RuleContext<NumericMessage>,
  isOwn: (view: View, field: number) => boolean,
): void {
  const { analysis } = context;
  for (const view of analysis.views) {
    const { fields } = view.program;
    const { target } = view.framing.fields;
    let addresses = 0;
    let reportedSpan = NONE;
    for (let field = 0; field < fields.count; field++) {
      if (!isOwn(view, field) || !view.framing.isLive(field)) continue;
      // A distance from the location counter is as blind as a raw displacement, except in `bvc *`.
      const isDistance =
        fields.role[field] === Role.Relative &&
        fields.symbol[field] === NONE &&
        (fields.form[field] === Form.Number || fields.spanEnd[field] - fields.spanStart[field] > 1);
      if (fields.form[field] !== Form.Number && !isDistance) {
        if (fields.form[field] === Form.Label) addresses++;
        continue;
      }
      const standing = analysis.standing(view, field);
      if (standing > Standing.Possible) continue;
      const isFixed =
        target[field] === NONE &&
        standing === Standing.ByRole &&
        fields.role[field] !== Role.Relative;
      if (isFixed && analysis.namer.ram.existing(view, field, fields.line[field]) === undefined)
        continue;
      // A macro may use one argument for several fields.
      if (fields.spanIsWhole[field] && fields.spanStart[field] === reportedSpan) continue;
      reportedSpan = fields.spanStart[field];
      const problem = problemFor(analysis, view, field, standing);
      addresses += problem.weight ?? 1;
      context.report(problem);
    }
    context.count(addresses);
  }
}

function problemFor(
  analysis: Analysis,
  view: View,
  field: number,
  standing: Standing,
): Problem<NumericMessage> {
  const { framing } = view;
  const target = framing.fields.target[field];
  const isMisframed =
    framing.fields.role[field] <= Role.Jump &&
    target !== NONE &&
    framing.units[target] === Unit.Inside &&
    standing === Standing.ByRole;
  const safe = isAddress(standing) && !isMisframed;
  return {
    ...siteOf(view, field),
    message: isMisframed ? "misframed" : safe ? "numeric" : "possible",
    values: () => ({ value: view.syntax.hex(framing.fields.value[field], 4) }),
    evidence: () => describeStanding(view, field, standing),
    fix: writeAsName(analysis, view, field, standing, safe),
    weight: standing === Standing.Possible ? 0 : 1,
  };
}

/** Where a field of the source is written. */
export function siteOf(
  { tree, program }: View,
  field: number,
): Pick<Problem, "tree" | "file" | "at"> {
  const { line, spanStart } = program.fields;
  const at = spanStart[field] === NONE ? program.lines.start[line[field]] : spanStart[field];
  return { tree, file: fileOf(program, line[field]), at };
}

export const IN_MACRO = "the value is written in a macro's body, or is only a part of an argument";

/** The fix that replaces a field's expression by the name of its target. */
export function writeAsName(
  analysis: Analysis,
  view: View,
  field: number,
  standing: Standing,
  safe: boolean,
): Fix | string {
  const { line, spanStart, spanEnd, spanIsWhole } = view.program.fields;
  if (spanStart[field] === NONE) return IN_MACRO;
  const wording = analysis.namer.address(view, field, line[field], standing);
  if (typeof wording === "string") return wording;
  return {
    safe,
    edits() {
      const { text, edits } = wording();
      const expression = spanIsWhole[field] ? text : withPart(view, field, text);
      return [
        replaceText(
          fileOf(view.program, line[field]),
          spanStart[field],
          spanEnd[field],
          expression,
        ),
        ...edits,
      ];
    },
  };
}

/** The expression for a field, given that for its whole address. */
export function withPart({ framing, syntax }: View, field: number, whole: string): string {
  const part = framing.fields.part[field];
  if (part === Part.Bank) return `^(${whole})`;
  return part === Part.Whole ? whole : syntax.half(part === Part.Low ? "low" : "high", whole);
}

/** Whether a field is a 24-bit pointer that a macro such as `addr24` emits. */
export function isAddr24({ program, syntax }: View, field: number): boolean {
  return (
    program.fields.role[field] === Role.Data &&
    program.fields.width[field] === 3 &&
    syntax.name === "gas"
  );
}
