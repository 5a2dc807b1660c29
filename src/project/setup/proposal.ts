import { build as buildProgram } from "../../dialect/registry.ts";
import { DUMP_REMEDY } from "../../dialect/opaque/messages.ts";
import type { Program } from "../../model/program.ts";
import { isKnown } from "../../recipe/command.ts";
import type { FoundBuild } from "../../recipe/recipes.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { Sources } from "../../source/sources.ts";
import type { TreeSettings } from "../config-schema.ts";
import { relativeName } from "../discover.ts";
import { Survey } from "../survey.ts";
import { resolvePath, resolveTree, writtenFilesOf } from "../version-spec.ts";
import { addByContent, mayFit, placeInDump } from "./fitting.ts";
import { type Candidate, familiesOf, hasCode } from "./kinship.ts";
import type { FoundTree } from "./own-build.ts";
import type { References } from "./references.ts";
import { unknownParts } from "./settings.ts";

export interface Proposal {
  readonly trees: readonly { readonly name: string; readonly settings: TreeSettings }[];
  readonly lead: string | undefined;
  /** What was left out, and what is left to do. */
  readonly notes: readonly string[];
}

interface Trial extends Candidate {
  readonly build?: FoundBuild;
  readonly notes: readonly string[];
}

const MOST_LISTED = 6;

export function listed(names: readonly string[]): string {
  const rest = names.length - MOST_LISTED;
  return names.slice(0, MOST_LISTED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Completes the trees' settings, tries each with a build, and picks the lead. */
export function propose(
  survey: Survey,
  found: readonly FoundTree[],
  references: References,
): Proposal {
  const trials = found.map((tree) => tryOut(survey, tree, references));
  const families = familiesOf(trials);
  const reasonToDrop = (trial: Trial): string | undefined => {
    const { build, program, settings } = trial;
    const family = families.find((each) => each.includes(trial)) ?? [];
    if (settings.rom ?? settings.sha1) return undefined;
    const isData = !build && program && !hasCode(program);
    if (isData && family.length === 1 && families.some(({ length }) => length > 1))
      return "holds only data, and is no version of the others";
    const isExtra = family.every((each) => each.build?.isDefault === false && !each.program);
    if (isExtra && trials.some((other) => other.program))
      return "is no part of the usual build, and cannot be built as the files are";
    return undefined;
  };
  const kept = trials.filter((trial) => !reasonToDrop(trial));
  const notes = trials.flatMap((trial) => {
    const reason = reasonToDrop(trial);
    return reason ? `Left out: ${trial.name} ${reason}.` : trial.notes;
  });

  const weight = (family: readonly Trial[]): number[] => {
    const { program } = family[family.length - 1];
    return [
      family.length,
      Number(program && hasCode(program)) || 0,
      program?.statements.count ?? 0,
    ];
  };
  const ranked = families
    .filter(([first]) => kept.includes(first))
    .sort(
      (a, b) =>
        weight(b)
          .map((each, index) => each - weight(a)[index])
          .find(Boolean) ?? 0,
    );
  if (ranked.length > 1) {
    const groups = ranked.map((family) => family.map(({ name }) => name).join(", "));
    notes.push(`These look like different programs: ${groups.join("; ")}.`);
  }
  // A version that nothing is checked against is seldom one that was released.
  const main = kept.length > 1 ? ranked[0] : [];
  const lead = main.findLast(({ settings }) => settings.rom ?? settings.sha1) ?? main.at(-1);
  return { trees: kept, lead: lead?.name, notes };
}

function tryOut(outer: Survey, tree: FoundTree, references: References): Trial {
  const { name, base, folder, build } = tree;
  const settings = { path: relativeName(base, folder), ...tree.settings } as TreeSettings;
  const notes = build ? caveats(name, build) : [];
  if (build?.container !== undefined) settings.rom ??= relativeName(base, build.container);
  for (const key of ["rom", "symbols"] as const) {
    if (settings[key] !== undefined || (key === "rom" && build?.isCut)) continue;
    const found = references.candidates(tree, key);
    if (found.length === 1) settings[key] = found[0];
    if (found.length > 1)
      notes.push(`Left to do: choose the "${key}" of ${name} from ${listed(found)}.`);
  }
  if (settings.rom !== undefined && !outer.has(resolvePath(base, settings.rom)))
    notes.push(`Left to do: put the dump of ${name} at ${settings.rom}.`);

  const survey = new Survey(
    writtenFilesOf(outer, tree)?.addTo(outer.fileSystem) ?? outer.fileSystem,
  );
  let program: Program | undefined;
  try {
    const { spec } = resolveTree(survey, { ...tree, settings });
    if (!build) {
      settings.entry = relativeName(spec.root, spec.entries[0]);
      if (spec.linkerScript !== undefined)
        settings.linkerScript = relativeName(spec.root, spec.linkerScript);
      settings.cpu = spec.cpu;
    }
    program = buildProgram(spec, new Sources(survey.fileSystem));
  } catch (error) {
    if (!(error instanceof DiffminError)) throw error;
    notes.push(obstacle(survey, tree, error));
  }

  if (
    build &&
    !build.dump &&
    build.container === undefined &&
    !mayFit(survey, tree, settings, program)
  ) {
    notes.push(
      `${settings.rom} was not taken as the dump of ${name}, as only its name speaks for that.`,
    );
    delete settings.rom;
  }
  if (build?.isJoined && !build.dump) notes.push(...placeInDump(survey, tree, settings, program));
  if (build && build.laterSteps.length > 0)
    notes.push(
      `diffmin builds ${name} without the last step of its build, ${listed(build.laterSteps)}.`,
    );
  if (program?.dumpBytes === 0) notes.push(...addByContent(settings, program, build, references));
  return { name, settings, program, build, notes };
}

function caveats(name: string, build: FoundBuild): string[] {
  const unknown = unknownParts(build);
  const flags = [build, ...build.modules].flatMap(({ unsupported }) => unsupported.filter(isKnown));
  return [
    unknown.length > 0 &&
      `Left to do: ${name} is built with ${listed(unknown)}, which reading cannot tell. Remove diffmin.json, and run \`diffmin init --from 'make -B'\` or the like.`,
    flags.length > 0 &&
      `Left to do: check the image of ${name}, as no setting stands for ${listed([...new Set(flags)])}.`,
    build.isCut && `The build of ${name} cuts up the linker's output, so no dump was looked for.`,
  ].flatMap((note) => note || []);
}

/** Why a tree cannot be built yet. */
function obstacle(
  survey: Survey,
  { name, base, made = [] }: FoundTree,
  error: DiffminError,
): string {
  const [{ message, location, hint }] = error.diagnostics;
  const missing = made.filter((path) => !survey.has(path));
  if (missing.length > 0) {
    const orDump = hint?.includes(DUMP_REMEDY) ? ' Or give its dump as "rom".' : "";
    const names = missing.map((path) => relativeName(base, path));
    return `Left to do: run the project's own build once, as ${name} needs what it makes: ${listed(names)}.${orDump}`;
  }
  if (!location) return `Left to do: ${message}. ${hint ?? ""}`.trim();
  return `Left to do: ${name} cannot be built yet: ${relativeName(base, location.file)}:${location.line}: ${message}.`;
}
