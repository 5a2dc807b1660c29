// Does what the interface asks of its analysis when a file is saved, and tells how long that took.
import { writeSync } from "node:fs";
import { Session } from "../src/ui/analysis/session.ts";
import { diskWorkspace } from "../src/ui/analysis/workspace.ts";
import { Edits } from "./edits.ts";

const [old, next] = process.argv.slice(2);
const workspace = diskWorkspace({ operands: [old, next], options: { cache: true } });
const session = new Session(workspace, () => {});
const edits = new Edits(process.cwd());

function refresh(): void {
  session.load(new Uint8Array());
  session.entries("", false);
  session.groups("");
  session.watched();
}

refresh();
edits.apply("comment", process.pid);
const start = performance.now();
refresh();
writeSync(3, String((performance.now() - start) / 1000));
edits.undo();
