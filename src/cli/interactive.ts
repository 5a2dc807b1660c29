import { runInteractive as run } from "../ui/run.tsx";

type Session = Omit<Parameters<typeof run>[0], "workerUrl">;

/** A bundle of its own, beside the worker's: only a terminal pays for loading Ink. */
export function runInteractive(session: Session): ReturnType<typeof run> {
  return run({ ...session, workerUrl: new URL("./worker.mjs", import.meta.url) });
}
