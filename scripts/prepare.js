// Installs and builds what is missing. With --package that includes the types.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { root, sourceFiles } from "./sources.js";

function run(command, args, options) {
  // `npm pack` prints the name of its archive, and tools read that from standard output.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
if (!Object.keys(devDependencies).every((name) => existsSync(join(root, "node_modules", name)))) {
  // A global install from git runs this without the dev dependencies, and with its own flags set.
  const flags = ["--global=false", "--include=dev", "--ignore-scripts", "--prefix", "."];
  const quiet = ["--no-save", "--no-audit", "--no-fund"];
  run("npm", ["install", ...flags, ...quiet], { shell: process.platform === "win32" });
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isPackage = process.argv.includes("--package");
const built = modified(join(root, isPackage ? "dist/index.d.mts" : "dist/main.bytecode"));
if (sourceFiles().some((file) => modified(file) >= built)) {
  run(process.execPath, ["scripts/build.js", ...(isPackage ? [] : ["dist"])]);
}
