import { defineRule, NO_OPTIONS, type Rule } from "../src/rule-api.ts";

import { project, sources } from "./examples.ts";

/** `knownRules` tells a rule that is switched off from a misspelt one. */
export default (knownRules: readonly Rule[]): Rule =>
  defineRule({
    id: "unused-annotation",
    summary: "Remove suppression comments and verdict hints that do nothing",
    description:
      "A `diffmin-ignore` comment that silences no finding, or a `diffmin: pointer` or `diffmin: constant` " +
      "hint on a line without such a value, is stale or misspelt, and would hide the next real finding. " +
      "A comment about a rule that did not run is not judged.",
    needs: "alignment",
    severity: "warning",
    options: NO_OPTIONS,
    messages: {
      ignore: "this comment silences no finding",
      hint: "no value on this line could be an address",
      malformed: "this comment has no partner: {fault}",
    },
    example: {
      cpu: "tlcs900",
      bad: project({ v1: ["ret ; diffmin: pointer"] }),
      good: sources({ v1: ["ret"] }),
    },
    checkLast(context) {
      const { annotations, activeRules, analysis } = context;
      // A name that matches no rule at all is misspelt, and so is judged.
      const isSwitchedOff = (pattern: string): boolean =>
        !activeRules.some((id) => annotations.means(pattern, id)) &&
        knownRules.some(({ id }) => annotations.means(pattern, id));
      const wasJudged = (rules: readonly string[]): boolean =>
        rules.length === 0 ? activeRules.length > 1 : !rules.some(isSwitchedOff);
      for (const view of analysis.views) {
        const { tree, syntax, framing } = view;
        const all = tree.files.flatMap((file) =>
          annotations.in(file, syntax).map((annotation) => ({ file, annotation })),
        );
        // Asking for a field's evidence is what marks its hint as used.
        if (
          all.some(
            ({ annotation }) => annotation.kind === "constant" || annotation.kind === "pointer",
          )
        ) {
          for (let field = 0; field < framing.fields.count; field++)
            analysis.evidenceFor(view, field);
        }
        for (const { file, annotation } of all) {
          const { kind, at, fault = "" } = annotation;
          if (annotation.used || (kind === "ignore" && !wasJudged(annotation.rules))) continue;
          context.report({
            tree,
            file,
            at,
            message: kind === "ignore" || kind === "malformed" ? kind : "hint",
            values: () => ({ fault }),
            fix: "diffmin deletes no comment",
          });
        }
      }
    },
  });
