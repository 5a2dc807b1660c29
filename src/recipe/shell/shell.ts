import { basename, resolve } from "node:path";
import {
  type Command,
  isKnown,
  type Passage,
  passageOf,
  type Place,
  programOf,
  UNKNOWN,
} from "../command.ts";
import { fitsPattern, type Reading } from "../reading.ts";
import { assignmentIn, BUILTINS, type Streams, streamsOf } from "./builtins.ts";
import { type Arm, parseShell, type Pipeline, type Script, type Statement } from "./parse.ts";
import { scriptCall } from "./scripts.ts";
import { type Environment, ShellState } from "./state.ts";
import { both, either, not, printedBy, testOutcome, type Truth } from "./utilities.ts";
import { expandText, expandWord, type Scope } from "./words.ts";

/** Is told of each program that the script would call, in order. */
export type Listener = (command: Command, environment: Environment) => void;

const DEEPEST_CALL = 100;
/** Words that come before the program without changing what it does. */
const PREFIX = /^(?:env|time|exec|nice|command|wine)$/;
const DECLARATION = /^(?:export|local|readonly|declare)$/;
/** Any other program is taken to succeed, as it does in a build that works. */
const QUESTION = /^(?:[ef]?grep|cmp|diff|git|getopts|\w+sum|…)$/;

/**
 * Follows shell text without running anything. Loops are unrolled, and functions and other shell
 * scripts are entered. Where a condition cannot be decided, both ways count.
 */
export class Shell {
  private printed: string[] = [];
  private depth = 0;
  /** The builtin that is leaving a loop, a function or the script. */
  private leaving: string | undefined;
  /** The calls of functions and scripts that are under way. One that repeats would never end. */
  private readonly callers: string[] = [];
  private last: Command | undefined;
  /** The names of files that earlier commands may have made. */
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly reading: Reading,
    private state: ShellState,
    private readonly listener: Listener,
  ) {}

  /** Gives what the text prints. */
  run(passage: Passage): string {
    if (!this.reading.spend(passage.text.length)) return UNKNOWN;
    return this.capturing(() => this.inSubshell(() => this.script(parseShell(passage))));
  }

  private scope(place: Place): Scope {
    const { reading } = this;
    return {
      variable: (name) => {
        const value = this.state.variable(name);
        return reading.spend(value?.length ?? 0) ? value : UNKNOWN;
      },
      assign: (name, value) => this.state.variables.set(name, value),
      unset: reading.everyBranch ? UNKNOWN : "",
      output: (text) => this.run({ text, placeOf: () => place }).trimEnd(),
      glob: (pattern) => {
        const found = reading.glob(this.state.cwd, pattern);
        return found.length > 0 ? found : [pattern];
      },
    };
  }

  private capturing(action: () => void): string {
    const outer = this.printed;
    const inner = (this.printed = []);
    action();
    this.printed = outer;
    return this.reading.exhausted ? UNKNOWN : inner.join("");
  }

  private inSubshell(action: () => Truth, state = this.state.copy()): Truth {
    const outer = this.state;
    this.reading.spend(10 * state.variables.size);
    this.state = state;
    const status = action();
    [this.state, this.leaving] = [outer, undefined];
    return status;
  }

  private branch(truth: Truth, then: () => Truth, otherwise: () => Truth = () => true): Truth {
    if (truth !== undefined && !this.reading.everyBranch) return truth ? then() : otherwise();
    this.reading.spend(10 * this.state.variables.size);
    this.printed.push(UNKNOWN);
    const before = this.reading.everyBranch ? this.state : this.state.copy();
    then();
    const [first, firstLeaves] = [this.state, this.leaving];
    [this.state, this.leaving] = [before, undefined];
    otherwise();
    if (this.leaving) this.state = first;
    else if (!firstLeaves) this.state.meet(first);
    if (!firstLeaves) this.leaving = undefined;
    return undefined;
  }

  private script(script: Script): Truth {
    if (this.depth >= DEEPEST_CALL) return undefined;
    this.depth++;
    let status: Truth = true;
    for (const pipeline of script) {
      if (this.leaving || !this.reading.spend(100)) break;
      const join = pipeline.joint === "&&" ? both : pipeline.joint === "||" ? either : undefined;
      const runs: Truth = join === both ? status : not(status);
      const outcome = (): Truth => this.pipeline(pipeline);
      status = join ? join(status, this.branch(runs, outcome)) : outcome();
    }
    this.depth--;
    return status;
  }

  private pipeline({ statements, isNegated }: Pipeline): Truth {
    let piped: Command | undefined;
    for (const statement of statements.slice(0, -1)) {
      this.last = undefined;
      this.capturing(() => this.inSubshell(() => this.statement(statement, piped)));
      piped = statement.kind === "simple" ? this.last : undefined;
    }
    const status = this.statement(statements[statements.length - 1], piped);
    return isNegated ? not(status) : status;
  }

  private statement(statement: Statement, piped?: Command): Truth {
    const { place } = statement;
    const scope = this.scope(place);
    const streams = { ...streamsOf(statement.redirections, scope), piped };
    if (statement.kind === "simple") return this.simple(statement.words, streams, place);
    return this.redirected(streams, place, () => {
      switch (statement.kind) {
        case "group":
          if (!statement.isSubshell) return this.script(statement.body);
          return this.inSubshell(() => this.script(statement.body));
        case "if":
          return this.branch(
            this.script(statement.test),
            () => this.script(statement.then),
            () => this.script(statement.else),
          );
        case "while":
          if (this.script(statement.test) === false) return true;
          return this.branch(undefined, () => this.pass(statement.body));
        case "for":
          for (const value of statement.words.flatMap((word) => expandWord(word, scope))) {
            scope.assign(statement.name, value);
            if (!this.pass(statement.body)) break;
          }
          return true;
        case "case":
          return this.choose(expandText(statement.word, scope), statement.arms, scope);
        case "function":
          this.state.functions.set(statement.name, statement.body);
          return true;
      }
    });
  }

  /** One pass of a loop. False if it is the last. */
  private pass(body: Script): boolean {
    this.script(body);
    const { leaving } = this;
    if (leaving === "break" || leaving === "continue") this.leaving = undefined;
    return (leaving ?? "continue") === "continue" && this.reading.spend(100);
  }

  private choose(value: string, arms: readonly Arm[], scope: Scope): Truth {
    if (arms.length === 0 || arms.length > DEEPEST_CALL) return undefined;
    const fits = arms[0].patterns.some((each) => fitsPattern(expandText(each, scope), value));
    return this.branch(
      isKnown(value) ? fits : undefined,
      () => this.script(arms[0].body),
      () => this.choose(value, arms.slice(1), scope),
    );
  }

  /** What a block prints into a file is told as if one `echo` had printed it. */
  private redirected(streams: Streams, place: Place, action: () => Truth): Truth {
    if (streams.outputFile === undefined) return action();
    let status: Truth;
    const outputText = this.capturing(() => (status = action()));
    if (this.leaving === "exit") this.printed.push(UNKNOWN);
    this.listener({ ...streams, words: ["echo"], cwd: this.state.cwd, place, outputText }, {});
    return status;
  }

  private simple(written: readonly string[], streams: Streams, place: Place): Truth {
    const scope = this.scope(place);
    const assigned: Record<string, string> = {};
    const words: string[] = [];
    const declares = DECLARATION.test(written[0] ?? "");
    for (const word of written.slice(Number(declares))) {
      const assignment = words.length === 0 ? assignmentIn(word, scope) : undefined;
      if (written[0] === "export") this.state.exported.add(assignment?.[0] ?? word);
      if (assignment) assigned[assignment[0]] = assignment[1];
      else if (written[0] === "[[") words.push(expandText(word, scope));
      else if (/^<\([^]*\)$/.test(word)) words.push(this.substituted(word, words.length, place));
      else if (!declares && (words.length > 0 || !PREFIX.test(word)))
        for (const each of expandWord(word, scope)) words.push(each);
    }
    if (words.length === 0) {
      for (const [name, value] of Object.entries(assigned)) scope.assign(name, value);
      return true;
    }
    // What is left of `command -v`.
    if (words[0] === "-v") words[0] = "which";
    const [name, ...parameters] = words;
    if (/^(?:test|\[\[?)$/.test(name))
      return this.test(name === "test" ? parameters : parameters.slice(0, -1));
    if (/^(?:exit|return|break|continue)$/.test(name)) return this.leave(name, parameters[0]);
    const builtin = BUILTINS.get(name);
    if (builtin)
      return builtin(
        this.state,
        parameters.filter((word) => !word.startsWith("-")),
        parameters,
      );
    return this.call({ ...streams, words, cwd: this.state.cwd, place }, assigned);
  }

  /** `<(command)` is a file that holds what the command prints. */
  private substituted(word: string, index: number, place: Place): string {
    const name = `/dev/fd/${index}`;
    this.run({ text: `${word.slice(2, -1)} > ${name}`, placeOf: () => place });
    return name;
  }

  private test(words: readonly string[]): Truth {
    return testOutcome(
      words,
      (path, wantsFolder) =>
        this.reading[wantsFolder ? "isFolder" : "exists"](resolve(this.state.cwd, path)) ||
        (this.mentioned.has(basename(path)) ? undefined : false),
    );
  }

  private leave(how: string, status = "0"): Truth {
    if (!this.reading.everyBranch) this.leaving = how;
    // What makes a script fail here may be a file that the real build has made by then.
    if (how === "exit" && status !== "0") this.printed.push(UNKNOWN);
    return true;
  }

  private call(command: Command, assigned: Environment): Truth {
    const { words, place, cwd } = command;
    const { state, reading } = this;
    const environment = { ...state.environment, ...assigned };
    if (this.callers.filter((name) => name === words.join(" ")).length > 1) return undefined;
    const entering = (action: () => Truth): Truth => {
      this.callers.push(words.join(" "));
      const status = this.redirected(command, place, action);
      this.callers.pop();
      return status;
    };
    const body = state.functions.get(words[0]);
    if (body) return entering(() => this.within(body, words.slice(1)));

    const script = scriptCall(command, reading);
    if (script?.isShell && script.text !== undefined && reading.spend(script.text.length)) {
      const { file, text, path, parameters } = script;
      const inner = parseShell(file ? passageOf(file) : { text, placeOf: () => place });
      if (/^(?:source|\.)$/.test(words[0]))
        return entering(() => this.within(inner, state.parameters.slice(1)));
      const own = new ShellState(cwd, [path, ...parameters], environment);
      return entering(() => this.inSubshell(() => this.script(inner), own));
    }

    const outputText = printedBy(command, reading);
    if (command.outputFile === undefined) this.printed.push(outputText);
    for (const word of [...words, command.outputFile ?? ""]) this.mentioned.add(basename(word));
    reading.spend(outputText.length + 10 * (words.length + state.variables.size));
    this.listener((this.last = { ...command, outputText }), environment);
    return QUESTION.test(programOf(command)) ? undefined : true;
  }

  /** A function, or a script that is read into this shell. */
  private within(body: Script, parameters: readonly string[]): Truth {
    const outer = this.state.parameters;
    this.state.parameters = [outer[0], ...parameters];
    const status = this.script(body);
    this.state.parameters = outer;
    if (this.leaving !== "return") return status;
    return (this.leaving = undefined);
  }
}
