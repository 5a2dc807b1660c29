export const AREA_KINDS = ["registers", "ram", "scratch", "window", "rom"] as const;

/**
 * What a range of addresses is. In `ram` an address is one variable, and in `scratch` many. A
 * `window` shows different things at different times: a switched bank, or code that is copied there.
 */
export type AreaKind = (typeof AREA_KINDS)[number];

export interface Area {
  readonly kind: AreaKind;
  readonly start: number;
  /** The last address. */
  readonly end: number;
}

/** A link script tells whether memory can be written, and not how many variables share an address. */
export function linkedArea(start: number, size: number, isWritable: boolean): Area {
  return { kind: isWritable ? "scratch" : "rom", start, end: start + size - 1 };
}
