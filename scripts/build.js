// Bundles diffmin into dist, or into the folder given as the argument.
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const outdir = resolve(process.argv[2] ?? join(root, "dist"));

const absent = {
  name: "absent",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.tsx?$|^react-devtools-core$/ }, ({ path, resolveDir }) =>
      existsSync(resolve(resolveDir, path)) ? undefined : { path, namespace: "absent" },
    );
    bundler.onLoad({ filter: /./, namespace: "absent" }, ({ path }) => {
      if (path.startsWith(".")) console.error(`not written yet: ${path}`);
      return { contents: "module.exports = { recoverInterrupted: () => [] };" };
    });
  },
};

await build({
  absWorkingDir: root,
  entryPoints: {
    cli: "src/cli/main.ts",
    ...(existsSync(join(root, "src/ui/worker.ts")) && { worker: "src/ui/worker.ts" }),
  },
  outdir,
  bundle: true,
  splitting: true,
  mainFields: ["module", "main"],
  platform: "node",
  format: "esm",
  target: "node20",
  define: { "process.env.NODE_ENV": '"production"' },
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  plugins: [absent],
  logLevel: "warning",
});
writeFileSync(join(outdir, "package.json"), '{ "type": "module" }\n');
