import { assemble, filesOf, hexOf } from "../../support/gas.ts";
import { Dice, randomLink, randomSource } from "../../support/gas-generators.ts";
import { llvmImage } from "./tools.ts";

const seeds = Array.from({ length: 60 }, (_, seed) => seed);

describe.each([
  ["source", (dice: Dice) => filesOf(randomSource(dice))],
  ["link script", randomLink],
])("a random %s builds as with LLVM", (_, generate) => {
  test.each(seeds)("seed %i", (seed) => {
    const files = generate(new Dice(seed));
    const { image } = assemble(files);
    expect(image.length).toBeGreaterThan(0);
    expect(hexOf(image)).toBe(llvmImage(files));
  });
});
