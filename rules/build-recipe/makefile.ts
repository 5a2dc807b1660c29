import { dirname, posix, resolve } from "node:path";
import type { SourceFile } from "../../src/source/source-file.ts";
import { findOutsideBrackets, MakeVariables, stemOf, withStem, wordsOf } from "./make-variables.ts";
import { readShell, type Command, type Place } from "./shell.ts";
import type { ReadFile } from "./steps.ts";

export interface Target {
  readonly name: string;
  readonly prerequisites: readonly string[];
  readonly commands: readonly Command[];
}

export interface Makefile {
  readonly targets: ReadonlyMap<string, Target>;
  /** False where it was too large to expand. */
  readonly complete: boolean;
}

interface Line extends Place {
  readonly text: string;
}

interface Rule {
  readonly target: string;
  readonly prerequisites: readonly string[];
  readonly recipe: readonly Line[];
  readonly stem?: string;
}

const LOGICAL_LINE = /(?:\\\r?\n|[^\n])+/g;
const CONDITIONAL = /^(?:ifn?eq|ifn?def|else|endif)\b/;
const MODIFIERS = /^(?:(?:export|override|private)\s+)+/;
const LONGEST_PATTERN_CHAIN = 8;

/** Reads without running anything. Both branches of a conditional count. */
export function readMakefile(file: SourceFile, read: ReadFile): Makefile {
  const reader = new MakefileReader(dirname(file.path), read);
  reader.include(file);
  return { targets: reader.targets(), complete: !reader.variables.exhausted };
}

class MakefileReader {
  readonly variables: MakeVariables;
  private readonly explicit = new Map<string, Rule[]>();
  private readonly patterns: Rule[] = [];
  private readonly included = new Set<SourceFile>();

  constructor(
    private readonly folder: string,
    private readonly read: ReadFile,
  ) {
    this.variables = new MakeVariables(folder);
  }

  include(file: SourceFile | undefined): void {
    if (!file || this.included.has(file)) return;
    this.included.add(file);
    this.parse(file.text, (at) => ({ file, at }));
  }

  /** Every named target and prerequisite, with pattern rules applied. */
  targets(): Map<string, Target> {
    this.variables.onEval = () => {};
    const targets = new Map<string, Target>();
    const queue = [...this.explicit.keys()].map((name) => ({ name, chain: 0 }));
    for (const { name, chain } of queue) {
      if (targets.has(name) || (name.startsWith(".") && !name.includes("/"))) continue;
      const explicit = this.explicit.get(name) ?? [];
      const withRecipe = explicit.filter(({ recipe }) => recipe.length > 0);
      const rules = withRecipe.length > 0 ? withRecipe : this.byPattern(name, chain);
      const prerequisites = [
        ...new Set([...rules, ...explicit].flatMap((rule) => rule.prerequisites)),
      ];
      const commands = rules.flatMap((rule) => this.commands(rule, prerequisites));
      targets.set(name, { name, prerequisites, commands });
      for (const each of prerequisites) queue.push({ name: each, chain: chain + 1 });
    }
    return targets;
  }

  private parse(text: string, placeOf: (offset: number) => Place): void {
    let recipe: Line[] | undefined;
    let definition: { name: string; lines: string[] } | undefined;
    for (const { 0: written, index } of text.matchAll(LOGICAL_LINE)) {
      const line = written
        .replace(/\\\r?\n/g, " ")
        .replace(/(?<!\\)#[^]*/, "")
        .trim()
        .replace(MODIFIERS, "");
      if (definition && line === "endef") {
        this.variables.assign(definition.name, "=", definition.lines.join("\n"));
        definition = undefined;
      } else if (definition) {
        definition.lines.push(written);
      } else if (recipe && written.startsWith("\t")) {
        recipe.push({ ...placeOf(index + 1), text: written });
      } else if (/^define\s/.test(line)) {
        definition = { name: wordsOf(line)[1].replace(/:?=$/, ""), lines: [] };
      } else if (line !== "" && !CONDITIONAL.test(line)) {
        const place = placeOf(index);
        this.variables.onEval = (evaluated) => this.parse(evaluated, () => place);
        recipe = this.statement(line, place);
      }
    }
  }

  /** If the line starts a rule, gives the list that its recipe goes into. */
  private statement(line: string, place: Place): Line[] | undefined {
    const expand = (text: string): string[] => wordsOf(this.variables.expand(text));
    if (/^(?:-|s)?include\s/.test(line)) {
      for (const path of expand(line).slice(1)) this.include(this.read(resolve(this.folder, path)));
      return undefined;
    }
    const sign = findOutsideBrackets(line, ":=");
    if (sign < 0) {
      // Perhaps $(eval ...), which acts by being expanded.
      expand(line);
      return undefined;
    }
    const start = line[sign] === "=" && "?+!".includes(line[sign - 1]) ? sign - 1 : sign;
    const operator = /^(?::*|[?+!])=/.exec(line.slice(start))?.[0];
    if (operator) {
      const value = line.slice(start + operator.length).trim();
      this.variables.assign(expand(line.slice(0, start)).join(" "), operator, value);
      return undefined;
    }

    const rest = line.slice(sign).replace(/^:+/, "");
    const semicolon = findOutsideBrackets(rest, ";");
    const inputs = semicolon < 0 ? rest : rest.slice(0, semicolon);
    if (findOutsideBrackets(inputs, "=") >= 0) return undefined;
    const recipe = semicolon < 0 ? [] : [{ ...place, text: rest.slice(semicolon + 1) }];
    const targets = expand(line.slice(0, sign).replace(/&$/, ""));
    this.addRules(targets, this.variables.expand(inputs), recipe);
    return recipe;
  }

  private addRules(targets: readonly string[], inputs: string, recipe: readonly Line[]): void {
    // In `targets: pattern: prerequisites`, each target has a stem of its own.
    const colon = inputs.indexOf(":");
    const written = wordsOf(inputs.slice(colon + 1).replace("|", " ")).map((path) =>
      posix.normalize(path),
    );
    for (const target of targets.map((path) => posix.normalize(path))) {
      const stem = colon < 0 ? undefined : stemOf(inputs.slice(0, colon).trim(), target);
      const prerequisites =
        stem === undefined ? written : written.map((each) => withStem(each, stem));
      const rule = { target, prerequisites, recipe, stem };
      if (target.includes("%")) this.patterns.push(rule);
      else this.explicit.set(target, [...(this.explicit.get(target) ?? []), rule]);
    }
  }

  /** The pattern rule with the shortest stem, or none. */
  private byPattern(name: string, chain: number): Rule[] {
    if (chain > LONGEST_PATTERN_CHAIN) return [];
    return this.patterns
      .flatMap(({ target, prerequisites, recipe }) => {
        const stem = target === "%" ? undefined : stemOf(target, name);
        if (!stem || recipe.length === 0) return [];
        return {
          target: name,
          prerequisites: prerequisites.map((each) => withStem(each, stem)),
          recipe,
          stem,
        };
      })
      .sort((a, b) => a.stem.length - b.stem.length || this.isAbsent(a) - this.isAbsent(b))
      .slice(0, 1);
  }

  /** 1 where the rule's first prerequisite is neither a target nor a file, to sort it last. */
  private isAbsent({ prerequisites: [first = ""] }: Rule): number {
    return Number(!this.explicit.has(first) && !this.read(resolve(this.folder, first)));
  }

  private commands(
    { target, recipe, stem = "" }: Rule,
    prerequisites: readonly string[],
  ): Command[] {
    const automatic = {
      "@": target,
      "@D": posix.dirname(target),
      "@F": posix.basename(target),
      "<": prerequisites[0] ?? "",
      "^": prerequisites.join(" "),
      "*": stem,
    };
    return recipe.flatMap(({ file, at, text }) => {
      const shell = this.variables.expand(text, automatic).replace(/(?<=^|[^\\]\n)[\s@+-]+/g, "");
      return readShell(shell, this.folder, () => ({ file, at }));
    });
  }
}
