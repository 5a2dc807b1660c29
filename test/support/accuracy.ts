import { filesOf, type GeneratedPair, generatePair, NOISE_KINDS } from "./generate.ts";
import { PLANT_KINDS } from "./generate/plant.ts";
import { fixProject, openProject, reportProject } from "./project.ts";

export const CPUS = { gas: "tlcs900", ca65: "6502" };

/** How the trees write their addresses. */
export const STYLES = {
  symbolic: { noise: [] },
  numeric: { noise: [], isNumeric: true },
  careless: { noise: NOISE_KINDS },
};

/** Bytes by which an insertion or a deletion can slide along equal ones. */
const SLIDE = 8;
/** Changes every byte of every address, and keeps its alignment. */
const DISPLACEMENT = -0x0114;

function emptyFigures() {
  return {
    ...{ edits: 0, hidden: 0, changes: 0, phantom: 0 },
    ...{ pointers: 0, missed: 0, constants: 0, falseSymbols: 0 },
  };
}

/** Reports on one generated pair, fixes it, and holds both against the truth. */
function measure(syntax, style, seed, lines) {
  const pair = generatePair({
    ...{ syntax, seed, lines, edits: 4, swaps: seed % 2, plants: PLANT_KINDS },
    ...STYLES[style],
  });
  const faults = [];
  const fault = (what, address) =>
    faults.push(`${syntax} ${style} seed ${seed}: ${what} at 0x${address.toString(16)}`);
  const cpu = CPUS[syntax];
  return { ...measureReport(pair, cpu, fault), ...measureFix(pair, cpu, fault), faults };
}

function measureReport(pair: GeneratedPair, cpu, fault) {
  const changes = reportProject(filesOf(pair), { cpu, rules: [] }).changes.filter(
    ({ kind }) => kind !== "padding",
  );
  const edits = [
    ...pair.planted,
    ...pair.edits
      .filter(({ kind }) => kind !== "move")
      .map(({ kind, address }) => ({ kind, address: address - SLIDE, size: 2 * SLIDE })),
  ];
  const meet = ({ kind, new: { address, size } }, edit) =>
    kind !== "move" && address < edit.address + edit.size && edit.address < address + (size || 1);
  // Of blocks that change places, any may be the one that is shown as moved.
  const hasSwap = pair.edits.some(({ kind }) => kind === "move");
  const hidden = edits.filter((edit) => !changes.some((change) => meet(change, edit)));
  if (hasSwap && !changes.some(({ kind }) => kind === "move"))
    hidden.push({ kind: "move", address: pair.origin, size: 0 });
  const phantom = changes.filter((change) =>
    change.kind === "move" ? !hasSwap : !edits.some((edit) => meet(change, edit)),
  );
  for (const { kind, address } of hidden) fault(`hidden ${kind}`, address);
  for (const change of phantom) fault(`phantom ${change.kind}`, change.new.address);
  return {
    edits: edits.length + Number(hasSwap),
    hidden: hidden.length,
    changes: changes.length,
    phantom: phantom.length,
  };
}

/** Linked elsewhere, a byte changes exactly when its source depends on a label. */
function measureFix(pair: GeneratedPair, cpu, fault) {
  const { files } = fixProject(filesOf(pair), { cpu });
  const { path, text } = pair.linkerScriptAt(pair.origin + DISPLACEMENT);
  const moved = { ...files, [`v9/${path}`]: text, [`v10/${path}`]: text };
  const figures = { pointers: 0, missed: 0, constants: 0, falseSymbols: 0 };
  openProject(moved, { cpu, rules: [] }).trees.forEach(({ program }, side) => {
    const { image, fields, name } = pair.trees[side];
    const following = new Set([...image.keys()].filter((at) => image[at] !== program.image[at]));
    for (const { offset, width, is, hasMoved } of fields()) {
      const bytes = Array.from({ length: width }, (_, at) => offset + at);
      const follows = bytes.some((at) => following.has(at));
      if (is === "constant") figures.constants++;
      if (is === "pointer" || is === "false symbol") bytes.forEach((at) => following.delete(at));
      // The high half of a 24-bit address is all but blind to the displacement.
      const isBlind = width === 2 && cpu === CPUS.gas && image[offset + 1] === 0;
      if (is !== "pointer" || !hasMoved || isBlind) continue;
      figures.pointers++;
      if (follows) continue;
      figures.missed++;
      fault(`missed pointer in ${name}`, pair.origin + offset);
    }
    for (const at of following) {
      if (following.has(at - 1)) continue;
      figures.falseSymbols++;
      fault(`false symbol in ${name}`, pair.origin + at);
    }
  });
  return figures;
}

/** The sums over some seeds, with a line for each fault. */
export function measureAll(syntax, style, seeds, lines) {
  const total = { ...emptyFigures(), faults: [] };
  for (const seed of seeds) {
    const { faults, ...figures } = measure(syntax, style, seed, lines);
    for (const [name, count] of Object.entries(figures)) total[name] += count;
    total.faults.push(...faults);
  }
  return total;
}
