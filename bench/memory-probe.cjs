// Preloaded into a measured process: writes its peak resident set, in KiB, to descriptor 3.
const { writeSync } = module.require("node:fs");

// Worker threads preload it too, and share the process's figure.
if (module.require("node:worker_threads").isMainThread) {
  process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));
}
