import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The files that the bundles are made from, in a fixed order. */
export function sourceFiles() {
  const below = (folder) =>
    readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? below(join(folder, entry.name)) : [join(root, folder, entry.name)],
    );
  const manifests = ["package.json", "package-lock.json"]
    .map((name) => join(root, name))
    .filter(existsSync);
  return [...["src", "rules", "scripts"].flatMap(below), ...manifests].sort();
}
