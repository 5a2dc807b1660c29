import { relative } from "node:path";
import { NONE } from "../../build/program.ts";
import type { Sources } from "../../source/sources.ts";
import type { Edit, Fix } from "../edit.ts";
import type { Permissions } from "../permissions.ts";
import { ASSEMBLY_EXTENSIONS, listFiles } from "../source-listing.ts";
import type { View } from "../view.ts";
import type { LabelPlan } from "./label-plan.ts";

/** The files in which a label's name matters to some other tool. */
const FOREIGN_EXTENSIONS = [
  ...ASSEMBLY_EXTENSIONS,
  ".c",
  ".h",
  ".cpp",
  ".ld",
  ".lds",
  ".cfg",
  ".mk",
  ".py",
];
const WORD = /[A-Za-z_]\w*/g;

/** Turns a label's new name into a fix, minding the uses that a rename cannot reach. */
export class Renames {
  private readonly uses = new Map<View, Map<string, string>>();

  constructor(
    private readonly sources: Sources,
    private readonly permissions: Permissions,
    private readonly plan: LabelPlan,
  ) {}

  /** A file that uses the name and that a rename would not reach, relative to the tree. */
  foreignUse(view: View, name: string): string | undefined {
    let uses = this.uses.get(view);
    if (!uses) this.uses.set(view, (uses = this.readForeignUses(view)));
    return uses.get(name);
  }

  /** The fix that renames a label, along with any that stand in the way of its new name. */
  fix(view: View, symbol: number, to: () => string, safe: boolean): Fix | string {
    const { name, local } = view.program.symbols[symbol];
    if (local) return "the name may mean other things in other scopes";
    const edits = (): Edit[] => {
      const renamed = new Map<string, string>([[name, to()]]);
      for (const wanted of renamed.values()) {
        const holder = view.framing.labels.named(wanted);
        if (holder === NONE || renamed.has(wanted)) continue;
        const renaming = this.plan.renamingsOf(view).get(holder);
        if (!renaming) return [];
        renamed.set(wanted, renaming.to());
      }
      return [...renamed]
        .filter(([from, wanted]) => from !== wanted)
        .map(([from, wanted]) => ({ kind: "rename", tree: view.tree, from, to: wanted }));
    };
    return { safe: safe && this.foreignUse(view, name) === undefined, edits };
  }

  private readForeignUses({ tree }: View): Map<string, string> {
    const { root, linkerScript } = tree.spec;
    const reached = new Set(
      tree.files.filter((file) => !this.permissions.whyNotEditable(file)).map(({ path }) => path),
    );
    const paths = [
      ...tree.files.map(({ path }) => path),
      ...listFiles(this.sources, root, FOREIGN_EXTENSIONS),
      ...(linkerScript ? [linkerScript] : []),
    ];
    const uses = new Map<string, string>();
    for (const path of new Set(paths.map((each) => this.sources.canonical(each)))) {
      if (reached.has(path)) continue;
      for (const [word] of this.sources.text(path)?.text.matchAll(WORD) ?? [])
        uses.set(word, relative(root, path));
    }
    return uses;
  }
}
