import { imageOf, itemsOf, layOutFirmware, type Layout } from "./generate/link.ts";
import type { EditKind, Reference, Side } from "./generate/model.ts";
import { mos6502 } from "./generate/mos6502.ts";
import { plantEdits, type Planted, type PlantKind } from "./generate/plant.ts";
import { Random } from "./generate/random.ts";
import { type Plan, planFirmware } from "./generate/revise.ts";
import { tlcs900 } from "./generate/tlcs900.ts";
import { NOISE, type NoiseKind, TreeWriter } from "./generate/write.ts";

export const NOISE_KINDS = Object.keys(NOISE) as NoiseKind[];

export interface PairOptions extends Partial<Plan> {
  readonly seed: number;
  readonly syntax: "gas" | "ca65";
  readonly noise?: readonly NoiseKind[];
  /** Writes every address as a number, and no label. */
  readonly isNumeric?: boolean;
  readonly plants?: readonly PlantKind[];
  /** Flips bits of one byte of an image, in its source too. `offset` wraps round at the end. */
  readonly damage?: { readonly side: Side; readonly offset: number; readonly mask: number };
}

/** Bytes of an image that hold an address, or a constant that looks like one. */
export interface KnownField {
  readonly offset: number;
  readonly width: number;
  readonly is: "pointer" | "variable" | "constant" | "false symbol";
  /** Whether its target has another address in the other version. */
  readonly hasMoved: boolean;
}

export interface GeneratedTree {
  readonly name: string;
  /** Keyed by path within the tree. */
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly image: Uint8Array;
  fields(): KnownField[];
}

export interface GeneratedPair {
  readonly trees: readonly [old: GeneratedTree, new: GeneratedTree];
  readonly origin: number;
  /** Every real edit, the version byte last, with its address in the new version. */
  readonly edits: readonly { readonly kind: EditKind; readonly address: number }[];
  /** The statements that `plants` edited. */
  readonly planted: readonly Planted[];
  /** A linker script for either tree that puts it at another address, a multiple of 4. */
  linkerScriptAt(origin: number): { path: string; text: string };
}

const DEFAULT_PLAN: Plan = {
  lines: 400,
  modules: 3,
  bitmapBytes: 96,
  edits: 3,
  movesVariables: true,
  swaps: 0,
};

/**
 * Two versions of a made-up firmware, v9 and v10, with the truth about them. The same options
 * give the same pair, and the noise never changes an image.
 */
export function generatePair(options: PairOptions): GeneratedPair {
  const { seed, syntax, noise = NOISE_KINDS, plants = [], damage } = options;
  const machine = syntax === "gas" ? tlcs900 : mos6502;
  const firmware = planFirmware(machine, new Random(seed), { ...DEFAULT_PLAN, ...options });
  const { variables } = firmware;
  const { layout, planted } = plantEdits(
    machine,
    new Random(seed + 3),
    layOutFirmware(machine, firmware),
    variables,
    plants,
  );
  const { origin, bankSize, banks } = layout;
  const linkerScriptAt = (at: number) => machine.linkerScript(at, bankSize, banks[0].length);

  const treeOf = (side: Side, name: string): GeneratedTree => {
    const image = imageOf(layout, side);
    const damaged = damage?.side === side ? damage.offset % image.length : undefined;
    if (damage && damaged !== undefined) image[damaged] ^= damage.mask;
    const random = new Random(seed + 1 + side);
    const writer = new TreeWriter({
      machine,
      layout,
      variables,
      side,
      image,
      damaged,
      noise,
      isNumeric: options.isNumeric,
      random,
    });
    const script = linkerScriptAt(origin);
    return {
      name,
      files: { ...writer.files, [script.path]: Buffer.from(script.text) },
      image,
      fields: () => knownFields(layout, side, writer.symbolic),
    };
  };
  const edits = firmware.edits.map(({ kind, item }) => ({ kind, address: item.address[1] }));
  return {
    trees: [treeOf(0, "v9"), treeOf(1, "v10")],
    origin,
    edits: [...edits, { kind: "replace", address: origin + bankSize - 1 }],
    planted,
    linkerScriptAt,
  };
}

/** The files of both trees, keyed by path from the folder that holds them. */
export function filesOf({ trees }: GeneratedPair): Record<string, Uint8Array> {
  return Object.fromEntries(
    trees.flatMap(({ name, files }) =>
      Object.entries(files).map(([path, content]) => [`${name}/${path}`, content]),
    ),
  );
}

function knownFields(
  layout: Layout,
  side: Side,
  symbolic: ReadonlyMap<Reference, boolean>,
): KnownField[] {
  const { origin, bankSize, banks } = layout;
  const meaningOf = (reference: Reference): KnownField["is"] => {
    if (reference.constantOn !== undefined)
      return symbolic.get(reference) ? "false symbol" : "constant";
    return reference.target.address[side] < origin ? "variable" : "pointer";
  };
  return banks[side].flatMap((bank, index) =>
    [...itemsOf(bank)].flatMap(({ op: { field }, address, reference }) => {
      if (!field || !reference) return [];
      const offset = index * bankSize + address[side] - origin + field.at;
      const [old, next] = reference.target.address;
      const hasMoved = old !== next && field.holds !== "distance";
      return [{ offset, width: field.width, is: meaningOf(reference), hasMoved }];
    }),
  );
}
