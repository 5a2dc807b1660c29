/** Bounds far above real use, which turn runaway input into a located error. */
export const limits = {
  includeDepth: 100,
  /** Macro calls and repeat blocks within one another. */
  macroDepth: 256,
  /** Lines that macros, repeat blocks and repeated includes produce in one build. */
  expandedLines: 2_000_000,
  /** Characters in those lines. */
  expandedCharacters: 48 * 2 ** 20,
  /** Operands that may be on record when a line is expanded. */
  records: 4_000_000,
  /** Symbols, blocks, late values and statements of open size, beyond one for each source line. */
  retained: 500_000,
  sections: 65_000,
  lineLength: 2 ** 20,
  /** Equates that are defined through one another, with the operators between them. */
  equateDepth: 500,
  layoutPasses: 200,
  imageSize: 128 * 2 ** 20,
  /** Errors shown for one build. */
  errors: 20,
} as const;
