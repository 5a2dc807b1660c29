import { runCli } from "./run.ts";
import { processTerminal } from "./terminal.ts";

void runCli(process.argv.slice(2), processTerminal()).then((status) => {
  process.exitCode = status;
});
