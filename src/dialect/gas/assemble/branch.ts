import { fitsSigned } from "../syntax/integer.ts";
import { Name } from "../syntax/name.ts";
import { NONE } from "../../../model/program.ts";
import type { Assembly } from "./assembly.ts";
import { copyBytes } from "./byte-buffer.ts";
import { offsetIn } from "./evaluate.ts";
import type { Fixup } from "./fixups.ts";
import type { Tail } from "./section.ts";

/** A short branch that turns into a long one where its target is out of reach. */
export class Branch implements Tail {
  private template: number;

  constructor(
    private readonly assembly: Assembly,
    private readonly fixup: number,
    /** The templates of its two forms. */
    readonly short: number,
    readonly long: number,
  ) {
    this.template = short;
  }

  get origin(): Fixup {
    return this.assembly.fixups.at(this.fixup);
  }

  measure(): number {
    return this.assembly.cache.templates.rows.size[this.template];
  }

  relax(): boolean {
    const { assembly, fixup, long } = this;
    if (this.template === long || this.reaches()) return false;
    const { rows, slots } = assembly.cache.templates;
    const { fields } = assembly.recorder;
    const uses = assembly.fixups.rows;
    const slot = rows.firstSlot[long];
    const field = uses.field[fixup];
    if (field !== NONE) {
      fields.offset[field] = uses.offset[fixup] + slots.offset[slot];
      fields.width[field] = slots.width[slot];
    }
    uses.template[fixup] = this.template = long;
    uses.slot[fixup] = slot;
    return true;
  }

  write(image: Uint8Array, at: number, size: number): void {
    const { pool, rows } = this.assembly.cache.templates;
    copyBytes(pool.bytes, rows.at[this.template], size, image, at);
  }

  private reaches(): boolean {
    const fixup = this.origin;
    const { expression, fragment } = fixup;
    if (expression instanceof Name && fixup.symbols.isWeak(expression)) return false;
    const target = offsetIn(fragment.section, this.assembly.evaluator.evaluate(expression, fixup));
    const next = fragment.offset + fixup.statementEnd;
    return target !== undefined && fitsSigned(target - next, fixup.width);
  }
}
