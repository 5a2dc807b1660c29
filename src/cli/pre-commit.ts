/** How `lint --staged` came to be run, by the variables that git and the pre-commit framework set. */
export interface Occasion {
  /** Git is about to commit. */
  readonly isCommit: boolean;
  /** The framework is being run by hand or in CI, as with `--all-files`. */
  readonly isSweep: boolean;
  /** Its `--from-ref`, which it also sets before a push. */
  readonly since: string | undefined;
}

export function occasionOf(env: NodeJS.ProcessEnv): Occasion {
  const isCommit = env.GIT_INDEX_FILE !== undefined;
  const isSweep = !isCommit && env.PRE_COMMIT === "1";
  // After a checkout, the two revisions are no range of the user's commits.
  const hasRange = isSweep && env.PRE_COMMIT_CHECKOUT_TYPE === undefined;
  return { isCommit, isSweep, since: hasRange ? env.PRE_COMMIT_FROM_REF : undefined };
}
