import type { DraftSection } from "../../opaque/draft.ts";
import type { Piece } from "../link/image.ts";
import type { PlacedArea } from "../link/layout.ts";
import type { LinkerSymbols } from "../link/symbols.ts";
import { Section } from "./section.ts";

/** The sections of the image, each with what the config says of its place. */
export function draftSections(
  pieces: readonly Piece[],
  areas: readonly PlacedArea[],
  symbols: LinkerSymbols,
): DraftSection[] {
  const sections: DraftSection[] = [];
  let previous: Piece | undefined;
  /** Whether every area so far is filled, so that the file has a fixed place for the next. */
  let isPinned = true;
  for (const piece of pieces) {
    const { content, area, offset, size, loadAddress } = piece;
    if (!(content instanceof Section) || !content.placement || size === 0) continue;
    const { rule, parts } = content.placement.segment;
    const placed = areas.find((each) => each.area === area);
    const opensSegment = parts.find(({ section }) => section.size > 0)?.section === content;
    const opensArea = previous?.area !== area;
    if (opensArea && previous && !previous.area.fill) isPinned = false;

    let place: DraftSection["place"] = "follows";
    if (opensArea) place = isPinned ? "fixed" : "appended";
    else if (opensSegment && (rule.start ?? rule.offset)) place = "fixed";
    const alignment = Math.max(
      content.alignment,
      opensSegment && rule.align ? symbols.evaluate(rule.align) : 1,
    );
    const room = placed && placed.size >= 0 ? placed.start + placed.size - loadAddress : Infinity;
    sections.push({ chunk: content.chunk, offset, size, room, alignment, place });
    previous = piece;
  }
  return sections;
}
