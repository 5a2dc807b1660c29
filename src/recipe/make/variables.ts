import { resolve } from "node:path";
import { isKnown, UNKNOWN, wordsOf } from "../command.ts";
import type { Reading } from "../reading.ts";
import { AMBIENT, type Environment } from "../shell/state.ts";
import { eachWord, substitute, TEXT_FUNCTIONS } from "./functions.ts";
import { closingBracket, splitArguments, withoutBreaks } from "./text.ts";

/** Values that hide the global ones: automatic variables, arguments, a loop's variable. */
export type Locals = Readonly<Record<string, string>>;

export interface Assignment {
  readonly name: string;
  readonly operator: string;
  readonly text: string;
  /** As with `override`, it holds against the command line. */
  readonly overrides?: boolean;
}

/** What the functions that act, or run something, do instead. */
export interface Effects {
  evaluate(text: string): void;
  shell(command: string): string;
  fail(): void;
}

interface Variable {
  readonly text: string;
  /** Whether it was expanded when it was assigned. */
  readonly isSimple: boolean;
  readonly origin: "default" | "environment" | "file" | "command line" | "override";
}

const BUILT_IN = { AS: "as", CC: "cc", LD: "ld", MAKE: "make", RM: "rm -f", SHELL: "/bin/sh" };
const DEEPEST_NESTING = 40;

/** The variables of a Makefile, or those that one target sees. */
export class MakeVariables {
  private readonly values = new Map<string, Variable>();
  private depth = 0;

  constructor(
    private readonly reading: Reading,
    private readonly folder: string,
    private readonly effects: Effects,
    private readonly outer?: MakeVariables,
  ) {
    if (!outer) this.preset({ ...BUILT_IN, CURDIR: folder }, "default");
  }

  preset(values: Environment, origin: Variable["origin"]): void {
    for (const [name, text] of Object.entries(values))
      this.values.set(name, { text, isSimple: origin !== "command line", origin });
  }

  /** These variables with a target's own on top, as it and its prerequisites see them. */
  with(assignments: readonly Assignment[]): MakeVariables {
    if (assignments.length === 0) return this;
    const inner = new MakeVariables(this.reading, this.folder, this.effects, this);
    for (const assignment of assignments) inner.assign(assignment);
    return inner;
  }

  isDefined(name: string): boolean {
    return Boolean(this.find(name)?.text);
  }

  /** Whether its value is a plain word or none, which the user may well be meant to choose. */
  isOpen(name: string): boolean {
    return /^[\w.-]*$/.test(this.find(name)?.text ?? "");
  }

  assign({ name, operator, text, overrides }: Assignment): void {
    const known = this.find(name);
    if (known && (operator === "?=" || (/^[co]/.test(known.origin) && !overrides))) return;
    const isSimple = operator === "+=" ? known?.isSimple === true : !/^\??=$/.test(operator);
    let value = isSimple ? this.expand(text) : text;
    if (operator === "!=") value = this.shell(value);
    if (operator === "+=" && known?.text) value = `${known.text} ${value}`;
    this.values.set(name, { text: value, isSimple, origin: overrides ? "override" : "file" });
  }

  expand(text: string, locals: Locals = {}): string {
    if (this.depth >= DEEPEST_NESTING || !this.reading.spend(text.length + 10)) return UNKNOWN;
    this.depth++;
    let result = "";
    let from = 0;
    for (let at = text.indexOf("$"); at >= 0; at = text.indexOf("$", from)) {
      result += text.slice(from, at);
      const next = text.charAt(at + 1);
      const isBracket = next === "(" || next === "{";
      from = isBracket ? closingBracket(text, at + 1) + 1 : at + 2;
      let value = "$";
      if (isBracket) value = this.reference(withoutBreaks(text.slice(at + 2, from - 1)), locals);
      else if (next !== "$" && next !== "") value = this.value(next, locals);
      result += this.reading.spend(value.length) ? value : UNKNOWN;
    }
    this.depth--;
    return result + text.slice(from);
  }

  value(name: string, locals: Locals = {}): string {
    if (Object.hasOwn(locals, name)) return locals[name];
    if (/^[@<^*+?][DF]$/.test(name)) {
      const part = name[1] === "D" ? "$(patsubst %/,%,$(dir $1))" : "$(notdir $1)";
      return this.expand(part, { 1: this.value(name[0], locals) });
    }
    const variable = this.find(name);
    if (!variable) return AMBIENT.test(name) || !isKnown(name) ? UNKNOWN : "";
    return variable.isSimple ? variable.text : this.expand(variable.text, locals);
  }

  private find(name: string): Variable | undefined {
    return this.values.get(name) ?? this.outer?.find(name);
  }

  private shell(command: string): string {
    return wordsOf(this.effects.shell(command)).join(" ");
  }

  private reference(inside: string, locals: Locals): string {
    const call = /^([a-z-]+)\s+/.exec(inside);
    if (call) return this.call(call[1], splitArguments(inside.slice(call[0].length)), locals);
    const name = this.expand(inside, locals);
    const [, variable, from, to] = /^([^:]*):([^=]*)=(.*)$/.exec(name) ?? [];
    if (variable === undefined) return this.value(name, locals);
    const wildcard = from.includes("%") ? "" : "%";
    return substitute(wildcard + from, wildcard + to, this.value(variable, locals));
  }

  /** These expand only the arguments that they need. */
  private call(name: string, written: readonly string[], locals: Locals): string {
    const expand = (text = ""): string => this.expand(text, locals);
    if (name === "if")
      return expand(expand(written[0]).trim() ? written[1] : written.slice(2).join(","));
    if (name === "or" || name === "and") {
      let value = "";
      for (const each of written) if (!(value = expand(each).trim()) === (name === "and")) break;
      return value;
    }
    if (name !== "foreach") return this.apply(name, written.map(expand), locals);
    const [variable, list, ...body] = written;
    return eachWord(expand(list), (word) =>
      this.expand(body.join(","), { ...locals, [variable.trim()]: word }),
    );
  }

  private apply(name: string, values: readonly string[], locals: Locals): string {
    const { reading, folder, effects } = this;
    const text = values.join(",");
    switch (name) {
      case "call":
        return this.value(values[0].trim(), { ...locals, ...Object.fromEntries(values.entries()) });
      case "wildcard":
        return eachWord(text, (word) =>
          isKnown(word) ? reading.glob(folder, word).join(" ") : word,
        );
      case "abspath":
      case "realpath":
        return eachWord(text, (word) => resolve(folder, word));
      case "origin":
        return this.find(text)?.origin ?? "undefined";
      case "value":
        return this.find(text)?.text ?? "";
      case "shell":
        return this.shell(text);
      case "eval":
        effects.evaluate(text);
        return "";
      case "error":
        effects.fail();
        return "";
      default:
        return TEXT_FUNCTIONS.get(name)?.(...values) ?? UNKNOWN;
    }
  }
}
