import { type Passage, UNKNOWN } from "./command.ts";

const SETTING = /^\s*@?set\s+"?(\w+)=(.*?)"?\s*$/i;
const RENAMED: Readonly<Record<string, string>> = { copy: "cp", move: "mv", fc: "cmp", rem: "#" };

/**
 * A Windows batch file as shell text, line for line. Its jumps are not followed, so a variable that
 * is set twice is not known.
 */
export function batchAsShell(batch: Passage): Passage {
  const lines = batch.text.split(/\r?\n/);
  const names = lines.map((line) => SETTING.exec(line)?.[1].toUpperCase());
  const translate = (line: string, index: number): string => {
    const text = line
      .replace(/%~dp0/gi, "./")
      .replace(/\\/g, "/")
      .replace(/[$`']/g, "\\$&")
      .replace(/%(\w+)%/g, (_, name: string) => `\${${name.toUpperCase()}}`)
      .replace(/%%?~?\w+/g, UNKNOWN)
      .replace(/\^\s*$/, "\\");
    const name = names[index];
    if (name) {
      const isOnly = names.indexOf(name) === names.lastIndexOf(name);
      return `${name}="${isOnly ? SETTING.exec(text)?.[2].replaceAll('"', "") : UNKNOWN}"`;
    }
    const command = text.replace(/^\s*@?/, "").replace(/\s\/[a-z](?=\s)/gi, "");
    const conditional = /^if\b.*\bset\s+"?(\w+)=/i.exec(command);
    if (conditional) return `${conditional[1].toUpperCase()}=${UNKNOWN}`;
    if (/^(?:[:()]|(?:if|for|goto|exit|echo)\b)/i.test(command)) return "";
    return command.replace(/^(?:copy|move|fc|rem)\b/i, (word) => RENAMED[word.toLowerCase()]);
  };
  return { text: lines.map(translate).join("\n"), placeOf: () => batch.placeOf(0) };
}
