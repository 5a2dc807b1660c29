import { destinationOf, readRun } from "../../compare/infer/code/run.ts";
import { cpuNames, findCpu } from "../../cpu/registry.ts";
import { toolchainOf } from "../../dialect/registry.ts";
import type { Dump } from "../../dump/dump.ts";
import { markedHeader } from "../../dump/header.ts";
import { type Cpu, Flow } from "../../model/cpu.ts";
import { NONE } from "../../model/program.ts";
import { DiffminError } from "../../source/diagnostic.ts";
import { placeCartridge } from "./gameboy.ts";
import { PlacedImage } from "./image.ts";
import { INES_CPU, inesParts } from "./ines.ts";

export interface Placement {
  readonly cpu?: string;
  readonly startAddress?: number;
}

/** So many instructions in a row are code, however they end. */
const CONVINCING_START = 8;

const cpuNamed = (cpu: string): Cpu => toolchainOf({ cpu, era: "current" }).cpu;

/** Settles a dump's CPU and addresses: by what is given, else by its header, else by its vectors. */
export function placeDump(name: string, dump: Dump, given: Placement): PlacedImage {
  const { bytes } = dump;
  if (bytes.length === 0) throw new DiffminError({ message: `${name} is empty` });
  const header = markedHeader(bytes);
  if (header && header.name !== "iNES") {
    throw new DiffminError({
      message: `${name} has an ${header.name} header, which is not supported`,
      hint: `Cut off its ${header.size} bytes, and give --cpu and --start-addr.`,
    });
  }
  if (header && given.startAddress !== undefined) {
    throw new DiffminError({
      message: `the iNES header of ${name} tells its addresses`,
      hint: "Leave out --start-addr.",
    });
  }
  if (header)
    return new PlacedImage(bytes, cpuNamed(given.cpu ?? INES_CPU), inesParts(name, bytes, header));

  const start = given.startAddress ?? dump.address;
  const cartridge = start ? undefined : placeCartridge(name, bytes, given.cpu);
  if (cartridge) return cartridge;
  if (given.cpu !== undefined) return placeFor(name, bytes, cpuNamed(given.cpu), start);
  const fitting = firstOfEachFamily().flatMap((cpu) => byVectors(bytes, cpu, start) ?? []);
  if (fitting.length === 1) return fitting[0];
  throw new DiffminError({
    message: `neither a header nor the vectors tell the CPU of ${name}`,
    hint: `Give --cpu, and --start-addr if the dump does not end in its vectors. The CPUs are ${cpuNames().join(", ")}.`,
  });
}

function placeFor(name: string, bytes: Uint8Array, cpu: Cpu, start?: number): PlacedImage {
  if ((start ?? 0) + bytes.length > 256 ** cpu.pointerWidths[0]) {
    const from = start === undefined ? "" : ` from 0x${start.toString(16)} on`;
    throw new DiffminError({
      message: `the ${bytes.length} bytes of ${name} do not fit the addresses of the ${cpu.name}${from}`,
      hint: "Check --cpu and --start-addr. Of a dump with banks and no header, cut out one bank.",
    });
  }
  const image = start === undefined ? byVectors(bytes, cpu) : placedAt(bytes, cpu, start);
  if (image) return image;
  throw new DiffminError({
    message: `${name} does not end in vectors of the ${cpu.name} that lead to code in it`,
    hint: "Give the address of its first byte with --start-addr.",
  });
}

/** Vectors cannot tell CPUs apart that start from the same one. */
function firstOfEachFamily(): Cpu[] {
  const resetOf = ({ vectors }: Cpu): number | undefined => vectors.at(0)?.address;
  const cpus = cpuNames().flatMap((name) => findCpu(name, "current") ?? []);
  return cpus.filter((cpu) => cpus.find((each) => resetOf(each) === resetOf(cpu)) === cpu);
}

function placedAt(bytes: Uint8Array, cpu: Cpu, address: number): PlacedImage {
  const part = { name: "CODE", offset: 0, size: bytes.length, address, isProgram: true };
  return new PlacedImage(bytes, cpu, [part]);
}

/** The dump at `start`, or else at the top of the memory that holds the vectors, if the first leads to code. */
function byVectors(bytes: Uint8Array, cpu: Cpu, start?: number): PlacedImage | undefined {
  const reset = cpu.vectors.at(0);
  if (!reset?.width) return undefined;
  const address = start ?? 2 ** Math.ceil(Math.log2(reset.address + reset.width)) - bytes.length;
  if (address < 0 || address + bytes.length > 256 ** cpu.pointerWidths[0]) return undefined;
  const image = placedAt(bytes, cpu, address);
  const entry = image.vectors().find(({ name }) => name === reset.name);
  if (!entry) return undefined;
  const { steps, isWhole } = readRun(image.terrain, entry.target, 0);
  // Data may follow a call, and so end the run early.
  const callsIntoImage = steps.some(
    ({ instruction }) =>
      instruction.flow === Flow.Call && image.offsetOf(destinationOf(instruction) ?? NONE) !== NONE,
  );
  return isWhole || callsIntoImage || steps.length >= CONVINCING_START ? image : undefined;
}
