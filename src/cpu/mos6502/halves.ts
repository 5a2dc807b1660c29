const LOADS = new Set([0xa9, 0xa2, 0xa0]);
const COMPARES = new Set([0xc9, 0xe0, 0xc0]);
const ADC = 0x69;
const SBC = 0xe9;
const FURTHEST = 6;

/** The offsets are those of the two instructions. See `Cpu.halvesAffinity`. */
export function halvesAffinity(
  bytes: Uint8Array,
  lowOffset: number,
  highOffset: number,
  distance: number,
): number {
  const gap = Math.abs(distance);
  if (gap === 0 || gap > FURTHEST) return 0;
  const nearness = (FURTHEST + 1 - gap) / FURTHEST;
  return kinship(bytes[lowOffset], bytes[highOffset]) * nearness * (distance > 0 ? 1 : 0.8);
}

function kinship(low: number, high: number): number {
  if (LOADS.has(low) && LOADS.has(high)) return 1;
  if (low === high && (low === ADC || low === SBC)) return 1;
  if (COMPARES.has(low) && (COMPARES.has(high) || high === SBC)) return 0.9;
  const isUsual = (code: number): boolean =>
    LOADS.has(code) || COMPARES.has(code) || code === ADC || code === SBC;
  return isUsual(low) && isUsual(high) ? 0.5 : 0;
}
