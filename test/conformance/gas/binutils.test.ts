import { lines } from "../../support/gas-cases.ts";
import { byGnuAs, byLinker } from "../../support/gas-linker-cases.ts";
import { gnuImage, llvmImage } from "./tools.ts";

test.each(byGnuAs)("GNU as builds %j", (source, image) => {
  expect(gnuImage({ "main.s": lines(source) })).toBe(image);
});

test.each(byLinker)("the linkers differ on %s", (_, files, { gnu, lld14 }) => {
  expect(gnuImage(files)).toBe(gnu);
  expect(llvmImage(files)).toEqual(lld14 ?? expect.stringMatching(/^refused/));
});
