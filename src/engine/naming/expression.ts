import type { Edit } from "../edit.ts";

/** An address in words, and the edits that define the names in it. */
export interface Expression {
  readonly text: string;
  readonly edits: readonly Edit[];
}

/** A way to write an address, worked out when it is called; or why there is none. */
export type Wording = (() => Expression) | string;
