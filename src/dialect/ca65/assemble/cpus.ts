import type { ModelName } from "../../../cpu/mos6502/instruction-set.ts";
import type { Release, ReleaseName } from "../release.ts";

/** The instruction sets in the order of their bits in `.cpu`, each with those that it includes. */
const instructionSets: Readonly<Record<ReleaseName, string>> = {
  "2.19": `NONE, 6502, 6502X 6502, 65SC02 6502, 65C02 6502 65SC02, 65816 6502 65SC02, SWEET16,
    HUC6280 6502 65SC02 65C02, M740 6502, 4510 6502 65SC02 65C02`,
  master: `NONE, 6502, 6502X 6502, 6502DTV 6502, 65SC02 6502, 65C02 6502 65SC02,
    65816 6502 65SC02, SWEET16, HUC6280 6502 65SC02 65C02, M740 6502, 4510 6502 65C02 65CE02,
    45GS02 6502 65C02 65CE02 4510, W65C02 6502 65SC02 65C02, 65CE02 6502 65C02`,
};

function symbolsOf(release: ReleaseName): Map<string, number> {
  const sets = instructionSets[release].split(/,\s*/).map((entry) => entry.split(" "));
  const bitOf = (name: string): number => 1 << sets.findIndex(([own]) => own === name);
  return new Map([
    ...sets.map(([name]) => [`CPU_ISET_${name}`, bitOf(name)] as const),
    ...sets.map((set) => [`CPU_${set[0]}`, set.reduce((sum, n) => sum | bitOf(n), 0)] as const),
  ]);
}

/** In 2.19 the package "cpu" defines these, and in master the assembler does. */
export const cpuSymbols: Readonly<Record<ReleaseName, ReadonlyMap<string, number>>> = {
  "2.19": symbolsOf("2.19"),
  master: symbolsOf("master"),
};

/** The value of `.cpu`. */
export function cpuNumber(model: ModelName, release: Release): number {
  const name = `CPU_${model.toUpperCase()}`;
  const { "2.19": in219, master } = cpuSymbols;
  // On the 65816, 2.19 sets a bit that its own package leaves out.
  const extra = model === "65816" ? in219.get("CPU_ISET_65C02") : 0;
  return release.pick("cpuNumbers", (in219.get(name) ?? 0) | (extra ?? 0), master.get(name) ?? 0);
}

export const isMasterModel = (model: ModelName): boolean =>
  !cpuSymbols["2.19"].has(`CPU_${model.toUpperCase()}`);

export const capabilities = ["bitimm", "bra8", "ina", "pushxy", "stz", "zpind"].map(
  (name) => `cpu_has_${name}`,
);

/** Of the supported CPUs, each has all capabilities or none. */
export const hasCapabilities = (model: ModelName): boolean =>
  ["65sc02", "65c02", "w65c02", "65816"].includes(model);
