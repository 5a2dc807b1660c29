// Makes docs/interface.svg from the real interface on the samples. Needs tmux and `npm run build`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { terminalSvg } from "./terminal-svg.js";
import { openTerminal } from "./tmux.js";

const COLUMNS = 118;
const root = fileURLToPath(new URL("..", import.meta.url));
const terminal = openTerminal({ cwd: root, columns: COLUMNS, rows: 26 });

/** The screen, once its last row is drawn and nothing is at work. */
async function shot(pattern) {
  await terminal.see(pattern);
  await terminal.see(/╯\n\n tab view/);
  return terminal.capture("-e", "-N").split("\n");
}

try {
  terminal.run("COLORTERM=truecolor node dist/cli.js report samples/v9 samples/v10");
  const overview = await shot(/plain diff/);
  terminal.press("2");
  const changes = await shot(/bytes? (inserted|deleted|changed)/);
  const both = [...overview.slice(0, -3), "\x1b[0m", ...changes].join("\n");
  writeFileSync(join(root, "docs/interface.svg"), terminalSvg(both, COLUMNS));
} finally {
  terminal.close();
}
