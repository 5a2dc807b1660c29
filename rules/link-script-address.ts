import {
  defineRule,
  lookup,
  NO_OPTIONS,
  NONE,
  replaceText,
  type RuleContext,
  type Tree,
} from "../src/rule-api.ts";
import { project } from "./examples.ts";

type Context = RuleContext<"label" | "sibling">;
type ScriptAddress = ReturnType<Context["ownBuild"]["scriptAddresses"]>[number];

export default defineRule({
  id: "link-script-address",
  summary: "Keep the addresses in the link scripts of C parts true",
  description:
    "A part that is compiled on its own gets the addresses of the assembly from a link script, in " +
    "lines such as `Voice_Start = 0xE0002A;`. Such a script goes stale when code moves or when it is " +
    "copied from another version, and the next build then gives other bytes. This rule checks each " +
    "address in the .ld files of a tree against the label or equate of that name. Where the tree " +
    "has none, it takes the address in the lead's script to the same place in this version.\n\n" +
    "The fix writes the right address. It is unsafe, since diffmin compiles no C and so cannot " +
    "prove it: a build may correct the compiled bytes afterwards, or the label may be misplaced.",
  needs: "alignment",
  severity: "error",
  options: NO_OPTIONS,
  messages: {
    label: "{name} is {actual} in the assembly, not {written}",
    sibling: "The place that {sibling} links as {name} is at {actual} here, not {written}",
  },
  example: {
    cpu: "tlcs900",
    bad: {
      ...project({ v1: ["Start:", "nop", "Menu_Open:", "ret"] }),
      "v1/menu/link.ld": "Menu_Open = 0xE00004;\n",
    },
    good: { "v1/menu/link.ld": "Menu_Open = 0xE00001;\n" },
  },
  check(context) {
    const { ownBuild } = context;
    for (const root of new Set(context.built.map(({ spec }) => spec.root))) {
      const addresses = ownBuild.scriptAddresses(root);
      if (addresses.length === 0) continue;
      // Versions of one folder have one script, which need only be true of one of them.
      const trees = context.built.filter(({ spec }) => spec.root === root);
      const tree = trees.find(({ spec }) => !spec.readOnly) ?? trees[0];
      const symbols = [tree, ...trees].map(({ program }) => ownBuild.linkableValues(program));
      const unlabelled: ScriptAddress[] = [];
      for (const address of addresses) {
        const values = symbols.flatMap((each) => each.get(address.name) ?? []);
        if (values.length === 0) unlabelled.push(address);
        else if (!values.includes(address.value)) report(context, tree, address, values[0]);
      }
      if (unlabelled.length > 0) checkAgainstLead(context, tree, unlabelled);
    }
  },
});

function checkAgainstLead(context: Context, tree: Tree, addresses: readonly ScriptAddress[]): void {
  const pair = context.analysis.pairs.find(({ other }) => other.tree === tree);
  const lead = pair?.lead.tree;
  if (!pair || !lead || lead.spec.root === tree.spec.root) return;
  const keyOf = ({ spec }: Tree, { file, name }: ScriptAddress): string =>
    `${lookup.pathInTree(spec.root, file.path)}\0${name}`;
  const labelled = context.ownBuild.linkableValues(lead.program);
  const leads = new Map(
    context.ownBuild
      .scriptAddresses(lead.spec.root)
      .map((each) => [keyOf(lead, each), labelled.get(each.name) ?? each.value]),
  );
  const toOwn = pair.comparison.new.addresses;
  for (const address of addresses) {
    const theirs = leads.get(keyOf(tree, address));
    if (theirs === undefined || toOwn.linkValues(theirs, NONE, address.value, NONE)) continue;
    const actual = toOwn.translate(theirs, NONE);
    if (actual !== NONE && actual !== address.value)
      report(context, tree, address, actual, lead.spec.name);
  }
}

function report(
  context: Context,
  tree: Tree,
  address: ScriptAddress,
  value: number,
  sibling?: string,
): void {
  const { file, name, start, end } = address;
  const actual = context.ownBuild.respelled(address, value);
  context.report({
    tree,
    file,
    at: start,
    message: sibling === undefined ? "label" : "sibling",
    values: () => ({ name, actual, written: file.text.slice(start, end), sibling: sibling ?? "" }),
    fix: {
      claim: { does: "guess", doubt: "diffmin compiles no C, and cannot prove it" },
      edits: () => [replaceText(file, start, end, actual)],
    },
  });
}
