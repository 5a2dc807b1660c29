import type { Progress } from "../../report/model.ts";
import { type Diagnostic, DiffminError } from "../../source/diagnostic.ts";
import { Session, type Workspace } from "./session.ts";

type Method = keyof Session;

interface Request {
  readonly method: Method;
  readonly values: unknown[];
}

type Reply =
  | { readonly progress: Progress }
  | { readonly result: unknown }
  | { readonly diagnostics: readonly Diagnostic[] }
  | { readonly fault: unknown };

/** A worker, or one end of a message channel. */
interface Port<In, Out> {
  on(event: "message", listener: (message: In) => void): unknown;
  postMessage(message: Out): void;
}

/** Answers an AnalysisClient's requests, one at a time and in order. */
export function serve(port: Port<Request, Reply>, workspace: Workspace): void {
  const session = new Session(workspace, (progress) => port.postMessage({ progress }));
  port.on("message", ({ method, values }) => {
    try {
      port.postMessage({ result: (session[method] as (...all: unknown[]) => unknown)(...values) });
    } catch (error) {
      port.postMessage(
        error instanceof DiffminError ? { diagnostics: error.diagnostics } : { fault: error },
      );
    }
  });
}

/** Calls a Session on the far side of a port, where its synchronous work cannot hold up drawing. */
export class AnalysisClient {
  onProgress: (progress: Progress) => void = () => {};
  private readonly waiting: { resolve(result: unknown): void; reject(error: unknown): void }[] = [];

  constructor(private readonly port: Port<Reply, Request>) {
    port.on("message", (reply) => {
      if ("progress" in reply) return this.onProgress(reply.progress);
      const caller = this.waiting.shift();
      if ("result" in reply) caller?.resolve(reply.result);
      else if ("fault" in reply) caller?.reject(reply.fault);
      else caller?.reject(new DiffminError(reply.diagnostics[0], ...reply.diagnostics.slice(1)));
    });
  }

  ask<M extends Method>(
    method: M,
    ...values: Parameters<Session[M]>
  ): Promise<ReturnType<Session[M]>> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      this.port.postMessage({ method, values });
    });
  }
}
