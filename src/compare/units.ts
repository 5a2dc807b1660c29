/** What is known of each byte of an image, and what its source says to begin with. */

import type { Instruction } from "../model/cpu.ts";
import { addressOf } from "../model/lookup.ts";
import { Kind, type Program } from "../model/program.ts";

/** What starts at a byte of the image. */
export enum Unit {
  /** Nothing: the byte continues a longer unit. */
  Inside,
  /** One byte whose meaning the source does not give. */
  Loose,
  Fill,
  /** An instruction that the source has. */
  Instruction,
  /** An instruction that the source keeps as data, or frames differently. */
  Decoded,
  Word,
  Text,
}

/** Bit flags: the reasons to think that something begins at a byte. */
export enum Mark {
  JumpedTo = 1,
  PointedAt = 2,
  Labelled = 4,
  /** By a relative branch from further on. */
  LoopedTo = 8,
  /** By a short relative branch from before. */
  SkippedTo = 16,
  /** Read or written by an instruction. */
  Accessed = 32,
}

export function isCode(unit: Unit): boolean {
  return unit === Unit.Instruction || unit === Unit.Decoded;
}

export function setUnit(units: Uint8Array, offset: number, size: number, unit: Unit): void {
  units[offset] = unit;
  for (let at = offset + 1; at < offset + size; at++) units[at] = Unit.Inside;
}

export function unitsOf({ image, statements, fields }: Program): Uint8Array {
  const units = new Uint8Array(image.length + 1).fill(Unit.Fill);
  const { count, offset, size, kind } = statements;
  for (let row = 0; row < count; row++) {
    if (kind[row] === Kind.Instruction) setUnit(units, offset[row], size[row], Unit.Instruction);
    else if (kind[row] === Kind.String) setUnit(units, offset[row], size[row], Unit.Text);
    else if (kind[row] !== Kind.Fill && kind[row] !== Kind.Align)
      units.fill(Unit.Loose, offset[row], offset[row] + size[row]);
  }
  for (let row = 0; row < fields.count; row++)
    if (units[fields.offset[row]] === Unit.Loose && fields.width[row] > 1)
      setUnit(units, fields.offset[row], fields.width[row], Unit.Word);
  return units;
}

/** The CPU's mode at each byte. It holds until an instruction sets another, or has a size that only another gives it. */
export function modesOf(program: Program): Uint8Array {
  const { image, cpu } = program;
  const { count, offset, size, kind } = program.statements;
  const modes = new Uint8Array(image.length + 1);
  const all = Array.from({ length: cpu.modes }, (_, mode) => mode);
  for (let row = 0, mode = 0; row < count; row++) {
    const decode = (each: number): Instruction | undefined =>
      cpu.decode(image, offset[row], addressOf(program, offset[row]), each);
    const fits = (each: number): boolean => decode(each)?.size === size[row];
    const isInstruction = kind[row] === Kind.Instruction;
    if (isInstruction && !fits(mode)) mode = all.map((change) => mode ^ change).find(fits) ?? mode;
    modes.fill(mode, offset[row], offset[row] + size[row]);
    if (isInstruction) mode = decode(mode)?.nextMode ?? mode;
  }
  return modes;
}
