import { commands } from "../../src/cli/commands/index.ts";
import { smallPair, textOf } from "../commands/small-trees.ts";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const cwd = scratch({ ...smallPair(), "diffmin.json": '{ "trees": { "v1": {}, "v2": {} } }' });
const names = commands.map(({ command }) => command.split(" ")[0]);

test.each([
  ["reprot v1 v2", 'there is no command "reprot"', 'Did you mean "report"?'],
  ["report v1 v2 --formt json", "there is no option --formt", 'Did you mean "--format"?'],
  ["report v1 v2 --rule symbolic-lnog", 'there is no rule "symbolic-lnog"', '"symbolic-long"'],
  ["where v1 Work v3", 'one argument too many: "v3"', "diffmin where --help"],
  ["report v1", "needs OLD and NEW", "diffmin report --help"],
  ["report v1 v3", 'there is no tree or folder "v3"', "hint:"],
  ["report v1 v2 --format jsno", '--format cannot be "jsno"', 'Did you mean "json"?'],
  ["hook instal", 'ACTION cannot be "instal"', 'Did you mean "install"?'],
  ["report v1 v2 --lead v3", 'the lead "v3" is not one of the trees', "hint:"],
  ["report v1 v2 --dry-run", "--dry-run works only with --fix", "Add --fix."],
  ["report v1 v2 --min-score much", "a number from 0 to 100", ""],
  ["report v1 v2 --watch", "--watch needs a terminal", ""],
  ["report v1 v2 --rule", "--rule needs a value", ""],
  ["report v1 v2 --fix --external", "--external needs a build command", '"external"'],
  ["report v1 v2 -o missing/out.txt", "cannot write missing/out.txt", ""],
  ["lint --staged --fix", "--staged and --fix do not go together", ""],
  ["lint --config none.json", "there is no configuration file none.json", ""],
  ["build v1", "--output is needed", ""],
  ["build v1 -o x -D 1=2", "not of the form NAME or NAME=VALUE", ""],
  ["build v1 -o x -D A=one", '"one" is not a whole number', "0x0800"],
])("diffmin %s", async (line, message, hint) => {
  const { status, stdout, stderr } = await run(line.split(" "), { cwd });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^diffmin: error: /);
  expect(stderr).toContain(message);
  expect(stderr).toContain(hint);
});

test("without a command it prints the help and fails", async () => {
  const { status, stderr } = await run([]);
  expect(status).toBe(2);
  for (const name of names) expect(stderr).toContain(`diffmin ${name}`);
});

test.each(names)(
  "%s has help with an example, and the manual has each of its flags",
  async (name) => {
    const { status, stdout } = await run([name, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`Examples:\\n\\s+diffmin ${name}`));
    const manual = ["commands.md", "inspecting.md"].map((page) => textOf("docs", page)).join("");
    const flags = stdout.match(/(?<=^ {2}(?:-\w, )*\s*)--[\w-]+/gm);
    expect(
      flags.filter((flag) => !manual.includes(flag) && !manual.includes(`--no-${flag.slice(2)}`)),
    ).toEqual([]);
  },
);

test("--version is that of the package", async () => {
  expect((await run(["--version"])).stdout).toBe(
    `${JSON.parse(textOf(".", "package.json")).version}\n`,
  );
});

test("of a repeated flag the last counts, and a list does not swallow the trees", async () => {
  const args =
    "report --format text --format json --rule symbolic-branch --rule symbolic-long v1 v2";
  expect(JSON.parse((await run(args.split(" "), { cwd })).stdout).findings).toHaveLength(2);
});

test.each([
  ["re", "report"],
  ["report --fo", "--format"],
  ["report v1 v2 --format ", "markdown"],
  ["lint --rule sym", "symbolic-long"],
  ["explain ", "symbolic-long"],
  ["report ", "v2"],
])("completes %j", async (line, word) => {
  const { stdout } = await run(["--get-yargs-completions", "diffmin", ...line.split(" ")], { cwd });
  expect(stdout.split("\n").map((each) => each.split(":")[0])).toContain(word);
});

test("prints a completion script that calls diffmin", async () => {
  expect((await run(["completion"])).stdout).toContain("diffmin --get-yargs-completions");
});
