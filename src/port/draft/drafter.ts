import { lineText } from "../../model/lookup.ts";
import { NONE } from "../../model/program.ts";
import type { VersionSpec } from "../../model/version.ts";
import { isWithin } from "../../source/paths.ts";
import type { Sources } from "../../source/sources.ts";
import { headingOf, moduleOf, numberLike, tokensOf, withSpan } from "../lines.ts";
import { Plan } from "../plan/plan.ts";
import { type Item, sequenceOf } from "../plan/sequence.ts";
import { siteOf } from "../plan/sites.ts";
import { findTwins, UNFIT } from "../plan/twins.ts";
import { changedConstants, equateWith } from "../survey/constants.ts";
import type { Survey } from "../survey/survey.ts";
import { makeRoom } from "../survey/variables.ts";
import { Borrower, outdoneLines } from "../wording/borrower.ts";
import { Decoder } from "../wording/decoder.ts";
import { Lender } from "../wording/lender.ts";
import { MacroCalls } from "../wording/macro-calls.ts";
import { Mover } from "../wording/mover.ts";
import { Texts } from "../wording/texts.ts";
import { Transcriber } from "../wording/transcriber.ts";
import { Caution, type Concessions, Yield } from "./concessions.ts";
import type { DraftLine } from "./draft-line.ts";
import { type Draft, writeLines } from "./draft.ts";
import { withBounds } from "./link-script.ts";
import { NewFiles } from "./new-files.ts";
import { Rewrite } from "./rewrite.ts";

/** A draft from the parent's own source. */
export interface PortedDraft extends Draft {
  /** Where the parent's labels are meant to stand. The others have lost their place. */
  readonly labelOffsets: ReadonlyMap<number, number>;
}

export interface Target {
  /** The settings to build with. */
  readonly spec: VersionSpec;
  readonly sources: Sources;
  /** Whether the version shares its folder with others. */
  readonly isShared: boolean;
}

/** Writes the new version from the parent's source, each time afresh and as far as the concessions allow. */
export class Drafter {
  private readonly items: readonly Item[];
  private readonly twins: Int32Array;
  private readonly texts: Texts;
  private readonly calls: MacroCalls;
  private readonly decoder: Decoder;
  private readonly constants: ReadonlyMap<number, number>;
  private readonly own: Lender;
  private readonly family: readonly Lender[];

  constructor(
    private readonly survey: Survey,
    siblings: readonly Survey[],
    private readonly target: Target,
    private readonly concessions: Concessions,
  ) {
    this.items = sequenceOf(survey);
    this.twins = findTwins(survey, this.items);
    this.texts = new Texts(survey);
    this.calls = new MacroCalls(survey);
    this.decoder = new Decoder(survey, this.texts, this.calls, concessions);
    this.constants = changedConstants(survey);
    [this.own, ...this.family] = [survey, ...siblings].map(
      (each) => new Lender(each, concessions.of(each), survey.program),
    );
  }

  draft(): PortedDraft {
    const { survey, concessions, target } = this;
    const { program } = survey;
    const mayBorrow = concessions.caution < Caution.Borrowing;
    const family = mayBorrow ? this.family : [];
    const plan = this.plan(family);
    const mover = new Mover(this.own, plan, mayBorrow);
    const borrower = new Borrower(survey, family, plan.holes);
    const transcriber = new Transcriber(survey, plan, mover, borrower, this.decoder);
    const files = new NewFiles(program, target.sources, target.spec.name, target.isShared);
    const rewrite = new Rewrite(survey, this.own.yielded, plan, mover, files, this.calls);

    for (const hole of plan.holes) {
      const site = siteOf(survey, hole, this.items);
      if (site) rewrite.add(site, transcriber.transcribe(hole, site.line));
    }
    for (const { line, offset, size } of plan.kept.values()) {
      if (!mover.hasLabelsAt(offset) || size === 0) continue;
      const side =
        program.syntax.splitLine(lineText(program, line)).labels.length > 0 ? "before" : "within";
      rewrite.add({ line, side }, [...mover.labelsAt(offset, line), ...mover.leave()]);
    }
    for (const { after, site, line } of borrower.equates) {
      const top = program.lines.file.indexOf(moduleOf(program, site));
      rewrite.add(after === NONE ? { line: top, side: "before" } : { line: after, side: "after" }, [
        line,
      ]);
    }
    this.changeDeclarations(rewrite);

    const lineOf = (line: number): DraftLine => {
      const kept = plan.kept.get(line);
      const bytes = kept && ({ offset: kept.offset, size: kept.size, are: "carried" } as const);
      return { text: lineText(program, line), from: { survey, line }, bytes };
    };
    const { readings, entries } = writeLines(program, rewrite.finish(), files, lineOf);
    const spec = { ...target.spec, entries, ...this.relink(files) };
    const labelOffsets = new Map([...plan.staying, ...mover.movedLabels]);
    return { spec, sources: target.sources.with(files.contents), readings, lineOf, labelOffsets };
  }

  /** What macro calls put into another segment stays only whole, since no line can be added among it. */
  private plan(family: readonly Lender[]): Plan {
    const { survey, items, concessions } = this;
    const { yielded } = this.own;
    const outdone = outdoneLines(survey, family, (symbol) => this.constants.has(symbol));
    this.twins.forEach((twin, line) => twin === UNFIT && outdone.add(line));
    for (;;) {
      const plan = new Plan(
        survey,
        items,
        this.twins,
        { texts: this.texts, calls: this.calls },
        concessions,
        outdone,
      );
      const failed = new Set(plan.misfits);
      for (const hole of plan.holes)
        for (const { is, line } of siteOf(survey, hole, items) ? [] : [hole.before, hole.after])
          if (is === "far") failed.add(line);
      const fails = ({ line }: Item): boolean =>
        failed.has(line) ||
        yielded.of(line) === Yield.Line ||
        (survey.program.lines.size[line] > 0 && !plan.kept.has(line));
      const doomed = farStretches(items)
        .filter((stretch) => stretch.some(fails))
        .flat()
        .filter(({ line }) => yielded.of(line) < Yield.Line);
      if (doomed.length === 0) return plan;
      for (const { line } of doomed) yielded.lines.set(line, Yield.Line);
    }
  }

  /** Gives equates, origins and the room between variables their new values, and disables what no longer holds. */
  private changeDeclarations(rewrite: Rewrite): void {
    const { survey, concessions } = this;
    const { program } = survey;
    const { lines, syntax, symbols } = program;
    const texts = new Map<number, string>();
    for (const { from, address } of survey.bounds) {
      if (from.origin === NONE || address === from.address) continue;
      const text = lineText(program, from.origin);
      const token = tokensOf(syntax, text).find(
        (each) => syntax.numberValue(each.text) === from.address,
      );
      if (token)
        texts.set(from.origin, withSpan(text, token, numberLike(token.text, address, program)));
    }
    if (concessions.caution < Caution.Symbols) {
      for (const [symbol, value] of this.constants)
        texts.set(symbols[symbol].line, equateWith(program, symbol, value));
      for (const [symbol, change] of concessions.room) {
        const { added, replaced } = makeRoom(program, symbol, change);
        const { line } = symbols[symbol];
        rewrite.add(
          { line: headingOf(program, line).at(0) ?? line, side: "before" },
          added.map((text) => ({ text })),
        );
        for (const [row, text] of replaced) texts.set(row, text);
      }
    }
    for (const line of concessions.disabled) texts.set(line, `; ${lineText(program, line)}`);

    // Each module reads a header anew.
    const placeOf = (line: number): number =>
      lines.start[line] * program.files.length + lines.file[line];
    const byPlace = new Map([...texts].map(([line, text]) => [placeOf(line), text]));
    for (let line = 0; line < lines.count && byPlace.size > 0; line++) {
      const text = byPlace.get(placeOf(line));
      if (text !== undefined) rewrite.texts.set(line, text);
    }
  }

  private relink(files: NewFiles): Partial<VersionSpec> {
    const { bounds } = this.survey;
    const { spec, sources, isShared } = this.target;
    const script = spec.linkerScript === undefined ? undefined : sources.text(spec.linkerScript);
    const [{ from, address }] = bounds;
    if (!script)
      return from.origin === NONE && address !== from.address ? { startAddress: address } : {};
    const text = withBounds(script.text, bounds);
    if (text === script.text) return {};
    const content = script.withText(text).encode();
    const isInside = isWithin(spec.root, script.path);
    if (isShared || !isInside) return { linkerScript: files.fork(script.path, content, isInside) };
    files.contents.set(script.path, content);
    return {};
  }
}

function farStretches(items: readonly Item[]): Item[][] {
  const stretches: Item[][] = [];
  items.forEach((item, at) => {
    if (item.is !== "far") return;
    if (items[at - 1].is !== "far") stretches.push([]);
    stretches[stretches.length - 1].push(item);
  });
  return stretches;
}
