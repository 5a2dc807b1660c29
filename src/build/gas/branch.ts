import { fitsSigned } from "../../syntax/gas/integer.ts";
import { NONE } from "../program.ts";
import type { Assembly } from "./assembly.ts";
import { copyBytes } from "./byte-buffer.ts";
import { offsetIn } from "./evaluate.ts";
import type { Fixup } from "./fixups.ts";
import type { Tail } from "./section.ts";
import type { Template } from "./template.ts";

/** A short branch that turns into a long one where its target is out of reach. */
export class Branch implements Tail {
  readonly short: Template;

  constructor(
    readonly origin: Fixup,
    readonly long: Template,
    private readonly assembly: Assembly,
  ) {
    this.short = origin.template;
  }

  measure(): number {
    return this.origin.template.size;
  }

  relax(offset: number): boolean {
    const { origin: fixup, long, assembly } = this;
    if (fixup.template === long || this.reaches(offset + this.short.size)) return false;
    const [slot] = long.slots;
    const { fields } = assembly.recorder;
    if (fixup.field !== NONE) {
      fields.offset[fixup.field] += slot.offset - fixup.slot.offset;
      fields.width[fixup.field] = slot.width;
    }
    fixup.template = long;
    fixup.slot = slot;
    return true;
  }

  write(image: Uint8Array, at: number, size: number): void {
    copyBytes(this.assembly.cache.pool.bytes, this.origin.template.at, size, image, at);
  }

  private reaches(from: number): boolean {
    const fixup = this.origin;
    const { expression } = fixup.operand;
    if (typeof expression === "string" && fixup.symbols.isWeak(expression)) return false;
    const target = offsetIn(
      fixup.fragment.section,
      this.assembly.evaluator.evaluate(expression, fixup),
    );
    return target !== undefined && fitsSigned(target - from, fixup.slot.width);
  }
}
