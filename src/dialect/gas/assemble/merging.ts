import { NONE } from "../../../model/program.ts";
import { append } from "../../../source/collections.ts";
import { LineError } from "../../../source/diagnostic.ts";
import { lastAtOrBefore } from "../../../source/search.ts";
import { entriesOf, type Mergeable, type Merged } from "../link/merge/entries.ts";
import { plan } from "../link/plan.ts";
import type { Script } from "../link/script.ts";
import { quoted } from "../syntax/cursor.ts";
import type { Assembly } from "./assembly.ts";
import { isMerged } from "./contents.ts";
import { writeSection } from "./image.ts";
import { checkLayout } from "./layout.ts";
import type { Origin } from "./origin.ts";
import { Fragment, Section } from "./section.ts";

interface Member extends Mergeable {
  readonly section: Section;
  /** Rows of the statement table. */
  readonly statements: readonly number[];
  readonly origin: Origin;
}

const DOUBT =
  "GNU ld and the releases of LLD merge and order the entries of this section differently";

/**
 * Replaces each mergeable section with what the linker leaves of it. Its labels stay behind, since
 * the distance between two of them is the assembler's, and are led to the new places as they are used.
 */
export function mergeSections(assembly: Assembly, script: Script): void {
  const { sections, fragments, recorder, choice, problems } = assembly;
  const mergeable = sections.filter(isMerged);
  if (mergeable.length === 0) return;
  // Their sizes depend on no label, so one pass settles them.
  checkLayout(assembly, mergeable);
  const statements = new Map<Section, number[]>();
  for (let row = 0; row < recorder.statements.count; row++) {
    const { section } = fragments[recorder.statements.chunk[row]];
    if (isMerged(section)) append(statements, section, row);
  }

  const successors = new Map<Section, Section>();
  for (const step of plan(script, sections)) {
    if (step.kind !== "planned") continue;
    const members = step.inputs
      .filter((input) => input instanceof Section)
      .flatMap((section) => memberOf(assembly, section, statements.get(section)) ?? []);
    if (members.length > 1 || members.some(({ entries }) => entries.length > 1)) {
      choice.doubt(DOUBT, problems.locate(members[0].origin));
    }
    const results = choice.linker.merge(members);
    const hosts = members.map(({ section, origin }, index) =>
      locating(assembly, origin, () => emptyHost(assembly, section, results[index])),
    );
    for (const [index, member] of members.entries()) {
      move(assembly, member, results[index], hosts);
      successors.set(member.section, hosts[index].section);
    }
  }
  for (const [index, section] of sections.entries())
    sections[index] = successors.get(section) ?? section;
  moveLines(assembly);
}

function memberOf(
  assembly: Assembly,
  section: Section,
  statements: readonly number[] | undefined,
): Member | undefined {
  const { recorder } = assembly;
  const { flags, size, alignment } = section;
  if (!flags.merge || !statements || size === 0) return undefined;
  const { merge } = flags;
  const bytes = Buffer.alloc(size);
  writeSection(recorder, section, bytes, 0);
  const originOf = (row: number): Origin => ({
    line: recorder.statements.line[row],
    expansion: undefined,
  });
  const entries = locating(assembly, originOf(statements[statements.length - 1]), () => {
    const all = Array.from(entriesOf(bytes, merge), (entry) => {
      assembly.countRetained();
      return entry;
    });
    const last = all.at(-1);
    if (last && last.start + last.text.length === size) return all;
    const whole = merge.holdsStrings ? "string with its zero" : `entry of ${merge.entrySize} bytes`;
    throw new LineError(
      `the mergeable section ${quoted(section.name)} does not end in a whole ${whole}`,
      NONE,
    );
  });
  return {
    ...merge,
    section,
    size,
    alignment,
    entries,
    statements,
    origin: originOf(statements[0]),
  };
}

/** Ends the build at this line if the action throws a LineError. */
function locating<T>({ problems }: Assembly, origin: Origin, action: () => T): T {
  try {
    return action();
  } catch (error) {
    problems.report(error, origin);
    problems.stopOnErrors();
    throw error;
  }
}

/** The one fragment of a section's successor. */
function emptyHost(
  assembly: Assembly,
  { name, file, flags, symbols }: Section,
  merged: Merged,
): Fragment {
  const section = new Section(name, file, flags, symbols);
  const fragment = new Fragment(assembly.fragments.length, section, section.subsection(0));
  assembly.fragments.push(fragment);
  assembly.countBytes(merged.size);
  fragment.subsection.buffer.extend(merged.size);
  section.size = fragment.size = merged.size;
  section.alignment = merged.alignment;
  section.close();
  return fragment;
}

/** Stores a member's entries, and gives each part of a statement that is stored a row at its new place. */
function move(
  { recorder, fragments }: Assembly,
  member: Member,
  { places }: Merged,
  hosts: readonly Fragment[],
): void {
  const { section, entries } = member;
  const starts = entries.map(({ start }) => start);
  const entryAt = (offset: number): number =>
    Math.max(0, lastAtOrBefore(starts, starts.length, offset));
  section.merged = (offset) => {
    const index = entryAt(offset);
    const { host, at } = places[index];
    return { section: hosts[host].section, offset: at + offset - starts[index] };
  };
  for (const [index, { host, at, isStored }] of places.entries()) {
    if (isStored)
      hosts[host].subsection.buffer.bytes.set(Buffer.from(entries[index].text, "latin1"), at);
  }

  const { statements } = recorder;
  for (const row of member.statements) {
    const start = fragments[statements.chunk[row]].offset + statements.offset[row];
    const end = start + statements.size[row];
    for (let index = entryAt(start); index < starts.length && starts[index] < end; index++) {
      const { host, at, isStored } = places[index];
      if (!isStored) continue;
      const from = Math.max(start, starts[index]);
      const size = Math.min(end, starts[index] + entries[index].text.length) - from;
      recorder.addStatement(
        hosts[host].id,
        at + from - starts[index],
        size,
        statements.kind[row],
        statements.line[row],
      );
    }
  }
}

function moveLines({ recorder: { lines }, fragments }: Assembly): void {
  for (let row = 0; row < lines.count; row++) {
    const fragment = fragments[lines.chunk[row]];
    const place = fragment.section.merged?.(fragment.offset + lines.offset[row]);
    if (!place) continue;
    lines.chunk[row] = place.section.fragments[0].id;
    lines.offset[row] = place.offset;
  }
}
