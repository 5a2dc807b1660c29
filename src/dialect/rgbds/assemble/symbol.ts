import { NONE } from "../../../model/program.ts";
import type { Numeric, Reference } from "./expression.ts";
import type { Body } from "./script.ts";
import type { Section } from "./section.ts";
import type { Word } from "./words.ts";

/** One that is `wanted` has been used, and may be defined later or in another module. */
export type SymKind = "wanted" | "label" | "constant" | "variable" | "string" | "macro";

/** A symbol of one module. */
export class Sym {
  kind: SymKind = "wanted";
  /** Of a constant or a variable. For a label, its offset in its section. */
  value: Numeric = 0;
  section: Section | undefined = undefined;
  /** For a label: where the next byte is stored, which in a LOAD block is another section. */
  chunk = NONE;
  offset = 0;
  /** Of a string constant. */
  text: string | undefined = undefined;
  /** Of a macro. */
  body: Body | undefined = undefined;
  /** The row of the line that defines it. */
  line = NONE;
  isExported = false;
  isBuiltIn = false;
  isRedefined = false;
  isPurged = false;
  /** For a local label: the global one in whose scope it is defined. */
  parent: Sym | undefined = undefined;
  /** For a local label: the last row that names it without its scope. */
  lastLine = NONE;
  /** Shared by its uses, for as long as it means the same. */
  reference: Reference | undefined = undefined;
  /** Its row among the program's symbols. */
  row = NONE;

  constructor(readonly word: Word) {}

  /** For another module. It is no label. */
  copy(): Sym {
    const copy = new Sym(this.word);
    copy.kind = this.kind;
    copy.value = this.value;
    copy.text = this.text;
    copy.body = this.body;
    copy.line = this.line;
    copy.isExported = this.isExported;
    copy.isBuiltIn = this.isBuiltIn;
    copy.isRedefined = this.isRedefined;
    return copy;
  }

  get name(): string {
    return this.word.text;
  }
}
