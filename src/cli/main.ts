// The entry of dist/main.cjs, which launcher.ts loads.
export { runCli } from "./run.ts";
export { processTerminal } from "./terminal.ts";
