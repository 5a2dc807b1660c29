import type { LintReport } from "../model.ts";
import { characterColumns } from "./columns.ts";
import { pathsFrom } from "./paths.ts";
import { printable } from "./printable.ts";

/** Workflow commands, which GitHub Actions shows as annotations. */
export function lintGithub({ findings, trees }: LintReport, cwd: string): string {
  const pathOf = pathsFrom(cwd, trees);
  const columnOf = characterColumns(trees);
  const commands = findings.map((finding) => {
    const { severity, line, rule, message } = finding;
    const place = `file=${property(pathOf(finding))},line=${line},col=${columnOf(finding)}`;
    return `::${severity} ${place},title=${property(rule)}::${data(message)}\n`;
  });
  return commands.join("");
}

function data(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function property(text: string): string {
  return data(text).replace(/[:,]/g, encodeURIComponent);
}
