import { LineError } from "../../../source/diagnostic.ts";
import { unboxed } from "../../../source/unboxed.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import { type Assembly, imageTooLarge } from "./assembly.ts";
import type { Fragment, Section } from "./section.ts";
import type { Unit } from "./unit.ts";

/**
 * Gives each fragment its offset. Sizes that depend on labels are measured again until they
 * settle. Branches start short and only grow, and are judged only by a settled layout.
 */
export function layOut(
  assembly: Assembly,
  units: readonly Unit[],
  mayRelax: (section: Section) => boolean = () => true,
): void {
  for (let pass = 1; ; pass++) {
    refreshEquates(assembly, units);
    const moved =
      assignOffsets(assembly, assembly.sections, false) ?? relaxBranches(assembly, mayRelax);
    if (!moved) break;
    if (pass >= limits.layoutPasses && moved.tail) {
      const message = `the size of this statement does not settle in ${pass} passes`;
      assembly.problems.report(new LineError(message, NONE), moved.tail.origin);
      assembly.problems.stopOnErrors();
    }
  }
}

/** Reports the statements that have no valid size in the layout as it stands. */
export function checkLayout(assembly: Assembly, sections = assembly.sections): void {
  assignOffsets(assembly, sections, true);
  assembly.problems.stopOnErrors();
}

/** Evaluating equates in their order keeps a long chain of them from ever being deep. */
function refreshEquates({ evaluator, problems }: Assembly, units: readonly Unit[]): void {
  evaluator.invalidate("layout");
  for (const equate of units.flatMap(({ symbols }) => symbols.equates)) {
    try {
      evaluator.valueOf(equate);
    } catch (error) {
      problems.report(error, equate);
      problems.stopOnErrors();
    }
  }
}

/** Gives a fragment that moved or changed its size, if any did. */
function assignOffsets(
  { problems }: Assembly,
  sections: readonly Section[],
  strict: boolean,
): Fragment | undefined {
  let moved: Fragment | undefined;
  let total = 0;
  for (const section of sections) {
    let offset = 0;
    let previous: Fragment | undefined;
    for (const fragment of section.fragments) {
      if (fragment.offset !== offset) moved ??= previous;
      fragment.offset = offset;
      offset += fragment.size;
      previous = fragment;
      const { tail } = fragment;
      if (!tail) continue;
      let size = 0;
      try {
        const wanted = tail.measure(offset);
        if (total + offset + wanted > limits.imageSize) throw imageTooLarge();
        size = unboxed(wanted);
      } catch (error) {
        if (strict || !(error instanceof LineError)) problems.report(error, tail.origin);
      }
      if (size !== fragment.tailSize) moved ??= fragment;
      fragment.tailSize = size;
      offset += size;
    }
    section.size = offset;
    total += offset;
  }
  return moved;
}

function relaxBranches(
  { fragments, problems }: Assembly,
  mayRelax: (section: Section) => boolean,
): Fragment | undefined {
  let grown: Fragment | undefined;
  for (const fragment of fragments) {
    const { tail } = fragment;
    if (!tail?.relax || !mayRelax(fragment.section)) continue;
    try {
      if (tail.relax()) grown = fragment;
    } catch (error) {
      problems.report(error, tail.origin);
    }
  }
  return grown;
}
