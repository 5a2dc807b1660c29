import { build } from "../../src/dialect/registry.ts";
import { withFolder } from "../../src/port/new-tree.ts";
import { portTree } from "../../src/port/port.ts";
import { openProject } from "../support/project.ts";
import { ca65Project, linesOf } from "../support/trees.ts";

/** Ports the first tree to the image of the second. Any others are its family. */
export function port(files, cpu = "tlcs900", specs = {}) {
  const { trees, sources } = openProject(files, { cpu, specs });
  const [parent, model, ...family] = trees;
  const ported = portTree(parent.spec, sources, {
    dump: model.program.image,
    name: "new",
    root: "/project/new",
    family: family.map(({ program }) => program),
  });
  const { image } = build(
    ported.spec,
    withFolder(sources.fileSystem, "/project/new", ported.files),
  );
  expect(Buffer.compare(image, model.program.image)).toBe(0);
  const text = (path) => Buffer.from(ported.files.get(`/project/new/${path}`)).toString("latin1");
  return { ...ported, text, summary: ported.summarise(ported.program) };
}

/** The port must come out as the second tree was written, but for spacing. */
export function expectPortedAsWritten(files, cpu = "tlcs900") {
  const { text, summary } = port(files, cpu);
  const words = (source) => linesOf(source).map((line) => line.replaceAll(", ", ","));
  for (const path of Object.keys(files).filter((each) => each.startsWith("v2/")))
    expect(words(text(path.slice(3)))).toEqual(words(files[path]));
  return summary;
}

/** Two ca65 trees, from a function of whether it is the new one. */
export function ca65Pair(tree, config = undefined) {
  const files = ca65Project({ v1: tree(false).flat(), v2: tree(true).flat() });
  return config ? { ...files, "v1/rom.cfg": config(false), "v2/rom.cfg": config(true) } : files;
}

/** 6502 code that is unlike that of any other `first`. */
export const steps = (first, length = 20) =>
  Array.from({ length }, (_, at) => `eor #${first + at}`);

export const only = (condition, ...lines) => (condition ? lines : []);
