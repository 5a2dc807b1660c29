import { NONE, type Program } from "../model/program.ts";
import { isToolMade, STRUCTURAL } from "./naming/quality.ts";

const isMadeUp = (name: string): boolean => isToolMade(name) || STRUCTURAL.test(name);

/** Whether no one has worked on a tree since a disassembler wrote it: four in five of its labels are made up. */
export function isRawListing({ symbols }: Program): boolean {
  let [labels, madeUp] = [0, 0];
  // A sample tells, and a large tree has tens of thousands.
  const step = Math.ceil(symbols.length / 2000);
  for (let symbol = 0; symbol < symbols.length; symbol += step) {
    if (symbols[symbol].offset === NONE) continue;
    labels++;
    madeUp += Number(isMadeUp(symbols[symbol].name));
  }
  return labels > 0 && 5 * madeUp >= 4 * labels;
}
