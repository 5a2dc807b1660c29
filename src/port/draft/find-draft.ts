import { basename } from "node:path";
import { lineLocation } from "../../model/lookup.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { toDisplay } from "../../source/display.ts";
import { pathInTree } from "../../textdiff/file-pairing.ts";
import type { Survey } from "../survey/survey.ts";
import { Concessions } from "./concessions.ts";
import { Drafter, type PortedDraft, type Target } from "./drafter.ts";
import { flatDraft } from "./flat.ts";
import { settle, type Settled } from "./settle.ts";

/** A draft that gives the dump, with what a maintainer has to know of it. */
export interface FoundDraft extends Settled<PortedDraft> {
  readonly notes: readonly string[];
}

/** From the parent's source if that can be made to work, and else as one flat file. Throws DiffminError. */
export function findDraft(survey: Survey, siblings: readonly Survey[], target: Target): FoundDraft {
  const concessions = new Concessions();
  const drafter = new Drafter(survey, siblings, target, concessions);
  const settled = settle(survey, concessions, () => drafter.draft());
  if (typeof settled !== "string")
    return { ...settled, notes: notesOn(settled.draft, survey, target, concessions) };

  const fresh = new Concessions();
  const flat = target.isShared
    ? settled
    : settle(survey, fresh, () => flatDraft(survey, target, fresh));
  if (typeof flat === "string") {
    throw new DiffminError({
      message: `the parent's source cannot be made to give the dump, so nothing was written: ${settled}`,
      hint: target.isShared ? "Port it to a folder of its own, with -o." : undefined,
    });
  }
  const entry = basename(flat.draft.spec.entries[0]);
  const note = `The parent's files cannot give the dump's layout (${settled}). The source is one new file, ${entry}, with a new link script.`;
  return { ...flat, notes: [note] };
}

function notesOn(
  { spec, sources }: PortedDraft,
  { program }: Survey,
  target: Target,
  { disabled }: Concessions,
): string[] {
  const notes: string[] = [];
  const [script, former] = [spec.linkerScript, target.spec.linkerScript];
  if (
    script !== undefined &&
    sources.text(script)?.text !== target.sources.text(former ?? script)?.text
  )
    notes.push(`The link script ${basename(script)} has the dump's addresses and sizes.`);
  if (spec.startAddress !== target.spec.startAddress)
    notes.push(`The image starts at 0x${spec.startAddress?.toString(16)}.`);
  for (const line of disabled) {
    const { file, text = "" } = lineLocation(program, line);
    notes.push(
      `A line of ${pathInTree(spec.root, file)} does not hold for this version, and is a comment now: ${toDisplay(text.trim())}`,
    );
  }
  return notes;
}
