import fs from "node:fs";
import { join, relative } from "node:path";

export const OLD = {
  "v1/main.s": "old main 1",
  "v2/main.s": "old main 2",
  "v2/ui/menu.s": "old menu",
  "v2/kept.s": "kept",
  "dumps/v2.sym": "old symbols",
};

const WRITTEN = {
  "v1/main.s": "new main 1",
  "v2/main.s": "new main 2",
  "v2/data/tables/new.s": "new table",
  "v2/ui/menu.s": "new menu",
  "dumps/v2.sym": "new symbols",
};

export const NEW = { ...OLD, ...WRITTEN };

export const rootsIn = (folder: string) =>
  ["v1", "v2", "dumps/v2.sym"].map((name) => join(folder, name));

export const changesIn = (folder: string) =>
  Object.entries(WRITTEN).map(([name, text]) => ({
    path: join(folder, name),
    before: name in OLD ? Buffer.from(OLD[name]) : undefined,
    after: Buffer.from(text),
  }));

/** Every file's text, and every empty folder. */
export function contentsOf(root: string, folder = root): Record<string, string> {
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  if (entries.length === 0) return { [relative(root, folder)]: "(empty folder)" };
  const parts = entries.map((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory()
      ? contentsOf(root, path)
      : { [relative(root, path)]: fs.readFileSync(path, "utf8") };
  });
  return Object.assign({}, ...parts);
}

const CHANGING_CALLS = [
  "writeFileSync",
  "linkSync",
  "renameSync",
  "unlinkSync",
  "mkdirSync",
  "rmdirSync",
];

/** Calls `before` ahead of each call that changes the disk, until the returned function is called. */
export function intercept(before: (call: string, args: unknown[]) => void, more: string[] = []) {
  const originals = [...CHANGING_CALLS, "openSync", ...more].map(
    (name) => [name, fs[name]] as const,
  );
  for (const [name, original] of originals) {
    fs[name] = (...args: unknown[]) => {
      if (name !== "openSync" || args[1] === "wx") before(name, args);
      return original(...args);
    };
  }
  return () => originals.forEach(([name, original]) => (fs[name] = original));
}
