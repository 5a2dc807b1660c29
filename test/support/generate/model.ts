import type { Random } from "./random.ts";

/** 0 is the old version and 1 the new. */
export type Side = 0 | 1;

/** The bytes of a statement that hold an address, little-endian. */
export interface Field {
  readonly at: number;
  readonly width: number;
  readonly holds: "whole" | "low" | "high" | "distance";
  /** Added to the target's address. */
  readonly addend?: number;
}

/** A statement together with its encoding. `{}` in the operands stands for the field. */
export interface Op {
  readonly word: string;
  readonly operands: string;
  /** Zero in the field. */
  readonly bytes: ArrayLike<number>;
  readonly field?: Field;
  /** An older spelling of the same bytes. */
  readonly legacy?: readonly [word: string, operands: string];
  /** Whether 0xff follows where the bytes end at an odd address. */
  readonly padsToEven?: boolean;
}

/** A statement in its place, or a variable. The two versions share the items they have in common. */
export interface Item {
  readonly op: Op;
  readonly address: [old: number, new: number];
  label?: string;
  reference?: Reference;
}

/** What a field stands for. The two halves of an address share one. */
export interface Reference {
  readonly target: Item;
  /** Makes it no address, but a constant that equals the target's address on this side. */
  readonly constantOn?: Side;
}

/** A routine, a table or the like. Its first item has a label. */
export interface Unit {
  readonly kind: "code" | "pointers" | "data" | "bitmap";
  readonly items: readonly Item[];
  readonly comment?: string;
}

export interface Module {
  readonly path: string;
  readonly units: readonly Unit[];
}

/** All banks run at the same address, and none refers to another. */
export type Bank = readonly Module[];

export interface Firmware {
  readonly banks: readonly [old: readonly Bank[], new: readonly Bank[]];
  readonly variables: readonly Item[];
  /** The first item of each real edit, or for a deletion the item after it. */
  readonly edits: readonly { readonly kind: EditKind; readonly item: Item }[];
}

export type EditKind = "insert" | "delete" | "replace" | "move";

/** What the generator knows of a CPU and its assembler. It shares nothing with the product. */
export interface Machine {
  /** The most lines that fit the address space. */
  readonly bankLines: number;
  origin(bankSize: number): number;
  readonly firstVariable: number;

  /** An instruction without an address in it. */
  plain(random: Random): Op;
  loadConstant(value: number): Op;
  /** A conditional branch that reaches about a hundred bytes. */
  branch(random: Random): Op;
  /** A call that reaches anywhere, or if `near` at least a few thousand bytes. */
  call(near: boolean): Op;
  readonly jump: Op;
  readonly return: Op;
  accessVariable(random: Random): Op;
  readData(random: Random): Op;
  /** The instructions that load an address as an immediate, whole or in halves. */
  loadAddress(random: Random): Op[];
  /** The ways to store a pointer. Where one has several parts, each gets a table of its own. */
  readonly pointerForms: readonly (readonly Op[])[];
  text(characters: string): Op;
  /** Reads an instruction without an address at the start of `bytes`, if it knows one. */
  decode(bytes: Uint8Array): Op | undefined;

  hex(value: number, digits: number): string;
  half(part: "low" | "high", expression: string): string;
  /** A branch operand without a label, given the distance from the end of the instruction. */
  distance(value: number): string;
  equate(name: string, value: string): string;
  fill(count: number): Op;
  /** An indented line. */
  line(word: string, operands: string): string;
  /** The lines that the entry file starts with. */
  readonly prologue: readonly string[];
  openBank(index: number): string[];
  linkerScript(origin: number, bankSize: number, banks: number): { path: string; text: string };
}

export function littleEndian(value: number, width: number): number[] {
  return Array.from({ length: width }, (_, index) => (value >> (8 * index)) & 0xff);
}

export function op(word: string, operands: string, ...bytes: number[]): Op {
  return { word, operands, bytes };
}

/** The same statement with a field after its bytes, and then any further bytes. */
export function withField(base: Op, field: Omit<Field, "at">, ...after: number[]): Op {
  const bytes = [...Array.from(base.bytes), ...littleEndian(0, field.width), ...after];
  return { ...base, bytes, field: { at: base.bytes.length, ...field } };
}

export function byteRow(machine: Machine, bytes: ArrayLike<number>): Op {
  const operands = Array.from(bytes, (byte) => machine.hex(byte, 2)).join(", ");
  return { word: ".byte", operands, bytes };
}

export function itemOf(op: Op, reference?: Reference): Item {
  return { op, address: [0, 0], label: undefined, reference };
}

/** The field of an item that has one, and what it stands for. */
export function fieldOf({ op, reference }: Item): Field & Reference {
  if (!op.field || !reference) throw new TypeError(`${op.word} has no field`);
  return { ...op.field, ...reference };
}
