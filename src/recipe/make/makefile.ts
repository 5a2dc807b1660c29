import { join, relative, resolve } from "node:path";
import type { SourceFile } from "../../source/source-file.ts";
import { type Passage, passageOf, type Place, UNKNOWN, wordsOf } from "../command.ts";
import type { Reading } from "../reading.ts";
import { type Listener, Shell } from "../shell/shell.ts";
import { type Environment, ShellState } from "../shell/state.ts";
import { Conditions } from "./conditions.ts";
import { type RecipeLine, Rules, type Target } from "./rules.ts";
import { findOutsideBrackets, stemOf, withoutBreaks } from "./text.ts";
import { type Assignment, MakeVariables } from "./variables.ts";

/** What a call of make brings along. */
export interface MakeCall {
  readonly goals?: readonly string[];
  /** The assignments on its command line. */
  readonly settings?: Environment;
  readonly environment?: Environment;
}

const NAMES = ["GNUmakefile", "makefile", "Makefile"];
const LOGICAL_LINE = /(?:\\\r?\n|[^\n])+/g;
const MODIFIERS = /^(?:(?:export|override|private)\s+)*/;
const BUILT_IN_RECIPE = "$(AS) $(ASFLAGS) -o $@ $<";

export function findMakefile(reading: Reading, folder: string): SourceFile | undefined {
  return NAMES.map((name) => reading.file(join(folder, name))).find(Boolean);
}

/** A Makefile as GNU make would understand it, read without running anything. */
export class Makefile {
  readonly variables: MakeVariables;
  readonly rules: Rules;
  readonly conditions: Conditions;
  /** Whether make would stop at an `$(error ...)` before it built anything. */
  fails = false;
  private readonly included = new Set<SourceFile>();
  private readonly exported = new Set<string>();
  /** The line being read, until all are. */
  private place: Place | undefined;

  constructor(
    private readonly reading: Reading,
    readonly folder: string,
    file: SourceFile,
    { goals = [], settings = {}, environment = {} }: MakeCall = {},
  ) {
    const start = { file, at: 0 };
    this.variables = new MakeVariables(reading, folder, {
      evaluate: (text, place = this.place) => place && this.parse({ text, placeOf: () => place }),
      shell: (text) => this.shell({}, () => {}).run({ text, placeOf: () => start }),
      fail: () => void (this.fails ||= this.place !== undefined),
    });
    this.variables.preset({ ...environment, MAKECMDGOALS: goals.join(" ") }, "environment");
    this.variables.preset(settings, "command line");
    for (const name of Object.keys({ ...environment, ...settings })) this.exported.add(name);
    this.rules = new Rules(reading, folder, this.variables);
    this.conditions = new Conditions(this.variables, reading.everyBranch);
    this.include(file);
    this.place = undefined;
    this.rules.add({
      target: "%.o",
      inputs: "%.s",
      recipe: [{ text: BUILT_IN_RECIPE, place: start }],
    });
  }

  get defaultGoal(): string | undefined {
    const [named] = wordsOf(this.variables.value(".DEFAULT_GOAL"));
    return named ?? [...this.rules.explicit.keys()].find((name) => !/^\.[^/]*$/.test(name));
  }

  /** Whether the value of a variable is put in anywhere. */
  uses(name: string): boolean {
    const reference = new RegExp(`\\$[({]${name}[)}:]`);
    return [...this.included].some(({ text }) => reference.test(text));
  }

  /** Whether it reads otherwise for these goals than for none. Most only ask whether the goal is to clean. */
  dependsOn(goals: readonly string[]): boolean {
    const uses = [...this.included].flatMap(
      ({ text }) => text.match(/^.*\bMAKECMDGOALS\b.*/gm) ?? [],
    );
    return uses.some((line) => {
      const listed = /\$\(filter ([\w .-]+),\s*\$\(MAKECMDGOALS\)\)/.exec(line)?.[1];
      return listed === undefined || wordsOf(listed).some((word) => goals.includes(word));
    });
  }

  /** Tells of the commands of one target's recipe. */
  follow(target: Target, variables: MakeVariables, listener: Listener): void {
    if (target.recipe.length === 0) return;
    const { name, prerequisites, orderOnly, stem } = target;
    const distinct = [...new Set(prerequisites)].join(" ");
    const automatic = {
      "@": name,
      "<": prerequisites[0] ?? "",
      "^": distinct,
      "?": distinct,
      "+": prerequisites.join(" "),
      "|": orderOnly.join(" "),
      "*": stem,
    };
    const environment = Object.fromEntries(
      Array.from(this.exported, (each) => [each, variables.value(each)]),
    );
    const shell = this.shell(environment, listener);
    for (const { text, place } of target.recipe) {
      const lines = variables.expand(text, automatic).split(/(?<!\\\r?)\n/);
      for (const line of lines)
        shell.run({ text: line.replace(/^[\s@+-]+/, ""), placeOf: () => ({ ...place }) });
    }
  }

  private shell(environment: Environment, listener: Listener): Shell {
    const state = new ShellState(this.folder, ["sh"], { SHELL: "sh", ...environment });
    return new Shell(this.reading, state, listener);
  }

  private include(file: SourceFile | undefined): void {
    if (!file || this.included.has(file)) return;
    this.included.add(file);
    const name = relative(this.folder, file.path);
    this.variables.assign({ name: "MAKEFILE_LIST", operator: "+=", text: name });
    this.parse(passageOf(file));
  }

  private parse(passage: Passage): void {
    let recipe: RecipeLine[] | undefined;
    let definition: { head: string; lines: string[] } | undefined;
    for (const { 0: written, index } of passage.text.matchAll(LOGICAL_LINE)) {
      const line = withoutBreaks(written)
        .replace(/(?<!\\)#[^]*/, "")
        .replaceAll("\\#", "#")
        .trim();
      const { isActive } = this.conditions;
      if (definition && line === "endef") {
        const [, name, operator = "="] = /^([^\s:?+=]*)\s*(\S+)?/.exec(definition.head) ?? [];
        if (isActive) this.variables.assign({ name, operator, text: definition.lines.join("\n") });
        definition = undefined;
      } else if (definition) {
        definition.lines.push(written.startsWith("\t") ? written : withoutBreaks(written));
      } else if (recipe && written.startsWith("\t")) {
        if (isActive) recipe.push({ place: passage.placeOf(index + 1), text: written });
      } else if (/^define\s/.test(line.replace(MODIFIERS, ""))) {
        definition = { head: line.replace(/^.*?define\s+/, ""), lines: [] };
      } else if (line !== "" && !this.conditions.take(line) && isActive) {
        recipe = this.statement(line, (this.place = passage.placeOf(index)));
      }
    }
  }

  private words(text: string): string[] {
    return wordsOf(this.variables.expand(text));
  }

  /** If the line starts a rule, gives the list that its recipe goes into. */
  private statement(line: string, place: Place): RecipeLine[] | undefined {
    const assignment = this.assignment(line);
    const colon = findOutsideBrackets(line, ":");
    if (assignment) this.variables.assign(assignment);
    else if (/^(?:[-s]?include|vpath|export)\s/.test(line)) this.directive(this.words(line));
    else if (colon >= 0) return this.rule(line.slice(0, colon), line.slice(colon), place);
    // Perhaps $(eval ...), which acts by being expanded.
    else this.words(line);
    return undefined;
  }

  private directive([name, ...operands]: readonly string[]): void {
    if (name === "export") for (const each of operands) this.exported.add(each);
    else if (name === "vpath") {
      const folders = operands.slice(1).flatMap((each) => each.split(":"));
      this.rules.searchPaths.push({ pattern: operands[0] ?? "", folders });
    } else {
      for (const path of operands.flatMap((each) => this.reading.glob(this.folder, each)))
        this.include(this.reading.file(resolve(this.folder, path)));
    }
  }

  private assignment(whole: string): Assignment | undefined {
    const modifiers = MODIFIERS.exec(whole)?.[0] ?? "";
    const line = whole.slice(modifiers.length);
    const sign = findOutsideBrackets(line, ":=");
    const start = line[sign] === "=" && "?+!".includes(line[sign - 1]) ? sign - 1 : sign;
    const operator = sign < 0 ? undefined : /^(?::*|[?+!])=/.exec(line.slice(start))?.[0];
    if (!operator) return undefined;
    const name = this.words(line.slice(0, start)).join(" ");
    if (modifiers.includes("export")) this.exported.add(name);
    const text = line.slice(start + operator.length).trim();
    return { name, operator, text, overrides: modifiers.includes("override") };
  }

  private rule(head: string, tail: string, place: Place): RecipeLine[] | undefined {
    const targets = this.words(head.replace(/&$/, "")).filter((name) => name !== UNKNOWN);
    const rest = tail.replace(/^:+/, "").trim();
    const semicolon = findOutsideBrackets(rest, ";");
    const written = semicolon < 0 ? rest : rest.slice(0, semicolon);
    const assignment = this.assignment(written);
    if (assignment) {
      for (const pattern of targets)
        this.rules.targetVariables.push({ pattern: pattern.replace(/^\.\//, ""), assignment });
      return undefined;
    }
    const recipe = semicolon < 0 ? [] : [{ place, text: rest.slice(semicolon + 1) }];
    const inputs = this.variables.expand(written);
    // In `targets: pattern: prerequisites`, each target has a stem of its own.
    const colon = findOutsideBrackets(inputs, ":");
    for (const target of targets) {
      const stem = colon < 0 ? undefined : stemOf(inputs.slice(0, colon).trim(), target);
      this.rules.add({ target, inputs: inputs.slice(colon + 1), recipe, stem });
    }
    return recipe;
  }
}
