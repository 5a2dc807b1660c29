import { LineError } from "../../../../source/diagnostic.ts";
import { Kind } from "../../../../model/program.ts";
import type { Gap } from "../../../opaque/chain.ts";
import { DUMP_REMEDY } from "../../../opaque/messages.ts";
import type { Origin } from "../origin.ts";
import type { Fragment, Tail } from "../section.ts";
import type { Unit } from "../unit.ts";

/** A statement that cannot be assembled, and whose bytes therefore come from the dump. */
export class Opaque implements Tail, Gap {
  size: number;
  bytes: Uint8Array = new Uint8Array();

  constructor(
    readonly origin: Origin,
    readonly fragment: Fragment,
    /** An unknown mnemonic, a missing `.include` or a missing `.incbin`. */
    readonly stands: Gap["stands"],
    readonly cause: LineError,
    readonly statedSize: number | undefined,
  ) {
    // Until its size is known, one byte keeps its section in the image.
    this.size = statedSize ?? 1;
  }

  measure(): number {
    return this.size;
  }

  write(image: Uint8Array, at: number): void {
    image.set(this.bytes, at);
  }
}

/** Throws the cause where the version has no dump. */
export function emitOpaque(
  unit: Unit,
  stands: Opaque["stands"],
  cause: LineError,
  statedSize?: number,
): Kind {
  const { assembly, output } = unit;
  if (assembly.spec.rom === undefined) {
    throw new LineError(cause.message, cause.position, `${cause.hint ?? ""} ${DUMP_REMEDY}`.trim());
  }
  const opaque = new Opaque(unit.here(), output.fragment, stands, cause, statedSize);
  assembly.opaque.push(opaque);
  output.tail(Kind.Opaque, opaque);
  return Kind.Opaque;
}
