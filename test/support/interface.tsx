import { MessageChannel } from "node:worker_threads";
import { render } from "ink-testing-library";
import type { Progress, Report } from "../../src/report/model.ts";
import { AnalysisClient, serve } from "../../src/ui/analysis/channel.ts";
import type { Workspace } from "../../src/ui/analysis/session.ts";
import {
  AppState,
  DRAW_DELAY_MILLISECONDS,
  type Ending,
  type Host,
} from "../../src/ui/state/app.ts";
import type { Place } from "../../src/ui/state/context.ts";
import { App } from "../../src/ui/views/App.tsx";
import type { Theme } from "../../src/ui/views/theme.ts";

export const KEYS = {
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  pageDown: "\x1b[6~",
  backtab: "\x1b[Z",
  escape: "\x1b",
  enter: "\r",
  backspace: "\x7f",
  interrupt: "\x03",
};

const opened: (() => void)[] = [];

afterEach(() => {
  for (const close of opened.splice(0)) close();
});

/** A workspace that gives whatever `compare` returns, and records what is proven and written. */
export function fakeWorkspace(compare: (onProgress: (progress: Progress) => void) => Report) {
  const proven: number[][] = [];
  const written: number[][] = [];
  const workspace: Workspace = {
    compare: (onProgress) => ({
      report: compare(onProgress),
      watched: [],
      fix(findingIds) {
        const ids = [...findingIds];
        proven.push(ids);
        const applied = { "symbolic-long": ids.length };
        return {
          changes: [],
          summary: { written: true, applied, files: ["v9/ui/menu.s"], dropped: [] },
          write: () => void written.push(ids),
        };
      },
    }),
    watched: () => ({ folders: ["/project"], files: [] }),
    takeNotices: () => [],
  };
  return { ...workspace, proven, written };
}

export async function until(condition: () => unknown, describe = () => "") {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 6000) throw new Error(`gave up waiting for ${String(condition)}\n${describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

/** The real interface on a workspace that is served in this thread. */
export async function openInterface(
  workspace: Workspace,
  { columns = 100, rows = 30, theme = "none" as Theme, host = {} as Partial<Host> } = {},
) {
  const { port1, port2 } = new MessageChannel();
  serve(port2, workspace);
  const client = new AnalysisClient(port1);
  const endings: Ending[] = [];
  const edited: Place[] = [];
  const app = new AppState(
    client,
    {
      edit: (place) => void edited.push(place),
      suspend: () => {},
      describe: ({ message }) => message,
      end: (ending) => endings.push(ending),
      ...host,
    },
    ["v9", "v10"],
  );
  app.size = { columns, rows };
  const { stdin, lastFrame, frames, unmount } = render(<App app={app} theme={theme} />);
  opened.push(() => {
    unmount();
    port1.close();
  });

  const screen = () => lastFrame() ?? "";
  /** Requests are answered in order, so a round trip that changes nothing means all is drawn. */
  async function settle() {
    for (let version; version !== app.getVersion() || app.task;) {
      version = app.getVersion();
      await client.ask("takeNotices");
      await new Promise((resolve) => setTimeout(resolve, DRAW_DELAY_MILLISECONDS + 1));
    }
    return screen();
  }
  async function press(...keys: string[]) {
    for (const key of keys) {
      const version = app.getVersion();
      stdin.write(key);
      await until(() => app.getVersion() !== version);
      await settle();
    }
    return screen();
  }
  async function see(text: string) {
    await until(() => screen().includes(text), screen);
    return settle();
  }

  app.load();
  await settle();
  return { app, screen, frames, stdin, press, see, settle, endings, edited };
}
