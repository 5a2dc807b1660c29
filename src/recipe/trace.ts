import { posix, resolve } from "node:path";
import { Arguments } from "../dialect/arguments.ts";
import { cached } from "../source/collections.ts";
import { type Invocation, isKnown, type Passage, programOf } from "./command.ts";
import { findMakefile, type MakeCall, Makefile } from "./make/makefile.ts";
import { LONGEST_CHAIN } from "./make/rules.ts";
import type { MakeVariables } from "./make/variables.ts";
import type { Reading } from "./reading.ts";
import { type Listener, Shell } from "./shell/shell.ts";
import { ShellState } from "./shell/state.ts";

const DEEPEST_MAKE = 8;

/** The commands that one way of starting a build would run, if nothing were built yet. */
export class Trace {
  readonly commands: Invocation[] = [];
  /** Those that it went through. */
  readonly makefiles = new Set<Makefile>();
  private readonly calls: MakeCall[] = [];

  /** `known` holds the Makefiles that were read before, by how they were called. */
  constructor(
    private readonly reading: Reading,
    private readonly known = new Map<string, Makefile>(),
  ) {}

  script(passage: Passage, cwd: string, parameters: readonly string[], environment = {}): this {
    const state = new ShellState(cwd, parameters, environment);
    new Shell(this.reading, state, this.listener).run(passage);
    return this;
  }

  make(folder: string, call: MakeCall = {}, name?: string): this {
    const { reading } = this;
    const file = name ? reading.file(resolve(folder, name)) : findMakefile(reading, folder);
    if (!file || this.calls.length >= DEEPEST_MAKE) return this;
    const goals = call.goals ?? [];
    const key = [folder, file.path, call.settings, call.environment];
    const read = (...more: unknown[]): Makefile =>
      cached(this.known, JSON.stringify([key, more]), () => {
        return new Makefile(reading, folder, file, more.length > 0 ? call : { ...call, goals: [] });
      });
    const makefile = goals.length > 0 && read().dependsOn(goals) ? read(goals) : read();
    if (makefile.fails) return this;

    this.makefiles.add(makefile);
    this.calls.push(call);
    const { rules, defaultGoal } = makefile;
    const done = new Set<string>();
    const update = (name: string, inherited: MakeVariables, depth: number): void => {
      if (done.has(name) || depth > LONGEST_CHAIN || !reading.spend(100)) return;
      done.add(name);
      const target = rules.target(name);
      const variables = inherited.with(rules.assignmentsFor(name));
      for (const each of [...target.prerequisites, ...target.orderOnly])
        update(each, variables, depth + 1);
      makefile.follow(target, variables, this.listener);
    };
    for (const goal of goals.length > 0 ? goals : [defaultGoal ?? "all"])
      update(posix.normalize(goal), makefile.variables, 0);
    this.calls.pop();
    return this;
  }

  private readonly listener: Listener = (command, environment) => {
    if (!/^(?:g|mingw32-)?make$/.test(programOf(command))) return void this.commands.push(command);
    const words = command.words.slice(1).filter((word) => isKnown(word) && word !== "-j");
    const given = new Arguments(words, "-C --directory -f --file -I");
    const pairs = given.operands.map((word) => /^(\w+):?=([^]*)/.exec(word));
    const settings = { ...this.calls.at(-1)?.settings };
    for (const pair of pairs) if (pair) settings[pair[1]] = pair[2];
    const goals = given.operands.filter((word, index) => !pairs[index] && !/^\d+$/.test(word));
    const folder = resolve(command.cwd, ...given.all("-C", "--directory"));
    this.make(folder, { goals, settings, environment }, given.last("-f", "--file"));
  };
}
