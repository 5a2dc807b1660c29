import { TokenKind } from "../../syntax/token.ts";
import type { Assembler } from "../assembler.ts";
import { Fault, type Origin } from "../fault.ts";
import { AddressSize } from "../scope.ts";

/** Reads a directive's operands, up to the end of the line. `origin` is its keyword. */
export type Directive = (assembler: Assembler, origin: Origin) => void;

export type Directives = Readonly<Record<string, Directive>>;

const addressSizes = {
  zp: AddressSize.ZeroPage,
  zeropage: AddressSize.ZeroPage,
  direct: AddressSize.ZeroPage,
  abs: AddressSize.Absolute,
  absolute: AddressSize.Absolute,
  near: AddressSize.Absolute,
  far: AddressSize.Far,
  default: AddressSize.Unknown,
};

/** Reads `: size`, if it is there. */
export function parseAddressSize({ input, instructions }: Assembler): AddressSize {
  if (!input.accept(TokenKind.Colon)) return AddressSize.Unknown;
  const size =
    addressSizes[input.choice(Object.keys(addressSizes) as (keyof typeof addressSizes)[])];
  if (size !== AddressSize.Far || instructions.name === "65816") return size;
  throw new Fault("far addresses need the 65816", input.previous);
}
