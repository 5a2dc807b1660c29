import { posix, resolve } from "node:path";
import { cached } from "../../source/collections.ts";
import { isKnown, type Place, wordsOf } from "../command.ts";
import { hasWildcard, type Reading } from "../reading.ts";
import { stemOf, withStem } from "./text.ts";
import type { Assignment, MakeVariables } from "./variables.ts";

export interface RecipeLine {
  readonly text: string;
  readonly place: Place;
}

export interface Rule {
  readonly target: string;
  /** The prerequisites, expanded once. Those after a `|` only have to be made first. */
  readonly inputs: string;
  readonly recipe: readonly RecipeLine[];
  readonly stem?: string;
}

/** How one file or goal is made, with all the rules that name it taken together. */
export interface Target {
  readonly name: string;
  readonly prerequisites: readonly string[];
  readonly orderOnly: readonly string[];
  readonly recipe: readonly RecipeLine[];
  readonly stem: string;
}

/** Of prerequisites. A pattern rule can make one without end. */
export const LONGEST_CHAIN = 100;
const LONGEST_PATTERN_CHAIN = 4;
const SUFFIX_RULE = /^(\.[a-z]\w*)(\.\w+)$/;

export class Rules {
  readonly explicit = new Map<string, Rule[]>();
  readonly phony = new Set<string>();
  /** From `vpath` lines. */
  readonly searchPaths: { pattern: string; folders: string[] }[] = [];
  readonly targetVariables: { pattern: string; assignment: Assignment }[] = [];
  private readonly patterns: Rule[] = [];
  private readonly targets = new Map<string, Target>();

  constructor(
    private readonly reading: Reading,
    private readonly folder: string,
    private readonly variables: MakeVariables,
  ) {}

  add(rule: Rule): void {
    const target = posix.normalize(rule.target);
    const [, from, to] = (rule.inputs.trim() === "" && SUFFIX_RULE.exec(target)) || [];
    if (from) this.patterns.push({ ...rule, target: `%${to}`, inputs: `%${from}` });
    else if (target.includes("%")) this.patterns.push({ ...rule, target });
    else if (target === ".PHONY") for (const name of wordsOf(rule.inputs)) this.phony.add(name);
    else if (!/^\.[A-Z_]+$/.test(target))
      cached(this.explicit, target, () => []).push({ ...rule, target });
  }

  /** The assignments that hold for this target alone, those by pattern first. */
  assignmentsFor(name: string): Assignment[] {
    this.reading.spend(this.targetVariables.length);
    return this.targetVariables
      .filter(({ pattern }) => stemOf(pattern, name) !== undefined)
      .sort((a, b) => Number(a.pattern === name) - Number(b.pattern === name))
      .map(({ assignment }) => assignment);
  }

  target(name: string): Target {
    return cached(this.targets, name, () => {
      const explicit = this.explicit.get(name) ?? [];
      const own = explicit.filter(({ recipe }) => recipe.length > 0);
      const making = own.length > 0 || this.phony.has(name) ? own : this.byPattern(name, []);
      const inputs = [...new Set([...making, ...explicit])].map((rule) => this.inputsOf(rule));
      return {
        name,
        prerequisites: inputs.flatMap(([normal]) => normal),
        orderOnly: inputs.flatMap(([, orderOnly]) => orderOnly),
        recipe: making.flatMap(({ recipe }) => recipe),
        stem: making.at(0)?.stem ?? name.replace(/\.[^./]*$/, ""),
      };
    });
  }

  private inputsOf({ target, inputs, stem }: Rule): [normal: string[], orderOnly: string[]] {
    // A dollar sign that is left is there for .SECONDEXPANSION, which comes after the stem is put in.
    const stemmed = (word: string): string => (stem === undefined ? word : withStem(word, stem));
    const text = inputs.includes("$")
      ? this.variables
          .with(this.assignmentsFor(target))
          .expand(inputs.replace(/\$[({][\w.-]*%/g, stemmed), { "@": target, "*": stem ?? "" })
      : inputs;
    this.reading.spend(text.length);
    const paths = (list = ""): string[] =>
      wordsOf(list)
        .map(stemmed)
        .flatMap((word) => (hasWildcard(word) ? this.reading.glob(this.folder, word) : word))
        .map((word) => this.located(posix.normalize(word)));
    const [normal, orderOnly] = text.split("|");
    return [paths(normal), paths(orderOnly)];
  }

  private exists(name: string): boolean {
    return this.reading.exists(resolve(this.folder, name));
  }

  /** Where `vpath` or VPATH finds a file that is not at its own place. */
  private located(name: string): string {
    const folders = [
      ...this.searchPaths.flatMap(({ pattern, folders }) =>
        stemOf(pattern, name) === undefined ? [] : folders,
      ),
      ...wordsOf(this.variables.value("VPATH").replaceAll(":", " ")),
    ];
    if (folders.length === 0) return name;
    const paths = [name, ...folders.map((folder) => posix.join(folder, name))];
    return paths.find((path) => this.exists(path)) ?? name;
  }

  /** Of the pattern rules whose prerequisites can be had, the one with the shortest stem. */
  private byPattern(name: string, chain: readonly Rule[]): Rule[] {
    if (chain.length > LONGEST_PATTERN_CHAIN || !this.reading.spend(10 * this.patterns.length))
      return [];
    const fitting = this.patterns
      .flatMap((pattern) => {
        const stem = stemOf(pattern.target, name);
        const isBarred = chain.includes(pattern) || (pattern.target === "%" && chain.length > 0);
        if (!stem || isBarred || pattern.recipe.length === 0) return [];
        return { pattern, rule: { ...pattern, target: name, stem } };
      })
      .sort((a, b) => a.rule.stem.length - b.rule.stem.length);
    const applies = ({ pattern, rule }: (typeof fitting)[number]): boolean =>
      this.inputsOf(rule)[0].every(
        (input) =>
          !isKnown(input) ||
          this.explicit.has(input) ||
          this.exists(input) ||
          this.byPattern(input, [...chain, pattern]).length > 0,
      );
    // In a fresh clone a prerequisite may be missing, such as a dump or the assembler itself.
    const nearly = ({ pattern, rule }: (typeof fitting)[number]): boolean =>
      chain.length === 0 &&
      pattern.target !== "%" &&
      (this.reading.everyBranch ||
        this.inputsOf(rule)[0]
          .slice(0, 1)
          .some((input) => this.exists(input)));
    const chosen = fitting.find(applies) ?? fitting.find(nearly);
    return chosen ? [chosen.rule] : [];
  }
}
