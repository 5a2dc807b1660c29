import type { Program } from "../../model/program.ts";
import { AddressMap } from "./address-map.ts";
import { findAnchors, withoutFields } from "./anchors.ts";
import { Claims } from "./claims.ts";
import { SMALLEST_MOVE } from "./costs.ts";

const ANCHOR_WINDOW = 8;
/** Images of at least this size that share less than one part in so many are unrelated. */
const UNRELATED = { size: 256, share: 50 };
/** As far as variety is counted. */
const MOST_VARIETY = 1 << 16;

/** A first guess from anchors alone, by which to judge pointers. Undefined for unrelated images. */
export function roughMap(old: Program, next: Program): AddressMap | undefined {
  const [a, b] = [old.image, next.image];
  if (Buffer.compare(a, b) === 0) return new AddressMap([{ old: 0, new: 0, size: a.length }], a, b);
  const claims = new Claims(a.length, b.length);
  const claimAnchors = (first: Uint8Array, second: Uint8Array): void => {
    const { gaps } = new AddressMap(claims.pieces, a, b);
    const anchors = findAnchors(first, second, gaps, ANCHOR_WINDOW);
    for (const anchor of anchors.sort((x, y) => y.weight - x.weight)) {
      if (anchor.weight < SMALLEST_MOVE) break;
      for (const part of claims.freeParts(anchor))
        if (part.size >= SMALLEST_MOVE) claims.claim(part);
    }
  };
  claimAnchors(a, b);
  claimAnchors(withoutFields(a, old.fields), withoutFields(b, next.fields));

  const shared = claims.pieces.reduce((sum, { size }) => sum + size, 0);
  const enough = Math.max(UNRELATED.size, shared * UNRELATED.share + 1);
  const isUnrelated = hasVariety(a, enough) && hasVariety(b, enough);
  return isUnrelated ? undefined : new AddressMap(claims.pieces, a, b);
}

/** Whether about so many bytes are not repetition, which offers no anchors even between close versions. */
function hasVariety(image: Uint8Array, least: number): boolean {
  if (least > Math.min(image.length, MOST_VARIETY)) return false;
  const seen = new Uint8Array(1 << 20);
  let [count, window] = [0, 0];
  for (let at = 0; at < image.length && count < least; at++) {
    window = (window << 8) | image[at];
    const slot = Math.imul(window, 0x9e3779b1) >>> 12;
    count += 1 - seen[slot];
    seen[slot] = 1;
  }
  return count >= least;
}
