import { resolve } from "node:path";
import { type Invocation, isKnown, UNKNOWN } from "../command.ts";
import type { Redirection } from "./parse.ts";
import type { ShellState } from "./state.ts";
import type { Truth } from "./utilities.ts";
import { expandDocument, expandText, expandWord, type Scope } from "./words.ts";

export type Streams = Pick<
  Invocation,
  "inputFile" | "inputText" | "outputFile" | "appends" | "piped"
>;

type Builtin = (state: ShellState, operands: string[], parameters: readonly string[]) => Truth;

const ASSIGNMENT = /^([A-Za-z_]\w*)(\+?)=([^]*)/;

/** A folder that is not known is taken for the present one, as it mostly is the project's top. */
function enter(state: ShellState, folder = UNKNOWN): Truth {
  state.variables.set("OLDPWD", state.cwd);
  if (isKnown(folder)) state.cwd = resolve(state.cwd, folder);
  return true;
}

const goBack: Builtin = (state) => enter(state, state.variable("OLDPWD"));

/** The commands that only change the shell itself. `operands` are the parameters that are no options. */
export const BUILTINS = new Map<string, Builtin>(
  Object.entries<Builtin>({
    true: () => true,
    ":": () => true,
    false: () => false,
    cd: (state, [folder], [first]) =>
      first === "-" ? goBack(state, [], []) : enter(state, folder),
    pushd: (state, [folder]) => enter(state, folder),
    popd: goBack,
    getopts: ({ parameters }) => (parameters.length > 1 ? undefined : false),
    shift(state) {
      state.parameters = state.parameters.toSpliced(1, 1);
      return true;
    },
    set(state, operands, [first = "-"]) {
      if (first === "--" || !/^[-+]/.test(first))
        state.parameters = [state.parameters[0], ...operands];
      return true;
    },
    unset({ variables }, names) {
      for (const name of names) variables.delete(name);
      return true;
    },
    read({ variables }, names) {
      for (const name of names) variables.set(name, UNKNOWN);
      return undefined;
    },
  }),
);

/** The name and the new value, if the word is an assignment. An array is kept as its words. */
export function assignmentIn(word: string, scope: Scope): [string, string] | undefined {
  const [, name, adds, written] = ASSIGNMENT.exec(word) ?? [];
  if (name === undefined) return undefined;
  const items = /^\(([^]*)\)$/.exec(written)?.[1];
  const value =
    items === undefined ? expandText(written, scope) : ` ${expandWord(items, scope).join(" ")}`;
  return [name, adds ? (scope.variable(name) ?? "") + value : value];
}

export function streamsOf(redirections: readonly Redirection[], scope: Scope): Streams {
  let streams: Streams = {};
  for (const { operator, word, document } of redirections) {
    const value = expandText(word, scope);
    const isLiteral = word !== value;
    if (operator === "<") streams = { ...streams, inputFile: value };
    else if (operator === "<<<") streams = { ...streams, inputText: `${value}\n` };
    else if (document !== undefined)
      streams = { ...streams, inputText: isLiteral ? document : expandDocument(document, scope) };
    else if (/^1?>&2$/.test(operator)) streams = { ...streams, outputFile: "/dev/null" };
    else if (/^[1&]?>[>|]?$/.test(operator))
      streams = { ...streams, outputFile: value, appends: operator.endsWith(">>") };
  }
  return streams;
}
