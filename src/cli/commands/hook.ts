import { relative } from "node:path";
import { type HookResult, installHook, uninstallHook } from "../../commands/hook.ts";
import { printable } from "../../report/formats/printable.ts";
import { defineCommand, ExitStatus, treeOptions } from "../command.ts";

const OUTCOMES: Record<HookResult["outcome"], string> = {
  created: "Installed the hook",
  joined: "Added diffmin to the hook that was there",
  wrapped: "Installed the hook, which goes on to run the one that was there",
  updated: "Brought the hook up to date",
  removed: "Took diffmin out of the hook",
  absent: "diffmin is not in the hook",
};

export const hookCommand = defineCommand({
  command: "hook <action>",
  describe: "Install or uninstall the git pre-commit hook",
  builder: (yargs) =>
    yargs
      .positional("action", { choices: ["install", "uninstall"] as const, demandOption: true })
      .example("$0 hook install", "Run `diffmin lint --staged` before each commit"),

  run(argv, terminal) {
    const options = { ...treeOptions(argv, terminal), launcher: terminal.launcher };
    const { path, outcome } =
      argv.action === "install" ? installHook(options) : uninstallHook(options);
    terminal.out(`${OUTCOMES[outcome]}: ${printable(relative(terminal.cwd, path))}\n`);
    return ExitStatus.Done;
  },
});
