import * as z from "zod";
import type { SourceFile } from "../source/source-file.ts";
import type { Sources } from "../source/sources.ts";
import type { Analysis } from "./analysis.ts";
import type { Annotations } from "./annotations.ts";
import type { Fix } from "./edit.ts";
import type { Addresses } from "./services/addresses.ts";
import type { Carving } from "./services/carving.ts";
import type { Names } from "./services/names.ts";
import type { OwnBuild } from "./services/own-build.ts";
import type { Sharing } from "./services/sharing.ts";
import type { BuiltTree, Tree } from "./tree.ts";

export type Severity = "error" | "warning";

export type CriterionId =
  | "no-code-blobs"
  | "no-data-blobs"
  | "symbolic-pointers"
  | "symbolic-branches"
  | "shared-files-identical"
  | "diff-tells-the-story"
  | "minimal-diff"
  | "version-constants"
  | "no-post-build-hacks"
  | "consistent-formatting";

export interface Problem<MessageId extends string = string> {
  readonly tree: Tree;
  readonly file: SourceFile;
  /** Offset in the file's text. */
  readonly at: number;
  readonly message: MessageId;
  /** The values of the message's `{placeholders}`. Called only when the message is shown. */
  readonly values?: () => Readonly<Record<string, string | number>>;
  readonly evidence?: () => string | undefined;
  /**
   * The fix, or why there is none, as a clause: "the target lies inside a macro call". It is read at
   * most once, so a costly one can be a getter.
   */
  readonly fix: Fix | string;
  /** For `checkLast`: the fixes that land first often leave nothing of it. */
  readonly mayBeMended?: boolean;
  /** How many of the things that the rule counts this spoils; 1 if not given. */
  readonly weight?: number;
}

export interface RuleContext<MessageId extends string = string> {
  readonly sources: Sources;
  readonly trees: readonly Tree[];
  /** The trees that could be built. */
  readonly built: readonly BuiltTree[];
  readonly lead: Tree;
  readonly ownBuild: OwnBuild;
  /** The versions, their pairs and the evidence. This and the next four are for rules that need "alignment". */
  readonly analysis: Analysis;
  readonly addresses: Addresses;
  readonly names: Names;
  readonly carving: Carving;
  readonly sharing: Sharing;
  readonly annotations: Annotations;
  /** The ids of the rules that are on. Only a rule about the comments that silence them may mind. */
  readonly activeRules: readonly string[];
  /** Whether a comment silences this rule at an offset of a file. */
  isSilenced(site: Pick<Problem, "tree" | "file" | "at">): boolean;
  /** Whether a fix may write to the file; if not, why. */
  whyNotEditable(file: SourceFile): string | undefined;
  report(problem: Problem<MessageId>): void;
  /** Adds to the number of things examined, good or bad, for the rule's scorecard criterion. */
  count(things: number): void;
  /** Says what was left unchecked, in one sentence. */
  note(text: string): void;
}

/** The files of a small project. Each top folder is a tree, and the last is the lead. */
export type ExampleFiles = Readonly<Record<string, string | Uint8Array>>;

export interface Rule<Options = unknown, MessageId extends string = string> {
  readonly id: string;
  /** One line. */
  readonly summary: string;
  /** A paragraph or two: what it finds, why that matters, and what its fix does. */
  readonly description: string;
  /** A rule is skipped, and named as skipped, where no tree offers what it needs. */
  readonly needs: "text" | "build" | "alignment";
  /** The default. "error" holds for findings with a safe fix; the others are warnings. */
  readonly severity: Severity | "off";
  readonly criterion?: CriterionId;
  /** It judges how bytes are written, which is moot where only some versions compile them from C. */
  readonly sparesCompiled?: boolean;
  /** Must accept `{}`, and give every option its default. */
  readonly options: z.ZodType<Options>;
  readonly messages: Readonly<Record<MessageId, string>>;
  /**
   * Tested: `bad` has a finding, and with the files of `good` laid over it there is none. Where
   * the rule has a fix, `good` is what the fix writes. The entry file of each tree is main.s.
   */
  readonly example: {
    readonly cpu: string;
    readonly bad: ExampleFiles;
    readonly good: ExampleFiles;
  };
  /** Reports the problems whose fixes land at once. */
  check?(context: RuleContext<MessageId>, options: Options): void;
  /** Reports those whose fixes wait until no other is left, because they copy or polish its results. */
  checkLast?(context: RuleContext<MessageId>, options: Options): void;
}

export const NO_OPTIONS = z.strictObject({});

export function defineRule<Options, MessageId extends string>(
  rule: Rule<Options, MessageId>,
): Rule<Options, MessageId> {
  return rule;
}

/** A rule that is switched on. */
export interface ActiveRule {
  readonly rule: Rule;
  /** Set by the user for every finding of the rule; undefined for the rule's default. */
  readonly severity: Severity | undefined;
  readonly options: unknown;
  /** The user has named it, and so wants its fixes even where they only restyle. */
  readonly isAskedFor?: boolean;
}
