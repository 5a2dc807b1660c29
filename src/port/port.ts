import addr24Label from "../../rules/addr24-label.ts";
import symbolicBranch from "../../rules/symbolic-branch.ts";
import symbolicLong from "../../rules/symbolic-long.ts";
import symbolicOperand from "../../rules/symbolic-operand.ts";
import { pathInTree } from "../textdiff/file-pairing.ts";
import { build } from "../dialect/registry.ts";
import { fitHeader } from "../dump/header.ts";
import { addressOf, fileOf, lineAt, lineLocation } from "../model/lookup.ts";
import { NONE, SymbolKind, type Program } from "../model/program.ts";
import type { VersionSpec } from "../model/version.ts";
import type { Edit } from "../engine/edit.ts";
import { hasSafeFix } from "../engine/findings.ts";
import { contentsAfter, lower } from "../engine/fix/apply.ts";
import { withoutCollisions } from "../engine/fix/merge.ts";
import { applyProven } from "../engine/fix/round.ts";
import { Permissions } from "../engine/permissions.ts";
import { builtTree } from "../engine/tree.ts";
import { Workspace } from "../engine/workspace.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { isWithin } from "../source/paths.ts";
import type { Sources } from "../source/sources.ts";
import { programOfDump } from "./dump-program.ts";
import { layoutEdits } from "./layout.ts";
import { removeLabels } from "./lines.ts";
import { copyTree, withFolder } from "./new-tree.ts";
import { Survey } from "./survey.ts";
import { Transcriber, type Stretch } from "./transcriber.ts";
import { valueEdits } from "./values.ts";

export interface PortSummary {
  /** Bytes made by the parent's own lines, by new statements, and by rows of bytes. */
  readonly carriedBytes: number;
  readonly decodedBytes: number;
  readonly unclassifiedBytes: number;
  readonly unclassified: readonly { address: number; size: number; file: string; line: number }[];
  /** Names that were kept although their place is not certain. */
  readonly doubtfulNames: readonly { name: string; address: number; reason: string }[];
  /** Names whose place the new version does not have. */
  readonly droppedNames: readonly string[];
}

export interface PortedTree {
  readonly spec: VersionSpec;
  /** Every file of the new tree, by path. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly summary: PortSummary;
}

/** Correcting a value can change a name's meaning once more, but never often. */
const MAX_VALUE_ROUNDS = 4;
/** Programs that only link the same library can have a third in common. */
const LEAST_KINSHIP = 0.5;
const BEYOND_PORTING =
  "The link script, a macro that writes to several segments, or a directive whose size follows from other lines may have to differ in this version.";
const NAMING_RULES = [symbolicLong, symbolicBranch, symbolicOperand, addr24Label];

/** A tree that is being rewritten, built again after each step. */
class Draft {
  program: Program;

  constructor(
    readonly spec: VersionSpec,
    public sources: Sources,
  ) {
    this.program = build(spec, sources);
  }

  apply(edits: readonly Edit[]): void {
    if (edits.length === 0) return;
    const contents = contentsAfter(lower(edits), new Permissions([this.spec]));
    const outside = [...contents.keys()].find((path) => !isWithin(this.spec.root, path));
    if (outside !== undefined) {
      throw new DiffminError({
        message: `the dump differs in ${pathInTree(this.spec.root, outside)}, which lies outside the tree`,
        hint: "Copy that file into the tree first.",
      });
    }
    const sources = this.sources.with(contents);
    try {
      this.program = build(this.spec, sources);
    } catch (error) {
      if (!(error instanceof DiffminError)) throw error;
      const [{ message, location }] = error.diagnostics;
      throw new DiffminError({
        message: `the ported source does not build, so nothing was written: ${message}`,
        location,
        hint: BEYOND_PORTING,
      });
    }
    this.sources = sources;
  }
}

export interface PortRequest {
  readonly dump: Uint8Array;
  /** The new tree's name and folder. */
  readonly name: string;
  readonly root: string;
  /** Goes on although the dump seems to be of another program. */
  readonly force?: boolean;
}

/** Makes, in memory, the tree that builds to exactly the dump, from its parent's source. */
export function portTree(
  parent: VersionSpec,
  sources: Sources,
  { dump: file, name, root, force }: PortRequest,
): PortedTree {
  const original = build(parent, sources);
  const dump = fitHeader(file, original.image).bytes;
  if (dump.length === 0) throw new DiffminError({ message: "the dump is empty" });
  if (original.dumpBytes > 0) {
    throw new DiffminError({
      message: `${parent.name} cannot be ported: ${original.dumpBytes} of its bytes come from its dump, not from source`,
      hint: "Build its generated files first.",
    });
  }
  const copy = copyTree(parent, sources, name, root);
  const draft = new Draft(
    { ...copy.spec, release: parent.release ?? original.release },
    withFolder(sources.fileSystem, root, copy.files),
  );
  const survey = new Survey(
    { ...draft.program, spec: { ...draft.spec, name: parent.name } },
    programOfDump(draft.program, dump, "the dump", root),
  );
  if (!force && survey.kinship < LEAST_KINSHIP) {
    throw new DiffminError({
      message: `the dump seems to be of another program than ${parent.name}: they have only ${Math.floor(100 * survey.kinship)}% in common`,
      hint: "Name a nearer version, or use `diffmin port --force`.",
    });
  }
  const transcriber = new Transcriber(survey, name);

  draft.apply(layoutEdits(survey, transcriber));
  draft.apply(labelMoves(survey, draft.program));
  const unnamed = new Set<number>();
  for (
    let round = 0;
    round < MAX_VALUE_ROUNDS && draft.program.image.length === dump.length;
    round++
  ) {
    const values = valueEdits(draft.program, dump, draft.sources);
    for (const offset of values.unnamed) unnamed.add(offset);
    draft.apply(values.edits);
  }
  assertBuildsTo(draft.program, dump);
  const { dropped, stuck } = dropOrphans(survey, draft);
  nameAddresses(
    draft,
    { ...original, spec: { ...parent, readOnly: true } },
    transcriber.decoded,
    unnamed,
  );
  assertBuildsTo(draft.program, dump);
  const files = new Map([
    ...copy.files,
    ...draft.sources.changes().map(({ path, after }) => [path, after] as const),
  ]);
  return {
    spec: draft.spec,
    files,
    summary: summarise(survey, transcriber, draft.program, dropped, stuck),
  };
}

function labelsByName({ symbols }: Program): Map<string, number> {
  return new Map(
    symbols.flatMap(({ name, kind, local, line }, symbol) =>
      kind === SymbolKind.Label && !local && line !== NONE ? [[name, symbol]] : [],
    ),
  );
}

/** Moves the labels that stand beside a change on the wrong side of it. */
function labelMoves({ program: parent, labelOffsets }: Survey, program: Program): Edit[] {
  const before = labelsByName(parent);
  const tree = builtTree(program);
  const moves = [...labelsByName(program)].flatMap(([name, symbol]) => {
    const offset = labelOffsets[before.get(name) ?? NONE] ?? NONE;
    const canMove = offset !== NONE && program.lines.offset[lineAt(program, offset)] === offset;
    return canMove && offset !== program.symbols[symbol].offset ? [{ name, symbol, offset }] : [];
  });
  const added = moves.map(({ name, offset }): Edit => ({ kind: "label", tree, offset, name }));
  return [
    ...removeLabels(
      program,
      moves.map(({ symbol }) => symbol),
    ),
    ...added,
  ];
}

/** Removes the labels whose place is gone, unless something still uses them. */
function dropOrphans(
  { program: parent, labelOffsets }: Survey,
  draft: Draft,
): { dropped: string[]; stuck: string[] } {
  const { program } = draft;
  const now = labelsByName(program);
  const orphans = [...labelsByName(parent)].filter(
    ([name, symbol]) =>
      parent.symbols[symbol].offset !== NONE && labelOffsets[symbol] === NONE && now.has(name),
  );
  const uses = new Map(orphans.map(([name]) => [name, 0]));
  for (const { text } of orphans.length > 0 ? program.files : []) {
    for (const [word] of text.replace(/;.*/g, "").matchAll(/[A-Za-z_.][\w.$]*/g))
      if (uses.has(word)) uses.set(word, (uses.get(word) ?? 0) + 1);
  }
  const dropped = [...uses.keys()].filter((name) => uses.get(name) === 1);
  draft.apply(
    removeLabels(
      program,
      dropped.map((name) => now.get(name) ?? NONE),
    ),
  );
  return { dropped, stuck: [...uses.keys()].filter((name) => uses.get(name) !== 1) };
}

/** Lets the rules write the addresses in new statements, and in those that lost their label, as names. */
function nameAddresses(
  draft: Draft,
  parent: Program,
  fresh: readonly Stretch[],
  unnamed: ReadonlySet<number>,
): void {
  const { program, spec } = draft;
  const spotOf = (offset: number): string => {
    const line = lineAt(program, offset);
    return `${fileOf(program, line).path}:${program.lines.number[line]}`;
  };
  const freshLines = new Set(fresh.map(({ offset }) => spotOf(offset)));
  const formerLabels = new Set([...unnamed].map(spotOf));
  if (freshLines.size + formerLabels.size === 0) return;

  const rules = NAMING_RULES.map((rule) => ({ rule, severity: undefined, options: {} }));
  const workspace = Workspace.of([builtTree(parent), builtTree(program)], draft.sources, {
    versions: [parent.spec.name, program.spec.name],
    rules,
    lead: spec.name,
  });
  const fixes = workspace.findings.flatMap((finding) => {
    const { file, at } = finding.problem;
    const spot = `${file.path}:${file.locate(at).line}`;
    const isWanted = formerLabels.has(spot) || (freshLines.has(spot) && hasSafeFix(finding));
    return isWanted && typeof finding.fix !== "string" ? [{ edits: finding.fix.edits() }] : [];
  });
  const result = applyProven(
    { trees: [builtTree(program)], sources: draft.sources },
    withoutCollisions(fixes),
    workspace.permissions,
  );
  draft.sources = result.sources;
  draft.program = result.trees[0].program ?? program;
}

function assertBuildsTo(program: Program, dump: Uint8Array): void {
  if (Buffer.compare(program.image, dump) === 0) return;
  const differing = dump.findIndex((byte, offset) => byte !== program.image[offset]);
  const offset = differing < 0 ? dump.length : differing;
  const line = lineAt(program, offset);
  throw new DiffminError({
    message: `the ported source does not give the dump, from address ${program.syntax.hex(addressOf(program, offset), 4)} on; nothing was written`,
    location: line === NONE ? undefined : lineLocation(program, line),
    hint: BEYOND_PORTING,
  });
}

function summarise(
  survey: Survey,
  transcriber: Transcriber,
  program: Program,
  dropped: string[],
  stuck: string[],
): PortSummary {
  const total = (stretches: readonly Stretch[]): number =>
    stretches.reduce((sum, { size }) => sum + size, 0);
  const [decodedBytes, unclassifiedBytes] = [
    total(transcriber.decoded),
    total(transcriber.unclassified),
  ];
  const now = labelsByName(program);
  const doubtful = (name: string, reason: string): PortSummary["doubtfulNames"] => {
    const symbol = now.get(name);
    return symbol === undefined ? [] : [{ name, address: program.symbols[symbol].value, reason }];
  };
  return {
    carriedBytes: program.image.length - decodedBytes - unclassifiedBytes,
    decodedBytes,
    unclassifiedBytes,
    unclassified: transcriber.unclassified.map(({ offset, size }) => {
      const { file, line } = lineLocation(program, lineAt(program, offset));
      return {
        address: addressOf(program, offset),
        size,
        file: pathInTree(program.spec.root, file),
        line,
      };
    }),
    doubtfulNames: [
      ...[...survey.guessed].flatMap((symbol) =>
        doubtful(
          survey.program.symbols[symbol].name,
          "it stands in changed code, and no use confirms its place",
        ),
      ),
      ...stuck.flatMap((name) => doubtful(name, "its place is gone, but it is still used")),
    ],
    droppedNames: dropped,
  };
}
