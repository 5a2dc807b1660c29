import { relative } from "node:path";
import { NONE } from "../../model/program.ts";
import type { Sources } from "../../source/sources.ts";
import type { Fix, RenameEdit } from "../edit.ts";
import { type Claim, RESTATES } from "../gate/claim.ts";
import type { Permissions } from "../permissions.ts";
import { ASSEMBLY_EXTENSIONS, listReadableFiles } from "../source-listing.ts";
import type { View } from "../view.ts";
import type { LabelPlan, Renaming } from "./label-plan.ts";
import { Quality, qualityOf } from "./names.ts";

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
const LOCAL_NAME = "the name may mean other things in other scopes";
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

  /** The fix that gives a label its planned name, and renames any label that stands in the way. */
  planned(view: View, symbol: number): Fix | string {
    const chain: Renaming[] = [];
    let doubt: string | undefined;
    for (let holder = symbol; holder !== NONE && (holder !== symbol || chain.length === 0);) {
      const label = view.program.symbols[holder];
      const renaming = this.plan.renamingsOf(view).get(holder);
      if (label.local) return LOCAL_NAME;
      if (!renaming || chain.includes(renaming))
        return `${label.name} means something else in ${view.name}`;
      // A name that someone chose is not moved on the word of the alignment alone.
      const isDoubtful =
        renaming.cause === "misplaced" && qualityOf(view, label) === Quality.Descriptive;
      const foreign = this.foreignUse(view, label.name);
      if (isDoubtful) doubt ??= `only the bytes say that ${label.name} is misplaced`;
      if (foreign !== undefined) doubt ??= `${label.name} is also used in ${foreign}`;
      chain.push(renaming);
      holder = renaming.isMinted?.() ? NONE : view.framing.labels.named(renaming.to());
      if (holder === symbol && chain.length === 1) return "no version has a better name for it";
    }
    const { model } = chain[0];
    const claim: Claim =
      doubt !== undefined
        ? { does: "guess", doubt }
        : model
          ? { does: "share a name", ...model }
          : RESTATES;
    const { tree, program } = view;
    const editOf = ({ symbol: each, to }: Renaming): RenameEdit => {
      return { kind: "rename", tree, from: program.symbols[each].name, to: to() };
    };
    return { claim, edits: () => chain.map(editOf) };
  }

  /** The unsafe fix that gives a label a name that is known to be free. */
  unplanned({ tree, program }: View, symbol: number, freeName: () => string): Fix | string {
    const { name, local } = program.symbols[symbol];
    return local
      ? LOCAL_NAME
      : {
          claim: { does: "guess", doubt: "the new name would shorten no diff" },
          edits: () => [{ kind: "rename", tree, from: name, to: freeName() }],
        };
  }

  private readForeignUses({ tree }: View): Map<string, string> {
    const { root, linkerScript } = tree.spec;
    const reached = new Set(
      tree.files.filter((file) => !this.permissions.whyNotEditable(file)).map(({ path }) => path),
    );
    const paths = [
      ...tree.files.map(({ path }) => path),
      ...listReadableFiles(this.sources, root, FOREIGN_EXTENSIONS),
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
