import type { Correspondence } from "../compare/correspondence.ts";
import { NONE } from "../model/program.ts";

/** A number with a sign of being hexadecimal, or with a digit and the length of an address. */
const NUMBER =
  /(?<![a-z\d])(?:(?:0x|\$)[\da-f]{2,8}|(?=[a-f]*\d)(?:[\da-f]{2,8}h|[\da-f]{4,8}))(?![a-z\d])/gi;

/** The text with every number that could be an address made the same. */
export function withoutAddresses(text: string): string {
  return text.replace(NUMBER, "0x00");
}

/** Whether two comments differ only in addresses, each pair of which is one place that moved. */
export function differInMovedAddresses(
  oldText: string,
  newText: string,
  addresses: Correspondence,
): boolean {
  if (oldText === newText || withoutAddresses(oldText) !== withoutAddresses(newText)) return false;
  const [olds, news] = [oldText, newText].map((text): string[] => text.match(NUMBER) ?? []);
  const hasMoved = (a: number, b: number): boolean =>
    a !== b && addresses.linkValues(a, NONE, b, NONE) !== undefined;
  return olds.every((old, index) => {
    const pair = [old, news[index]];
    const [a, b] = pair.map((each) => parseInt(each.replace(/^\$/, ""), 16));
    const isDecimal = pair.every((each) => /^\d+$/.test(each));
    return pair[0] === pair[1] || hasMoved(a, b) || (isDecimal && hasMoved(+pair[0], +pair[1]));
  });
}
