import { cached } from "../../../source/collections.ts";
import { type Environment, evaluate } from "./evaluate.ts";
import type { OutputSection } from "./layout.ts";
import type { LinkerChoice } from "./linkers.ts";
import type { Step } from "./plan.ts";
import type { Place, ProgramHeader, Script } from "./script.ts";

const DOUBT =
  "LLD moves the sections of this program header to its AT address, and GNU ld does not";

/**
 * The sections as `PHDRS` leaves them. objcopy takes a section's load address from its segment, so
 * the sections of one must lie as far apart in the image as they do when they run.
 */
export function inSegments(
  sections: readonly OutputSection[],
  steps: readonly Step[],
  script: Script,
  environment: Environment,
  choice: LinkerChoice,
): OutputSection[] {
  const segments = segmentsOf(steps, script, environment);
  if (script.headers.size === 0) return [...sections];
  const firsts = new Map<ProgramHeader, OutputSection>();
  return sections.map((section) => {
    const { name, place, flags, size, address, loadAddress } = section;
    if (!flags.allocated || size === 0) return section;
    const segment = segments.get(name);
    const first = segment && cached(firsts, segment, () => section);
    const distance = first ? first.loadAddress - first.address : 0;
    if (!flags.noBits && loadAddress - address !== distance) {
      const message = `the section ${name} needs a program header of its own, to be stored apart from where it runs`;
      environment.fault(place, message);
    }
    if (!segment?.loadAddress || !first) return section;
    const moved =
      Number(evaluate(segment.loadAddress, environment).number) + address - first.address;
    if (moved !== loadAddress) choice.doubt(DOUBT, segment.place.file.locate(segment.place.at));
    return choice.linker.isGnu ? section : { ...section, loadAddress: moved };
  });
}

/** The `PT_LOAD` header of each output section, by its name. */
function segmentsOf(
  steps: readonly Step[],
  { headers }: Script,
  environment: Environment,
): Map<string, ProgramHeader | undefined> {
  const find = ({ name, place }: { name: string; place: Place }): ProgramHeader | undefined => {
    if (name !== "NONE" && !headers.has(name))
      environment.fault(place, `there is no program header ${name}`);
    return headers.get(name);
  };
  const isLoaded = (header: ProgramHeader | undefined): boolean => header?.isLoaded ?? false;
  let current = [...headers.values()].find(isLoaded);
  const segments = new Map<string, ProgramHeader | undefined>();
  for (const step of steps) {
    if (step.kind !== "planned") continue;
    const { name, headers: named } = step.description;
    if (named) current = named.map(find).find(isLoaded);
    segments.set(name, current);
  }
  return segments;
}
