import { filesOf } from "../../support/gas.ts";
import { assembled, lines, linked, refused } from "../../support/gas-cases.ts";
import { llvmImage } from "./tools.ts";

const imageOf = (source) => llvmImage(filesOf(typeof source === "string" ? lines(source) : source));

test.each([...Object.values(assembled).flat(), ...linked])("LLVM builds %j", (source, image) => {
  expect(imageOf(source)).toBe(image);
});

test.each(refused)("LLVM refuses %j", (source) => {
  expect(imageOf(source)).toMatch(/^refused/);
});
