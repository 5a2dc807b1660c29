import { Box, useInput } from "ink";
import { type ReactElement, useCallback, useEffect, useSyncExternalStore } from "react";
import type { AppState } from "../state/app.ts";
import { press } from "../state/keys.ts";
import { footer, header, statusLine } from "./bars.ts";
import { Changes } from "./Changes.tsx";
import { Findings } from "./Findings.tsx";
import type { Size } from "./layout.ts";
import { pageOf, SPINNER_MILLISECONDS } from "./pages.ts";
import { Lines, Page, ThemeContext } from "./Panel.tsx";
import type { Theme } from "./theme.ts";

/** The header, the status line and the footer. */
const BAR_ROWS = 3;
/** Two frames, each around one row. In a smaller window the bottom is cut off. */
const LEAST_BODY_ROWS = 6;

export function App({ app, theme }: { app: AppState; theme: Theme }): ReactElement {
  useSyncExternalStore(app.subscribe, app.getVersion);
  useInput(useCallback((input, key) => press(app, input, key), [app]));

  const isWorking = app.task !== undefined;
  useEffect(() => {
    if (!isWorking) return undefined;
    const timer = setInterval(() => app.changed(), SPINNER_MILLISECONDS);
    return () => clearInterval(timer);
  }, [app, isWorking]);

  const { columns, rows } = app.size;
  return (
    <ThemeContext.Provider value={theme}>
      <Box flexDirection="column" width={columns} flexShrink={0}>
        <Lines lines={[header(app, columns)]} size={{ columns, rows: 1 }} />
        <Body app={app} size={{ columns, rows: Math.max(LEAST_BODY_ROWS, rows - BAR_ROWS) }} />
        <Lines
          lines={[statusLine(app, columns), footer(app, columns)]}
          size={{ columns, rows: 2 }}
        />
      </Box>
    </ThemeContext.Provider>
  );
}

function Body({ app, size }: { app: AppState; size: Size }): ReactElement {
  const { mode, summary } = app;
  if (summary && mode === "changes")
    return <Changes state={app.changes} summary={summary} size={size} />;
  if (summary && mode === "findings")
    return <Findings state={app.findings} summary={summary} size={size} />;
  return <Page {...pageOf(app)} scroll={app.page} size={size} />;
}
