// Bundles diffmin into dist. Given a folder, it bundles into that and leaves out the types.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, relative, resolve } from "node:path";
import { build } from "esbuild";
import { root, sourceFiles } from "./sources.js";

const outdir = resolve(process.argv[2] ?? join(root, "dist"));

const digest = createHash("sha1");
for (const file of sourceFiles()) digest.update(readFileSync(file));

/** Replaces what the libraries import and diffmin never runs. */
const unusedParts = {
  name: "unused-parts",
  setup(bundler) {
    const filter = /^(?:react-devtools-core|\.\.\/locales\/index\.js)$/;
    bundler.onResolve({ filter }, ({ path }) => ({ path, namespace: "unused" }));
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({
      contents: "module.exports = {};",
    }));
  },
};

/** Loading string-width starts ICU and compiles an emoji pattern, which takes a tenth of a small run. */
const widthOnDemand = {
  name: "width-on-demand",
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/, namespace: "file" }, ({ resolveDir }) => ({
      path: relative(root, resolveDir),
      namespace: "width",
    }));
    bundler.onLoad({ filter: /./, namespace: "width" }, ({ path }) => ({
      contents: 'export default (...args) => require("string-width").default(...args);',
      resolveDir: resolve(root, path),
    }));
  },
};

const common = {
  absWorkingDir: root,
  outdir,
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  define: {
    "process.env.NODE_ENV": '"production"',
    "process.env.DIFFMIN_BUILD": JSON.stringify(digest.digest("hex")),
  },
  plugins: [unusedParts],
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
};

function bundleAll() {
  return Promise.all([
    build({ ...common, format: "cjs", entryPoints: { cli: "src/cli/launcher.ts" } }),
    build({
      ...common,
      format: "cjs",
      entryPoints: { main: "src/cli/main.ts" },
      outExtension: { ".js": ".cjs" },
      plugins: [unusedParts, widthOnDemand],
      minifyWhitespace: !process.env.DIFFMIN_DEBUG,
      minifySyntax: true,
      // yargs asks for the width on loading, which would set up a stream that is never used.
      define: {
        ...common.define,
        "import.meta.url": "bundleUrl",
        "process.stdout.columns": "undefined",
      },
      banner: {
        js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;',
      },
    }),
    build({
      ...common,
      format: "esm",
      entryPoints: {
        index: "src/index.ts",
        interactive: "src/cli/interactive.ts",
        worker: "src/ui/worker.ts",
      },
      outExtension: { ".js": ".mjs" },
      banner: {
        js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
      },
    }),
  ]);
}

/** V8 compiles a function when it is first called, so the bytecode is taken after a rehearsal. */
async function writeBytecode() {
  const { outputFiles } = await build({
    ...common,
    format: "esm",
    entryPoints: ["src/cli/compiled-bundle.ts"],
    write: false,
  });
  const { compileBundle } = await import(
    `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
  );
  const file = join(outdir, "main.cjs");
  // esbuild leaves other characters in regular expressions, and one of them doubles the source's size.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escape));
  const bundle = compileBundle(file, createRequire(file));
  const silent = { cwd: join(root, "samples"), out() {}, err() {}, color: false, width: 100 };
  await bundle.load().runCli(["report", "v9", "v10"], silent);
  writeFileSync(join(outdir, "main.bytecode"), bundle.bytecode());
}

/** Some packages leave their licence file out. Its text is then kept in scripts/licences. */
function licenceOf(name, folder) {
  const own = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const file = own ? join(folder, own) : join(root, "scripts/licences", `${name}.txt`);
  if (!existsSync(file)) throw new Error(`${name} has no licence file: put its text in ${file}`);
  return readFileSync(file, "utf8").trim();
}

/** The bundled libraries' licences ask that their notices go with them. */
function writeNotices(results) {
  const inputs = results
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .filter((path) => !path.startsWith("width:"));
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const manifest = readFileSync(resolve(root, folder, "package.json"), "utf8");
    const { name, version, license } = JSON.parse(manifest);
    return `${name} ${version} (${license})\n\n${licenceOf(name, resolve(root, folder))}\n`;
  });
  writeFileSync(join(outdir, "NOTICES.txt"), notices.join("\n\n"));
}

/** One file with only what the library exposes, so that its users need none of our dependencies. */
async function writeTypes() {
  const [{ rollup }, { dts }] = await Promise.all([import("rollup"), import("rollup-plugin-dts")]);
  const types = await rollup({
    input: join(root, "src/index.ts"),
    external: (id) => !id.startsWith(".") && !isAbsolute(id),
    treeshake: { moduleSideEffects: false },
    // Checking is the job of `npm run typecheck`, and would slow every install.
    plugins: [dts({ tsconfig: join(root, "tsconfig.json"), compilerOptions: { noCheck: true } })],
  });
  await types.write({ file: join(outdir, "index.d.mts") });
}

mkdirSync(outdir, { recursive: true });
// V8 checks bytecode only against the length of its source, so none may outlive its bundle.
rmSync(join(outdir, "main.bytecode"), { force: true });
writeFileSync(join(outdir, "package.json"), '{ "type": "commonjs" }\n');
writeNotices(await bundleAll());
await writeBytecode();
if (process.argv[2] === undefined) await writeTypes();
