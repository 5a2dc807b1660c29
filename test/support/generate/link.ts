import {
  type Bank,
  byteRow,
  fieldOf,
  type Firmware,
  type Item,
  itemOf,
  littleEndian,
  type Machine,
  type Side,
  type Unit,
} from "./model.ts";

const VECTORS = 4;
const VERSION_BYTES = [9, 10];

export interface Layout {
  readonly origin: number;
  readonly bankSize: number;
  /** Each bank now ends in a module that pads it and holds its vectors, and last the version. */
  readonly banks: Firmware["banks"];
}

/** Gives every item its address on both sides. */
export function layOutFirmware(machine: Machine, firmware: Firmware): Layout {
  const [vector] = machine.pointerForms[0];
  const tailSize = VECTORS * vector.bytes.length + 1;
  const sizes = ([0, 1] as const).map((side) =>
    firmware.banks[side].map((bank) => place(bank, side, 0)),
  );
  const bankSize = (Math.max(...sizes.flat()) + tailSize + 128) & ~63;
  const origin = machine.origin(bankSize);
  if (origin < 0x8000) throw new RangeError(`${bankSize} bytes do not fit the address space`);

  const finish = (side: Side): Bank[] =>
    firmware.banks[side].map((bank, index) => {
      const unit = (kind: Unit["kind"], name: string, items: Item[]): Unit => {
        items[0].label = `Bank${index}_${name}`;
        return { kind, items };
      };
      const routines = firmware.banks[0][index].flatMap(({ units }) =>
        units.filter(({ kind }) => kind === "code"),
      );
      const vectors = Array.from({ length: VECTORS }, (_, n) =>
        itemOf(vector, { target: routines[Math.floor((n * routines.length) / VECTORS)].items[0] }),
      );
      const last = index === sizes[side].length - 1;
      const mark = byteRow(machine, [last ? VERSION_BYTES[side] : index]);
      const units = [
        unit("data", "Padding", [itemOf(machine.fill(bankSize - tailSize - sizes[side][index]))]),
        unit("pointers", "Vectors", vectors),
        unit("data", last ? "Version" : "Number", [itemOf(mark)]),
      ];
      const whole = [...bank, { path: `bank${index}_end.s`, units }];
      place(whole, side, origin);
      return whole;
    });
  return { origin, bankSize, banks: [finish(0), finish(1)] };
}

function place(bank: Bank, side: Side, origin: number): number {
  let address = origin;
  for (const item of itemsOf(bank)) {
    item.address[side] = address;
    address += sizeOf(item, side);
  }
  return address - origin;
}

export function* itemsOf(bank: Bank): Generator<Item> {
  for (const { units } of bank) for (const { items } of units) yield* items;
}

export function sizeOf({ op, address }: Item, side: Side): number {
  return op.bytes.length + (op.padsToEven ? (address[side] + op.bytes.length) % 2 : 0);
}

/** The number that an item's field holds on one side; for a branch, the signed distance. */
export function fieldValue(item: Item, side: Side): number {
  const { width, holds, addend = 0, target, constantOn } = fieldOf(item);
  const address = target.address[constantOn ?? side] + addend;
  if (holds === "distance") return address - item.address[side] - item.op.bytes.length;
  if (holds === "high") return address >> (8 * width);
  return holds === "low" ? address % 256 ** width : address;
}

export function imageOf({ origin, bankSize, banks }: Layout, side: Side): Uint8Array {
  const image = new Uint8Array(bankSize * banks[side].length).fill(0xff);
  for (const [index, bank] of banks[side].entries()) {
    for (const item of itemsOf(bank)) {
      const offset = index * bankSize + item.address[side] - origin;
      const { bytes, field } = item.op;
      image.set(bytes, offset);
      if (field) image.set(littleEndian(fieldValue(item, side), field.width), offset + field.at);
    }
  }
  return image;
}
