import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import ts from "typescript";

/** The parts of a node that run only on some condition, or some number of times. */
function branchesOf(node: ts.Node) {
  if (ts.isIfStatement(node)) return [node.thenStatement, node.elseStatement];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isIterationStatement(node, false)) return [node.statement];
  if (ts.isCaseOrDefaultClause(node)) return [node.statements.find(ts.isReturnStatement)];
  if (ts.isCatchClause(node)) return [node.block];
  if (ts.isBinaryExpression(node) && /^(&&|\|\||\?\?)$/.test(node.operatorToken.getText())) {
    return [node.right];
  }
  return ts.isFunctionLike(node) ? [node.body] : [];
}

/**
 * Bundles the readers, with a counter in `globalThis.hits` for each branch of the product. V8's own
 * coverage takes longer to collect than an input takes to run.
 */
export async function instrument(outfile: string) {
  let branches = 0;
  const words = new Set<string>();

  function counted(path: string) {
    const text = readFileSync(path, "utf8");
    const insertions: [at: number, text: string][] = [];
    const visit = (node: ts.Node, isBranch: boolean) => {
      if (ts.isStringLiteral(node) && node.text.length < 40) {
        for (const word of node.text.match(/[!-~]+/g) ?? []) words.add(word);
      }
      const hit = isBranch && `hits[${branches++}]++`;
      const [open, close] = ts.isExpression(node) ? [`(${hit},`, ")"] : [`{${hit};`, "}"];
      if (hit) insertions.push([node.getStart(), open]);
      const own = branchesOf(node);
      ts.forEachChild(node, (child) => visit(child, own.includes(child)));
      if (hit) insertions.push([node.end, close]);
    };
    visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true), false);
    const pieces = insertions.map(
      ([at, added], index) => added + text.slice(at, insertions[index + 1]?.[0]),
    );
    return text.slice(0, insertions[0]?.[0]) + pieces.join("");
  }

  await build({
    entryPoints: [fileURLToPath(new URL("readers.ts", import.meta.url))],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    plugins: [
      {
        name: "counters",
        setup: ({ onLoad }) =>
          onLoad({ filter: /[\\/](src|rules)[\\/].*\.ts$/ }, ({ path }) => ({
            contents: counted(path),
            loader: "ts",
          })),
      },
    ],
  });
  return { branches, words: [...words] };
}
