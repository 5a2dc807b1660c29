import type { Edit } from "../edit.ts";
import { type Evidence } from "../evidence.ts";
import { describeEvidence } from "../evidence-words.ts";
import {
  IN_MACRO,
  isAddr24,
  type NumericMessage,
  reportNumericAddresses,
  whyNotNamed,
  writeAsName,
} from "../naming/numeric-addresses.ts";
import { NONE } from "../../model/program.ts";
import type { RuleContext } from "../rule.ts";
import type { View } from "../view.ts";

/** The fields that the source writes: whether they are addresses, and how to name them. */
export class Addresses {
  constructor(private readonly context: RuleContext<NumericMessage>) {}

  /**
   * Reports each address that is written as a number, among the fields that `isOwn` selects. The rule
   * needs the message `numeric`, and `NUMERIC_MESSAGES`.
   */
  reportNumbers(isOwn: (view: View, field: number) => boolean): void {
    reportNumericAddresses(this.context, isOwn);
  }

  /** Whether a field is a 24-bit pointer that a macro such as `addr24` emits. */
  isAddr24(view: View, field: number): boolean {
    return isAddr24(view, field);
  }

  /** The evidence for a field, as a sentence for its finding. */
  explain(view: View, field: number): string | undefined {
    return describeEvidence(view, field, this.context.analysis.evidenceFor(view, field));
  }

  whyNotReplaceable({ program }: View, field: number): string | undefined {
    return program.fields.spanStart[field] === NONE ? IN_MACRO : undefined;
  }

  whyNotNamed(view: View, field: number, evidence: Evidence): string | undefined {
    return whyNotNamed(this.context.analysis, view, field, evidence);
  }

  /** Writes a field as the name of its target, and defines that name if need be. */
  name(view: View, field: number, evidence: Evidence): Edit[] {
    return writeAsName(this.context.analysis, view, field, evidence);
  }
}
