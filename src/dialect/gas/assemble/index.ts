import type { Cpu } from "../../../model/cpu.ts";
import type { Encoder } from "../../../model/encoder.ts";
import type { Sources } from "../../../source/sources.ts";

import { NONE, type Program, type Region } from "../../../model/program.ts";
import { mergeRegions } from "../../../model/recorder.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { gasSyntax } from "../syntax/index.ts";
import { Assembly } from "./assembly.ts";
import { checkContents } from "./contents.ts";
import { buildByFittingLinker } from "./fitting-linker.ts";
import { writeImage } from "./image.ts";
import { checkLayout, layOut } from "./layout.ts";
import { type Linked, linkSections, readScript, readText, shareGlobals } from "./linking.ts";
import { mergeSections } from "./merging.ts";
import { DumpFit } from "./opaque/dump-fit.ts";
import { applyFixups } from "./patcher.ts";
import { ProgramSymbols } from "./program-symbols.ts";
import { claimRelocatedBytes, markRelocated } from "./relocated.ts";
import { Unit } from "./unit.ts";

/** LLVM starts every object with a `.text` of this alignment. */
const TEXT_ALIGNMENT = 4;

/** Does the work of llvm-mc on each entry file, then of ld.lld and of `objcopy -O binary`. */
export function buildGas(spec: VersionSpec, sources: Sources, cpu: Cpu): Program {
  return buildByFittingLinker(spec, sources, (choice) =>
    // Every CPU of this syntax is also its encoder.
    buildProgram(new Assembly(spec, sources, cpu as Cpu & Encoder, choice)),
  );
}

function buildProgram(assembly: Assembly): Program {
  const { spec, cpu, problems, evaluator } = assembly;
  const script = readScript(assembly);
  const units = spec.entries.map((path) => assemble(assembly, path));
  shareGlobals(assembly, units);
  problems.stopOnErrors();
  for (const section of assembly.sections) section.close();
  checkContents(assembly);
  mergeSections(assembly, script);

  const needsDump = spec.rom !== undefined && assembly.opaque.length > 0;
  const dumpFit = needsDump ? new DumpFit(assembly, units, script, spec.rom) : undefined;
  dumpFit?.fit();
  layOut(assembly, units);
  checkLayout(assembly);
  const linked = linkSections(assembly, script);
  for (const [name, { value, isAddress }] of linked.layout.symbols) {
    evaluator.shared.set(name, { name, address: value, dependsOnLabel: isAddress, index: NONE });
  }

  evaluator.invalidate("linked");
  const regions = regionsOf(linked);
  const symbols = new ProgramSymbols(assembly, units, regions);
  const image = writeImage(assembly, linked);
  applyFixups(assembly, image);
  problems.stopOnErrors();

  const starts = chunkStarts(assembly);
  const relocated = claimRelocatedBytes(assembly, starts);
  const program: Program = {
    spec,
    cpu,
    syntax: gasSyntax,
    image,
    outputs: [{ name: "%O", offset: 0, size: image.length }],
    regions,
    linkedAreas: linked.layout.areas,
    ...assembly.recorder.place(starts),
    symbols: symbols.list,
    scoping: symbols,
    blobs: assembly.blobs,
    macros: assembly.macros,
    dumpBytes: assembly.opaque.reduce((sum, { size }) => sum + size, 0),
    warnings: problems.warnings,
  };
  markRelocated(program, relocated);
  if (dumpFit) problems.warnings.unshift(...dumpFit.check(program));
  return program;
}

function assemble(assembly: Assembly, path: string): Unit {
  const { spec, sections } = assembly;
  const file = readText(assembly, path, "entry file");
  const unit = new Unit(assembly, file.path, spec.moduleSettings?.[path]);
  // Without a script, the code starts at the very address that was asked for.
  if (spec.linkerScript || sections.length > 1) unit.fragment.section.alignment = TEXT_ALIGNMENT;
  for (const [name, value] of Object.entries({ ...spec.defines, ...unit.settings.defines })) {
    unit.defineEquate(assembly.cache.name(name, 0, name.length), value);
  }
  unit.reader.readEntry(file);
  return unit;
}

function regionsOf({ loaded }: Linked): Region[] {
  return mergeRegions(
    loaded.map(({ name, address, loadAddress, size }) => {
      return { name, offset: loadAddress - loaded[0].loadAddress, size, address, loadAddress };
    }),
  );
}

function chunkStarts({ fragments }: Assembly): Int32Array {
  const starts = new Int32Array(fragments.length);
  for (const { id, section, offset } of fragments) {
    starts[id] = section.imageOffset === NONE ? NONE : section.imageOffset + offset;
  }
  return starts;
}
