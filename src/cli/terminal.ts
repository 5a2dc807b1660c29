import { fstatSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import { errorCode } from "../source/system-error.ts";

export type InterfaceLoader = () => Promise<typeof import("./interactive.ts")>;

/** Everything that a command may touch of its process. */
export interface Terminal {
  readonly cwd: string;
  /** Results. */
  out(content: string | Uint8Array): void;
  /** Progress and diagnostics. */
  err(text: string): void;
  /** Notes a write to the project, which a later failure has to mention. */
  readonly onWritten?: (what: string) => void;
  readonly color: boolean;
  readonly errorColor: boolean;
  /** In columns. */
  readonly width: number;
  /** Whether the results go to a screen rather than a pipe or a file. */
  readonly isScreen: boolean;
  /** Undefined unless a person is there to press keys. */
  readonly loadInterface?: InterfaceLoader;
  /** How this very diffmin can be started again. */
  readonly launcher?: readonly [node: string, script: string];
}

const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** Writes it all before it returns, so that nothing is lost when the process ends. */
function writeFully(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const code = errorCode(error);
      // The reader has had enough, as `head` does.
      if (code === "EPIPE" || code === "ECONNRESET") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Asks the cheap question first: the tty module takes long to load. */
function isTty(descriptor: number): boolean {
  return fstatSync(descriptor).isCharacterDevice() && isatty(descriptor);
}

export function wantsColor(env: NodeJS.ProcessEnv, isTerminal: boolean): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return !["0", "false"].includes(env.FORCE_COLOR);
  return isTerminal && env.TERM !== "dumb";
}

export function processTerminal(loadInterface: InterfaceLoader): Terminal {
  const { env } = process;
  const isTerminal = isTty(STDOUT);
  const isCi = env.CI !== undefined && !["", "0", "false"].includes(env.CI);
  const isAttended = isTerminal && isTty(STDIN) && !isCi && env.TERM !== "dumb";
  return {
    cwd: process.cwd(),
    // Only the stream knows how to show Unicode on a Windows console.
    out: (content) =>
      isTerminal ? void process.stdout.write(content) : writeFully(STDOUT, content),
    err: (text) => (isTty(STDERR) ? void process.stderr.write(text) : writeFully(STDERR, text)),
    color: wantsColor(env, isTerminal),
    errorColor: wantsColor(env, isTty(STDERR)),
    width: (isTerminal && process.stdout.getWindowSize()[0]) || 100,
    isScreen: isTerminal,
    launcher: [process.execPath, process.argv[1]],
    loadInterface: isAttended ? loadInterface : undefined,
  };
}
