import { Kind, NONE } from "../../../model/program.ts";
import { LineError } from "../../../source/diagnostic.ts";
import { quoted } from "../syntax/cursor.ts";
import type { Assembly } from "./assembly.ts";
import type { Section } from "./section.ts";

/** Refuses what a section cannot hold: bytes where it only reserves room, and late values where it merges. */
export function checkContents(assembly: Assembly): void {
  const { fragments, recorder, fixups, problems } = assembly;
  const isLimited = (section: Section): boolean =>
    section.isAbsolute || section.flags.noBits || isMerged(section);
  if (!fragments.some(({ section }) => isLimited(section))) return;

  const reported = new Set<Section>();
  const refuse = (section: Section, line: number): void => {
    if (reported.has(section)) return;
    reported.add(section);
    problems.report(new LineError(ruleOf(section), NONE), { line, expansion: undefined });
  };
  const { chunk, offset, size, kind, line, count } = recorder.statements;
  for (let row = 0; row < count; row++) {
    const { section, subsection, start } = fragments[chunk[row]];
    if (!isLimited(section)) continue;
    const isLate = size[row] === 0 && kind[row] !== Kind.Align;
    const isForeign = !section.flags.noBits && (isLate || kind[row] === Kind.Instruction);
    const at = start + offset[row];
    const bytes = subsection.buffer.bytes.subarray(at, at + size[row]);
    if (isForeign || (!isMerged(section) && bytes.some(Boolean))) refuse(section, line[row]);
  }
  const { rows, relocations } = fixups;
  const requireEarly = (section: Section, line: number): void => {
    if (section.isAbsolute || isMerged(section)) refuse(section, line);
  };
  for (let row = 0; row < rows.count; row++) {
    if (Number.isNaN(rows.constant[row]))
      requireEarly(fragments[rows.fragment[row]].section, rows.line[row]);
  }
  for (const { fragment, line } of relocations) requireEarly(fragment.section, line);
  problems.stopOnErrors();
}

/** What is not allocated is in no image, merged or not. */
export function isMerged({ flags }: Section): boolean {
  return flags.merge !== undefined && flags.allocated;
}

function ruleOf(section: Section): string {
  if (section.isAbsolute)
    return "after .struct there can be only zeros, until a section is entered";
  const allowed = isMerged(section)
    ? "is mergeable, and can hold only data that is known as it is read"
    : "can hold only zeros";
  return `the section ${quoted(section.name)} ${allowed}`;
}
