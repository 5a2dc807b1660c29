import type { Outline, Segment } from "../../model/dialect.ts";
import { gasSyntax } from "./syntax/index.ts";

const sectionOf = ({ name }: Segment): string => `.${name.toLowerCase()}`;

export function outline(segments: readonly Segment[]): Outline {
  let loadAddress = segments.at(0)?.address ?? 0;
  const sections = segments.map((segment) => {
    const [run, load] = [segment.address, loadAddress].map((each) => gasSyntax.hex(each, 6));
    loadAddress += segment.size;
    const name = sectionOf(segment);
    return `  ${name} ${run} : ${run === load ? "" : `AT(${load}) `}{ *(${name}) }`;
  });
  return {
    scriptName: "rom.ld",
    script: ["SECTIONS {", ...sections, "}"],
    preamble: [],
    open: (segment) => `\t.section ${sectionOf(segment)}, "ax"`,
    enter: () => [],
  };
}
