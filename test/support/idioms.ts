import { fixProject, openProject, reportProject } from "./project.ts";
import { ca65Project } from "./trees.ts";

const HIDDEN = /\{([^}]*)\}/g;
const OPTIONS = { cpu: "6502" };

export const FILLED =
  "MEMORY { ROM: start = $8000, size = $400, fill = yes, fillval = $FF; }\n" +
  "SEGMENTS { CODE: load = ROM, type = ro; }\n";

/** Three banks at $8000 and a fixed one, with or without numbers. */
export function banked(isNumbered = true) {
  const names = ["B0", "B1", "B2", "CODE"];
  const area = (name, bank) =>
    `${name}: start = ${bank < 3 ? "$8000" : "$C000"}, size = $100, fill = yes, fillval = $FF` +
    `${isNumbered ? `, bank = ${bank}` : ""};`;
  const segment = (name) => `${name}: load = ${name}, type = ro;`;
  return `MEMORY { ${names.map(area).join(" ")} }\nSEGMENTS { ${names.map(segment).join(" ")} }\n`;
}

function withConfig(trees, config) {
  return { ...ca65Project(trees), "v1/rom.cfg": config, "v2/rom.cfg": config };
}

const programsOf = (files) =>
  openProject(files, { ...OPTIONS, rules: [] }).trees.map(({ program }) => program);

/**
 * Two versions whose author knew the truth, and a copy in which each `{expression}` is a number.
 * `write(isNew)` gives a version's lines.
 */
export function disguised(write, config = FILLED, numberedBy = config) {
  const both = (change) => ({ v1: change(write(false), 0), v2: change(write(true), 1) });
  const plain = (lines) => lines.map((line) => line.replace(HIDDEN, "$1"));
  const withValues = (lines) => [
    ...plain(lines),
    ...[...lines.join("\n").matchAll(HIDDEN)].map(([, text], at) => `Value${at} = ${text}`),
  ];
  const built = programsOf(withConfig(both(withValues), numberedBy));
  const numeric = (lines, side) => {
    const values = built[side].symbols.filter(({ name }) => name.startsWith("Value"));
    let at = 0;
    return lines.map((line) => line.replace(HIDDEN, () => `$${values[at++].value.toString(16)}`));
  };
  const files = withConfig(both(numeric), config);
  const truth = withConfig(both(plain), config);
  const fixed = () => fixProject(files, OPTIONS).files;
  return {
    files,
    fixed,
    /** The enclosing label of each change. */
    changed: () =>
      reportProject(files, OPTIONS)
        .changes.filter(({ kind }) => kind !== "padding")
        .map(({ label }) => label),
    /** Expects the fixed trees to follow, as the true ones do, when bytes are put before these labels. */
    expectToFollow(...labels) {
      const images = (each) => {
        const before = new RegExp(`^(?=(${labels.join("|")}):)`, "gm");
        const grow = (tree) => [tree, each[tree].replace(before, ".byte 0, 0, 0\n")];
        const grown = Object.fromEntries(["v1/main.s", "v2/main.s"].map(grow));
        return programsOf({ ...each, ...grown }).map(({ image }) => image);
      };
      expect(images(fixed())).toEqual(images(truth));
    },
  };
}

/** A row of bytes, unlike that of any other seed. */
export function row(seed, length = 12) {
  return `.byte ${Array.from({ length }, (_, at) => (seed * 59 + at * at * 7 + at) % 127).join(", ")}`;
}
