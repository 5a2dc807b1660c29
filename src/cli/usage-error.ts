import { suggest } from "../project/suggest.ts";
import { DiffminError } from "../source/diagnostic.ts";
import { commands } from "./commands/index.ts";

const nameOf = (signature: string): string => signature.split(" ")[0];
const flag = (name: string): string => (name.length === 1 ? `-${name}` : `--${name}`);

/** Words a complaint of yargs as our other errors are worded, and guesses what was meant. */
export function usageError(
  complaint: string,
  args: readonly string[],
  optionNames: readonly string[],
): DiffminError {
  const signatures = commands.map(({ command }) => command);
  const signature = args.flatMap((arg) => signatures.filter((each) => nameOf(each) === arg)).at(0);
  const help = `See \`diffmin ${signature ? `${nameOf(signature)} ` : ""}--help\`.`;
  const error = (message: string, hint = help): DiffminError => new DiffminError({ message, hint });
  const operands = [...(signature ?? "").matchAll(/<(\w+)/g)].map((match) => match[1]);

  const unknown = /^Unknown (?:argument|command)s?: ([^,]*)/.exec(complaint)?.[1];
  if (unknown !== undefined && !args.includes(unknown)) {
    const flags = optionNames.filter((name) => name.length > 1).map(flag);
    return error(`there is no option ${flag(unknown)}`, suggest(flag(unknown), flags, help));
  }
  if (unknown !== undefined) {
    return signature
      ? error(`one argument too many: "${unknown}"`)
      : error(
          `there is no command "${unknown}"`,
          suggest(unknown, [...signatures.map(nameOf), "completion"], help),
        );
  }

  const invalid = /Argument: ([\w-]+), Given: "?(.*?)"?, Choices: (.*)/.exec(complaint);
  if (invalid) {
    const [, name, given, choices] = invalid;
    const what = operands.includes(name) ? name.toUpperCase() : flag(name);
    return error(
      `${what} cannot be "${given}"`,
      suggest(given, choices.replaceAll('"', "").split(", ")),
    );
  }
  if (signature && complaint.startsWith("Not enough non-option arguments")) {
    return error(
      `${nameOf(signature)} needs ${operands.map((name) => name.toUpperCase()).join(" and ")}`,
    );
  }
  const valueless = /^Not enough arguments following: (.*)/.exec(complaint)?.[1];
  if (valueless !== undefined) return error(`${flag(valueless)} needs a value`);
  const missing = /^Missing required arguments?: ([^,\n]*)/.exec(complaint)?.[1];
  return error(missing === undefined ? complaint : `${flag(missing)} is needed`);
}
