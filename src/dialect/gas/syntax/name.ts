import { isDigit } from "./scan.ts";

/** There is one of these for each distinct name, so that symbols are found by number. */
export class Name {
  /** A numeric name is a label such as `1`, or a reference to one such as `1b`. */
  readonly kind: "symbol" | "numeric" | "location counter";

  constructor(
    readonly text: string,
    readonly number: number,
  ) {
    if (isDigit(text.charCodeAt(0))) this.kind = "numeric";
    else this.kind = text === "." ? "location counter" : "symbol";
  }
}

export interface Names {
  name(text: string, start: number, end: number): Name;
}
