/** An operand as ca65 writes it, with `e` for the expression. */
export type Shape =
  | ""
  | "a"
  | "#e"
  | "e"
  | "e,x"
  | "e,y"
  | "e,s"
  | "(e)"
  | "(e,x)"
  | "(e),y"
  | "(e,s),y"
  | "[e]"
  | "[e],y";

export interface Mode {
  readonly shape: Shape;
  /** The operand's bytes. */
  readonly width: number;
  /** Whether the address size of the expression decides if this mode can be used. */
  readonly sized?: true;
  /** The 65816 register whose width an immediate has. */
  readonly register?: "accumulator" | "index";
}

/** Narrower modes come first: of those that fit an operand, ca65 takes the first. */
export const modes = {
  imp: { shape: "", width: 0 },
  acc: { shape: "a", width: 0 },
  imm: { shape: "#e", width: 1 },
  ima: { shape: "#e", width: 1, register: "accumulator" },
  imx: { shape: "#e", width: 1, register: "index" },
  zp: { shape: "e", width: 1, sized: true },
  abs: { shape: "e", width: 2, sized: true },
  far: { shape: "e", width: 3, sized: true },
  zpx: { shape: "e,x", width: 1, sized: true },
  abx: { shape: "e,x", width: 2, sized: true },
  fax: { shape: "e,x", width: 3, sized: true },
  zpy: { shape: "e,y", width: 1, sized: true },
  aby: { shape: "e,y", width: 2, sized: true },
  izp: { shape: "(e)", width: 1, sized: true },
  iab: { shape: "(e)", width: 2, sized: true },
  izx: { shape: "(e,x)", width: 1, sized: true },
  iax: { shape: "(e,x)", width: 2, sized: true },
  izy: { shape: "(e),y", width: 1, sized: true },
  lzp: { shape: "[e]", width: 1 },
  lab: { shape: "[e]", width: 2 },
  lzy: { shape: "[e],y", width: 1 },
  stk: { shape: "e,s", width: 1 },
  isy: { shape: "(e,s),y", width: 1 },
  rel: { shape: "e", width: 1 },
  rll: { shape: "e", width: 2 },
  /** A zero-page address and a branch target. */
  zpr: { shape: "e", width: 2 },
  /** A source bank and a destination bank, stored in the opposite order. */
  blk: { shape: "e", width: 2 },
} as const satisfies Record<string, Mode>;

export type ModeName = keyof typeof modes;
