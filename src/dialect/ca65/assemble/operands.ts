import { largest, Op, truncate, type Value } from "./arithmetic.ts";
import { addressSizeOf, constantOf, type Viewpoint } from "./estimate.ts";
import { addressOf } from "./evaluate.ts";
import { binary, type Expr, foldedValue, here } from "./expression.ts";
import { Fault } from "./fault.ts";
import { Fit, type Operand } from "./operand-list.ts";
import { AddressSize } from "./scope.ts";

const bytes = (count: number): string => (count === 1 ? "1 byte" : `${count} bytes`);

/** ca65 refuses an address whose declared size is too wide, whatever its value turns out to be. */
function isSmallEnough(expr: Expr, width: number, view: Viewpoint): boolean {
  if (expr.folded !== undefined || addressSizeOf(expr, view) <= width) return true;
  return constantOf(expr, view) !== undefined;
}

/** ca65 must be able to work out a short branch without the linker. */
function checkBranchTarget({ expr, section, offset, width, from }: Operand, view: Viewpoint): void {
  const label = expr.symbol?.value;
  if (label?.place?.section === section && (label.folded === undefined) === (from === undefined))
    return;
  if (isSmallEnough(binary(Op.Subtract, expr, here({ section, offset }, from)), width, view))
    return;
  const hint = "Use a label of this segment, or *+N. A number needs .org.";
  throw new Fault(
    "the distance of this branch depends on where segments are placed",
    undefined,
    hint,
  );
}

function branchDistance(operand: Operand, target: Value, view: Viewpoint): number {
  const { section, offset, width, from } = operand;
  checkBranchTarget(operand, view);
  const distance = Number(target) - (from ?? addressOf({ section, offset: offset + width }));
  const reach = 1 << (8 * width - 1);
  if (distance >= -reach && distance < reach) return distance;
  throw new Fault(`the branch goes ${distance} bytes, but can go only ${-reach} to ${reach - 1}`);
}

function checkAddressSize({ expr, width }: Operand, view: Viewpoint): void {
  if (isSmallEnough(expr, width, view)) return;
  const size = addressSizeOf(expr, view) === AddressSize.Absolute ? "an absolute" : "a far";
  const hint = width === 1 ? "Write < or > for one byte of an address." : undefined;
  throw new Fault(`${size} address does not fit in ${bytes(width)}`, undefined, hint);
}

function checkRange({ expr, width, fit }: Operand, value: Value, view: Viewpoint): void {
  if (value >= 0 && value <= largest(width)) return;
  // On the 65816, an address that only the linker knows may lie in any bank.
  if (fit === Fit.Near && (foldedValue(expr) ?? constantOf(expr, view)) === undefined) return;
  throw new Fault(`${value} does not fit in ${bytes(width)}`);
}

/** Writes an operand's bytes. Throws Fault. */
export function storeOperand(operand: Operand, value: Value, view: Viewpoint): void {
  const { section, offset, width, fit } = operand;
  if (fit === Fit.Relative)
    return section.write(offset, width, branchDistance(operand, value, view));
  if (fit !== Fit.Truncated) {
    checkAddressSize(operand, view);
    checkRange(operand, value, view);
  }
  if (fit === Fit.Vector && truncate(value, 1) === 0xff && view.release.isMaster()) {
    throw new Fault(
      "cc65's master branch refuses an indirect jump through the last byte of a page",
    );
  }
  section.write(offset, width, truncate(value, width));
}
