import { build } from "../dialect/registry.ts";
import { replaceText } from "../engine/edit.ts";
import { spliced } from "../engine/fix/apply.ts";
import { prove } from "../engine/fix/proof.ts";
import type { BuiltTree } from "../engine/tree.ts";
import type { Conditional } from "../model/syntax.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import { diffLines } from "../textdiff/line-diff.ts";
import { type PortedVersion, type PortRequest, portVersion } from "./port.ts";

/**
 * Adds a version to its parent's own folder: what differs stands in conditionals on the define
 * `request.name`. `older` are the versions that may read those files, the parent first.
 */
export function portAsDefine(
  older: readonly BuiltTree[],
  sources: Sources,
  request: PortRequest,
): PortedVersion {
  const [{ spec: parent, program: original, syntax }] = older;
  const { name } = request;
  const conditional = syntax.conditional?.(name);
  if (!conditional)
    throw new DiffminError({
      message: `--as-define is not supported for the ${syntax.name} syntax`,
    });
  refuseTakenName(name, older);

  const spec = {
    ...parent,
    name,
    defines: { ...parent.defines, [name]: 1 },

    outputRoms: undefined,
    evidence: undefined,
    sha1: undefined,
    external: undefined,
  };
  const ported = portVersion(original, { spec, sources, isShared: true }, request);
  const contents = new Map(
    ported.sources.changes().map(({ path, before, after }) => {
      const [was, is] = [before, after].map((bytes) => bytes && SourceFile.decode(path, bytes));
      return [path, was && is ? was.withText(merged(was, is, conditional)).encode() : after];
    }),
  );

  const outcome = prove({ trees: older, sources }, contents);
  if (!("trees" in outcome)) throw refusal(outcome.reason);
  const program = build(ported.spec, outcome.sources);
  if (Buffer.compare(program.image, ported.program.image) !== 0)
    throw refusal(`${name} would not give the dump`);
  return { ...ported, sources: outcome.sources, program };
}

function refusal(reason: string): DiffminError {
  return new DiffminError({
    message: `the version cannot be added as conditionals, so nothing was written: ${reason}`,
    hint: "Port it to a folder of its own, with -o.",
  });
}

function refuseTakenName(name: string, older: readonly BuiltTree[]): void {
  const [{ syntax, cpu }] = older;
  if (!syntax.isSymbolName(name) || cpu.isReservedName(name))
    throw new DiffminError({ message: `"${name}" cannot be the name of a define` });
  const user = older.find(
    ({ spec, program }) =>
      name in spec.defines ||
      program.macros.has(name) ||
      program.symbols.some((each) => each.name === name),
  );
  if (user)
    throw new DiffminError({
      message: `${user.spec.name} defines ${name} already`,
      hint: "Choose a name that no version has.",
    });
}

/** One text that is the new one with the define, and the old one without. */
function merged(was: SourceFile, is: SourceFile, conditional: Conditional): string {
  const [old, next] = [was, is].map((file) =>
    Array.from(file.lineStarts, (_, at) => file.line(at + 1)),
  );
  const edits = diffLines(old, next).map(({ oldStart, oldEnd, newStart, newEnd }) => {
    const [removed, added] = [old.slice(oldStart, oldEnd), next.slice(newStart, newEnd)];
    const branches =
      added.length === 0
        ? [conditional.ifUndefined, ...removed]
        : [
            conditional.ifDefined,
            ...added,
            ...(removed.length > 0 ? [conditional.otherwise, ...removed] : []),
          ];
    const [start, end] = [oldStart, oldEnd].map(
      (line) => was.lineStarts.at(line) ?? was.text.length,
    );
    const lead = oldStart === old.length ? "\n" : "";
    return replaceText(was, start, end, `${lead}${[...branches, conditional.end].join("\n")}\n`);
  });
  return spliced(was.text, 0, was.text.length, edits, true);
}
