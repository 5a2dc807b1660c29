import { join } from "node:path";

const usualHomes = ["/usr/share/cc65", "/usr/local/share/cc65", "/opt/homebrew/share/cc65"];
const folderVariables = { asminc: "CA65_INC", cfg: "LD65_CFG" };

/** Where an installed cc65 may keep its include files or its configs. None of them need exist. */
export function installedFolders(kind: "asminc" | "cfg"): string[] {
  const { CC65_HOME: home, [folderVariables[kind]]: folder } = process.env;
  const homes = home ? [home, ...usualHomes] : usualHomes;
  return [...(folder ? [folder] : []), ...homes.map((each) => join(each, kind))];
}

/** Where an installed cc65 may keep its config of this name. */
export function stockConfigs(name: string): string[] {
  return installedFolders("cfg").map((folder) => join(folder, name));
}
