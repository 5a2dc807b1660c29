import { loadedSections } from "../link/flatten.ts";
import type { Layout, OutputSection, SourceSymbol } from "../link/layout.ts";
import { link } from "../link/link.ts";
import { parseScript } from "../link/parse-script.ts";
import type { Script } from "../link/script.ts";
import { DiffminError } from "../../../source/diagnostic.ts";
import { SourceFile } from "../../../source/source-file.ts";
import { unboxed } from "../../../source/unboxed.ts";
import { isInteger } from "../syntax/expression.ts";
import type { Name } from "../syntax/name.ts";
import { NONE } from "../../../model/program.ts";
import type { Assembly } from "./assembly.ts";
import { isMerged } from "./contents.ts";
import { allocate } from "./directives/symbols.ts";
import { Section, sectionFlags } from "./section.ts";
import { Definition } from "./symbols.ts";
import type { Common, Unit } from "./unit.ts";

export interface Linked {
  readonly layout: Layout;
  /** The output sections that are in the image, in its order. */
  readonly loaded: readonly OutputSection[];
}

export function readText({ sources }: Assembly, path: string, what: string): SourceFile {
  const file = sources.text(path);
  if (!file) throw new DiffminError({ message: `cannot find the ${what} ${path}` });
  return file;
}

/** A script without output sections, or none at all, gets the usual four in a row. */
export function readScript(assembly: Assembly): Script {
  const { spec, sources } = assembly;
  const parse = (file: SourceFile): Script => parseScript(file, sources, spec.includeDirs);
  const own = spec.linkerScript && parse(readText(assembly, spec.linkerScript, "link script"));
  if (own && own.commands.some(({ kind }) => kind === "output")) return own;
  const outputs = [".text", ".rodata", ".data", ".bss"].map(
    (name) => `  ${name} : { *(${name} ${name}.*) }\n`,
  );
  const text = `SECTIONS {\n  . = ${spec.startAddress ?? 0};\n${outputs.join("")}}\n`;
  const standard = parse(new SourceFile("<default link script>", text));
  return own ? { ...own, commands: [...own.commands, ...standard.commands] } : standard;
}

/** Makes the global symbols of each file known to the others. A weak one gives way to any other. */
export function shareGlobals(assembly: Assembly, units: readonly Unit[]): void {
  const { evaluator, problems } = assembly;
  const share = (wanted: "global" | "weak"): void => {
    for (const { symbols } of units) {
      for (const [name, binding] of symbols.bindings) {
        const definition = binding === wanted ? symbols.get(name) : undefined;
        if (!definition) continue;
        const rival = evaluator.shared.get(name.text);
        if (!rival) evaluator.shared.set(name.text, definition);
        else if (wanted === "global" && rival instanceof Definition && definition.line !== NONE) {
          problems.report(problems.redefinition(name.text, rival), definition);
        }
      }
    }
  };
  share("global");
  allocateCommons(assembly, units);
  share("weak");
}

function allocateCommons({ evaluator, problems }: Assembly, units: readonly Unit[]): void {
  const merged = new Map<Name, Common & { unit: Unit }>();
  for (const unit of units) {
    for (const common of unit.commons) {
      const first = merged.get(common.name) ?? { ...common, unit };
      const size = Math.max(first.size, common.size);
      const alignment = Math.max(first.alignment, common.alignment);
      if (!evaluator.shared.has(common.name.text))
        merged.set(common.name, { ...first, size, alignment });
    }
  }
  for (const common of merged.values()) {
    const { unit, name, origin } = common;
    unit.line = origin.line;
    unit.expansion = origin.expansion;
    try {
      allocate(unit, unit.output.newSection("COMMON", sectionFlags("aw", true)), common);
      const definition = unit.symbols.get(name);
      if (definition) evaluator.shared.set(name.text, definition);
    } catch (error) {
      problems.report(error, origin);
    }
  }
}

/** Runs the script on the sections as they are laid out, and gives each its address and offset. */
export function linkSections(assembly: Assembly, script: Script, provisional = false): Linked {
  const { sections, spec, choice } = assembly;
  const symbol = (name: string): SourceSymbol | undefined => globalValue(assembly, name);
  const layout = link(script, {
    sections,
    symbol,
    defines: spec.linkerDefines ?? {},
    provisional,
    choice,
  });
  const loaded = loadedSections(layout);
  const inImage = new Set(loaded);
  for (const output of layout.sections) {
    const start = output.loadAddress - (loaded.at(0)?.loadAddress ?? 0);
    for (const { section, offset } of output.inputs) {
      if (!(section instanceof Section)) continue;
      section.address = unboxed(output.address + offset);
      section.imageOffset = inImage.has(output) ? unboxed(start + offset) : NONE;
      if (inImage.has(output) && isMerged(section) && !provisional) {
        choice.firstMerged = Math.min(choice.firstMerged, section.imageOffset);
      }
    }
  }
  return { layout, loaded };
}

function globalValue({ evaluator }: Assembly, name: string): SourceSymbol | undefined {
  const symbol = evaluator.shared.get(name);
  const value = symbol && evaluator.valueOf(symbol);
  if (isInteger(value)) return { section: undefined, offset: Number(value) };
  if (!(value?.plus instanceof Section) || value.minus) return undefined;
  return { section: value.plus, offset: Number(value.offset) };
}
