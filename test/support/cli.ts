import { runCli } from "../../src/cli/run.ts";

/** Runs a command line in this process, as in a pipe. */
export async function run(args: string[], { cwd = process.cwd(), color = false } = {}) {
  const out: Uint8Array[] = [];
  let stderr = "";
  const status = await runCli(args, {
    cwd,
    out: (content) => void out.push(Buffer.from(content)),
    err: (text) => void (stderr += text),
    color,
    errorColor: color,
    width: 100,
    isScreen: false,
  });
  const bytes = Buffer.concat(out);
  return { status, stdout: bytes.toString(), stderr, bytes };
}
