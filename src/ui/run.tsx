import { Worker } from "node:worker_threads";
import { render } from "ink";
import { paintBlocks } from "../report/formats/styled.ts";
import { count } from "../report/formats/wording.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import { AnalysisClient } from "./analysis/channel.ts";
import type { Watched } from "./analysis/protocol.ts";
import type { WorkspaceRequest } from "./analysis/workspace.ts";
import { farewell } from "./farewell.ts";
import { AppState, type Ending, type Host } from "./state/app.ts";
import { openInEditor } from "./terminal/editor.ts";
import { Screen } from "./terminal/screen.ts";
import { Watcher } from "./terminal/watcher.ts";
import { App } from "./views/App.tsx";
import { themeFor } from "./views/theme.ts";

export interface InteractiveOptions extends WorkspaceRequest {
  readonly watch: boolean;
  readonly color: boolean;
  /** The bundle of worker.ts. */
  readonly workerUrl: URL;
  /** A diagnostic as plain text. */
  readonly describe: (diagnostic: Diagnostic) => string;
}

export interface InteractiveResult {
  /** Undefined where the user left before there was one. */
  readonly score: number | undefined;
  readonly interrupted: boolean;
}

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Takes over the terminal until the user quits. Throws where the trees are left in error. */
export async function runInteractive(settings: InteractiveOptions): Promise<InteractiveResult> {
  const { operands, options, watch, color, workerUrl, describe } = settings;
  const { stdin, stdout } = process;
  const worker = new Worker(workerUrl, { workerData: { operands, options } });
  const screen = new Screen(stdin, stdout);
  const watcher = new Watcher(() => app.filesChanged());

  let end: (ending: Ending) => void = () => {};
  const ended = new Promise<Ending>((resolve) => (end = resolve));
  const watchFolders = (watched: Watched): void => {
    const failed = watcher.watch(watched);
    if (failed.length > 0)
      app.message = `Cannot watch ${count(failed.length, "folder")}; r refreshes.`;
  };
  const host: Host = {
    edit: (place) => screen.lend(() => openInEditor(place, process.env)),
    suspend: () => process.platform !== "win32" && screen.lend(() => process.kill(0, "SIGTSTP")),
    watch: watch ? watchFolders : undefined,
    describe,
    end,
  };
  const app = new AppState(new AnalysisClient(worker), host, operands);

  const resize = (): void => {
    screen.forget();
    screen.emit("resize");
    app.size = { columns: screen.columns, rows: screen.rows };
    app.changed();
  };
  const interrupt = (): void => app.end({ interrupted: true });
  const restore = (): void => screen.leave();
  worker.on("error", (error) => end({ error }));
  stdout.on("resize", resize);
  process.on("exit", restore);
  for (const signal of ENDING_SIGNALS) process.on(signal, interrupt);

  screen.enter();
  resize();
  app.load();
  const theme = color ? themeFor(stdout.getColorDepth()) : "none";
  // In its debug mode Ink writes each frame whole, which is what the Screen wants.
  const ink = render(<App app={app} theme={theme} />, {
    stdout: screen as unknown as NodeJS.WriteStream,
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
  });
  ink.waitUntilExit().catch((error: unknown) => end({ error }));

  const ending = await ended;
  restore();
  ink.unmount();
  watcher.close();
  stdout.off("resize", resize);
  process.off("exit", restore);
  for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
  await worker.terminate();

  stdout.write(paintBlocks(farewell(app, screen.columns), color));
  if ("error" in ending) throw ending.error;
  if (app.error && !ending.interrupted) throw app.error;
  return { score: app.summary?.score.total, interrupted: ending.interrupted };
}
