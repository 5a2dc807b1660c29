import type { Program } from "../model/program.ts";
import { cached } from "../source/collections.ts";
import type { Statement } from "../model/syntax.ts";

const pointerMacros = new WeakMap<Program, string>();

/** A statement that stores one address in `width` bytes: a directive, or a macro such as `addr24`. */
export function pointerStatement(
  program: Program,
  width: number,
  expression: string,
): Statement | undefined {
  const directive = program.syntax.data(width, [expression], width === 1 ? "numbers" : "addresses");
  if (directive || width !== 3) return directive;
  const word = cached(pointerMacros, program, () => {
    const macros = [...program.macros].filter(([, definition]) =>
      /\.reloc\b.*_24\b/.test(definition),
    );
    return macros.sort((a, b) => a[1].length - b[1].length).at(0)?.[0] ?? "";
  });
  return word === "" ? undefined : { word, operands: [expression] };
}
