import { Verdict } from "../../compare/verdict/judge.ts";
import type { Claim } from "../gate/claim.ts";
import { fileOf } from "../../model/lookup.ts";
import { Form, NONE, Part } from "../../model/program.ts";
import { Role } from "../../model/cpu.ts";
import { Unit } from "../../compare/framing.ts";
import type { Analysis } from "../analysis.ts";
import { replaceText, type Edit, type Fix } from "../edit.ts";
import type { Problem, RuleContext } from "../rule.ts";
import { isAddress, Evidence } from "../evidence.ts";
import { describeEvidence } from "../evidence-words.ts";
import type { Tree } from "../tree.ts";
import type { SourceFile } from "../../source/source-file.ts";
import type { View } from "../view.ts";

export type NumericMessage = "numeric" | "possible" | "misframed" | "overrun";

export const NUMERIC_MESSAGES = {
  possible:
    "{value} may be an address; say which with `; diffmin: pointer` or `; diffmin: constant`",
  misframed: "{value} lies inside a statement, so the code here or there may be misframed",
  overrun: "{value} is counted from a label whose own object ends before it",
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
      if (fields.form[field] !== Form.Number && !isDistance && !overruns(view, field)) {
        if (fields.form[field] === Form.Label) addresses++;
        continue;
      }
      const grounds = analysis.evidenceFor(view, field);
      if (grounds > Evidence.Possible) continue;
      const isFixed =
        target[field] === NONE &&
        grounds > Evidence.Witnessed &&
        fields.role[field] !== Role.Relative;
      if (isFixed && analysis.namer.ram.existing(view, field, fields.line[field]) === undefined)
        continue;
      // A macro may use one argument for several fields.
      if (fields.spanIsWhole[field] && fields.spanStart[field] === reportedSpan) continue;
      reportedSpan = fields.spanStart[field];
      addresses++;
      context.report(new NumericAddress(analysis, view, field, grounds));
    }
    context.count(addresses);
  }
}

/** Whether `Label + n` counts into another object, and so has another distance in some version. */
function overruns(view: View, field: number): boolean {
  const { framing } = view;
  const symbol = framing.symbolOf(field);
  const target = framing.fields.target[field];
  if (framing.formOf(field) !== Form.Label || symbol === NONE || target === NONE) return false;
  const start = framing.labels.offsets[symbol];
  if (start === NONE || target <= start || framing.idioms.has(field)) return false;
  const owner = framing.labels.enclosing(target);
  if (owner === NONE || framing.labels.offsets[owner] <= start) return false;
  return (
    view.verdict(field) === Verdict.Follows &&
    view.links.some(({ sibling, addresses, verdicts }) => {
      const twin = verdicts.twin(field);
      if (verdicts.of(field) !== Verdict.Follows) return false;
      return sibling.framing.fields.target[twin] - addresses.place(start) !== target - start;
    })
  );
}

/** A class, since closures for the texts of a hundred thousand findings would cost more than finding them. */
class NumericAddress implements Problem<NumericMessage>, Fix {
  readonly message: NumericMessage;
  readonly fix: Fix | string;

  constructor(
    private readonly analysis: Analysis,
    private readonly view: View,
    private readonly field: number,
    private readonly grounds: Evidence,
  ) {
    const { fields, units } = view.framing;
    const isMisframed =
      grounds === Evidence.ByRole &&
      fields.role[field] <= Role.Jump &&
      units[fields.target[field]] === Unit.Inside;
    if (isMisframed) this.message = "misframed";
    else if (overruns(view, field)) this.message = "overrun";
    else if (isAddress(grounds) || fields.role[field] === Role.Memory) this.message = "numeric";
    else this.message = "possible";
    this.fix = whyNotNamed(analysis, view, field, grounds) ?? this;
  }

  get tree(): Tree {
    return this.view.tree;
  }

  get file(): SourceFile {
    return fileOf(this.view.program, this.view.program.fields.line[this.field]);
  }

  get at(): number {
    return siteOf(this.view, this.field).at;
  }

  get claim(): Claim {
    return { does: "name an address", view: this.view, field: this.field };
  }

  values(): { value: string } {
    return { value: this.view.syntax.hex(this.view.framing.fields.value[this.field], 4) };
  }

  evidence(): string | undefined {
    return describeEvidence(this.view, this.field, this.grounds);
  }

  edits(): Edit[] {
    return writeAsName(this.analysis, this.view, this.field, this.grounds);
  }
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

/** Why a field's expression cannot be replaced by the name of its target, if that is so. */
export function whyNotNamed(
  analysis: Analysis,
  view: View,
  field: number,
  grounds: Evidence,
): string | undefined {
  const { line, spanStart } = view.program.fields;
  return spanStart[field] === NONE
    ? IN_MACRO
    : analysis.namer.whyNoAddress(view, field, line[field], grounds);
}

export function writeAsName(
  analysis: Analysis,
  view: View,
  field: number,
  grounds: Evidence,
): Edit[] {
  const { line, spanStart, spanEnd, spanIsWhole } = view.program.fields;
  const wording = analysis.namer.address(view, field, line[field], grounds);
  if (typeof wording === "string") return [];
  const { text, edits } = wording();
  const expression = spanIsWhole[field] ? text : withPart(view, field, text);
  const file = fileOf(view.program, line[field]);
  const written = sizePrefix(view, field) + expression;
  return [replaceText(file, spanStart[field], spanEnd[field], written), ...edits];
}

/** What keeps a short address short once it is a label, which may be defined further on: ca65's `z:`. */
function sizePrefix({ program, framing }: View, field: number): string {
  const { offset, width, role, target } = framing.fields;
  if (width[field] > 1 || role[field] !== Role.Memory || target[field] === NONE) return "";
  const line = program.fields.line[field];
  const before = fileOf(program, line).text.slice(
    program.lines.start[line],
    program.fields.spanStart[field],
  );
  if (/\b[azf]:\s*$/i.test(before)) return "";
  const printed = framing
    .decode(framing.unitStart(offset[field]))
    ?.print(program.syntax, ["Label"]);
  return /^(\w:)Label/.exec(printed?.operands[0] ?? "")?.[1] ?? "";
}

/** The expression for a field, given that for its whole address. */
export function withPart({ framing, program, syntax }: View, field: number, whole: string): string {
  const part = framing.fields.part[field];
  if (part === Part.Bank) return syntax.bank?.(whole) ?? whole;
  if (part === Part.Upper) return syntax.ofLongAddress?.("upper", whole) ?? whole;
  const { value, role, width } = framing.fields;
  const isPaged =
    program.cpu.paging && role[field] === Role.Memory && value[field] >= 256 ** width[field];
  if (isPaged && part === Part.Whole)
    return width[field] === 1
      ? syntax.half("low", whole)
      : (syntax.ofLongAddress?.("word", whole) ?? whole);
  return part === Part.Whole ? whole : syntax.half(part === Part.Low ? "low" : "high", whole);
}

/** Whether a field is a 24-bit pointer that a macro such as `addr24` emits. */
export function isAddr24({ program, syntax }: View, field: number): boolean {
  return (
    program.fields.role[field] === Role.Data &&
    program.fields.width[field] === 3 &&
    !syntax.data(3, ["0"], "addresses")
  );
}
