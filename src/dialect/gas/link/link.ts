import { isDeepStrictEqual } from "node:util";
import type { InputSection, Layout, SourceSymbol } from "./layout.ts";
import type { LinkerChoice } from "./linkers.ts";
import { Pass } from "./pass.ts";
import { plan } from "./plan.ts";
import { type Script, scriptError } from "./script.ts";

export const MAX_PASSES = 20;

export interface LinkInput {
  readonly sections: readonly InputSection[];
  readonly symbol: (name: string) => SourceSymbol | undefined;
  /** As with `--defsym`. */
  readonly defines: Readonly<Record<string, number>>;
  /** The sizes are not final yet, so overflows and failed assertions are passed over. */
  readonly provisional: boolean;
  readonly choice: LinkerChoice;
}

/**
 * Gives every section its addresses, as LLD does. A script may use what it defines only later,
 * so it is run until two passes agree. Throws DiffminError.
 */
export function link(script: Script, input: LinkInput): Layout {
  const steps = plan(script, input.sections);
  let previous: Pass | undefined;
  for (let count = 0; count < MAX_PASSES; count++) {
    const pass = new Pass(script, input, previous?.results).run(steps);
    if (previous && isDeepStrictEqual(pass.fingerprint(), previous.fingerprint())) {
      if (pass.firstFault && !input.provisional) throw pass.firstFault;
      return pass.layout();
    }
    previous = pass;
  }
  throw scriptError(script.place, `the addresses do not settle in ${MAX_PASSES} passes`);
}
