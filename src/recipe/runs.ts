import { basename, dirname, join } from "node:path";
import type { SourceFile } from "../source/source-file.ts";
import { batchAsShell } from "./batch.ts";
import { passageOf } from "./command.ts";
import { findMakefile, Makefile } from "./make/makefile.ts";
import type { Reading } from "./reading.ts";
import { Trace } from "./trace.ts";

/** One way of starting a project's build. */
export interface Run {
  /** The Makefile or script. */
  readonly recipe: string;
  /** The goal or the value that sets this way apart, or that is chosen by default. */
  readonly label?: string;
  /** Whether it takes no arguments. */
  readonly isDefault: boolean;
  readonly trace: Pick<Trace, "commands" | "makefiles">;
}

const MOST_CHOICES = 64;
const BUILD_SCRIPT = /^(?:re)?(?:build|make)/i;
const VALUE = /^[A-Za-z\d][\w.-]*$/;

/** The folder's Makefile with each of its goals and choices, and then its scripts with theirs. */
export function runsIn(reading: Reading, folder: string): Run[] {
  const files = (inside: string, kind: RegExp): SourceFile[] =>
    (reading.names(inside) ?? [])
      .filter((name) => kind.test(name))
      .sort((a, b) => Number(BUILD_SCRIPT.test(b)) - Number(BUILD_SCRIPT.test(a)))
      .flatMap((name) => reading.file(join(inside, name)) ?? []);
  const makefile = findMakefile(reading, folder);
  const scripts = [
    ...files(folder, /\.(?:ba)?sh$/),
    ...files(join(folder, "scripts"), /^(?:build|make)\.sh$/),
  ];
  const runs = [
    ...(makefile ? makeRuns(reading, folder, makefile) : []),
    ...scripts.flatMap((file) => scriptRuns(reading, folder, file)),
  ];
  // Beside a Makefile or a build script, a batch file only says the same for Windows.
  if (makefile || scripts.some(({ path }) => BUILD_SCRIPT.test(basename(path)))) return runs;
  const batches = files(folder, /\.(?:bat|cmd)$/i).map((file) => ({
    recipe: file.path,
    isDefault: true,
    trace: new Trace(reading).script(batchAsShell(passageOf(file)), folder, [file.path]),
  }));
  return [...runs, ...batches];
}

function makeRuns(reading: Reading, folder: string, file: SourceFile): Run[] {
  const known = new Map<string, Makefile>();
  const makefile = new Makefile(reading, folder, file);
  const { rules, variables, conditions, defaultGoal = "" } = makefile;
  const needed = new Set(
    [...rules.explicit.keys()].flatMap((name) => rules.target(name).prerequisites),
  );
  const goals = [...rules.explicit.keys()].filter(
    (name) => name !== defaultGoal && !needed.has(name),
  );

  const choices = [...conditions.choices].flatMap(([name, values]) => {
    if (name === "MAKECMDGOALS" || name === "OS" || !variables.isOpen(name)) return [];
    // A variable that is only asked for is a switch. What value another wants cannot be told.
    if (values.size === 0) return makefile.uses(name) ? [] : [{ name, value: "1" }];
    return [...values].filter((value) => VALUE.test(value)).map((value) => ({ name, value }));
  });
  const isChosen = ({ name, value }: (typeof choices)[number]): boolean =>
    variables.value(name).trim() === value;
  const labelOf = ({ name, value }: (typeof choices)[number]): string =>
    /^(?:1|y|yes|on|true)$/i.test(value)
      ? name.toLowerCase()
      : /^\d/.test(value)
        ? `${name.toLowerCase()}${value}`
        : value;

  const usual = choices.filter(isChosen).map(labelOf).at(0);
  return [undefined, ...choices.filter((each) => !isChosen(each)).slice(0, MOST_CHOICES)].flatMap(
    (choice) =>
      [undefined, ...goals].map((goal) => ({
        recipe: file.path,
        label: choice ? labelOf(choice) : goal ? basename(goal) : usual,
        isDefault: !choice && !goal,
        trace: new Trace(reading, known).make(folder, {
          goals: goal ? [goal] : [],
          settings: choice && { [choice.name]: choice.value },
        }),
      })),
  );
}

function scriptRuns(reading: Reading, folder: string, file: SourceFile): Run[] {
  const passage = passageOf(file);
  const cwd = /\bdirname\b/.test(passage.text) ? dirname(file.path) : folder;
  const values = argumentsOf(passage.text).slice(0, MOST_CHOICES);
  return [undefined, ...values].map((label) => ({
    recipe: file.path,
    label,
    isDefault: label === undefined,
    trace: new Trace(reading).script(passage, cwd, [file.path, ...(label ? [label] : [])]),
  }));
}

/** The words that a script compares its first argument with. */
function argumentsOf(text: string): string[] {
  const copies = Array.from(text.matchAll(/\b(\w{1,80})="?\$\{?1\b/g), ([, name]) => name);
  const reference = `"?\\$\\{?(?:${["1", ...copies].join("|")})\\b[^\\s"]{0,80}"?`;
  const tests = text.matchAll(new RegExp(`${reference} +(?:==?|!=) +["']?([\\w.-]+)`, "g"));
  const cases = text.matchAll(
    new RegExp(`\\bcase +${reference}\\s+in\\b([^]{0,8000}?)\\besac\\b`, "g"),
  );
  const arms = [...cases].flatMap(([, body]) => [
    ...body.matchAll(/(?:^|;;)\s*\(?["']?([\w.-]+)["']? ?[|)]/g),
  ]);
  return [...new Set([...tests, ...arms].map(([, value]) => value))].filter((each) =>
    VALUE.test(each),
  );
}
