import { DiffminError } from "../../source/diagnostic.ts";
import type { SourceFile } from "../../source/source-file.ts";
import { PROTECTIONS, type Subject } from "./files.ts";
import { renameInFile } from "./languages.ts";
import { renameLocal } from "./locals.ts";
import { occurrencesIn } from "./mentions.ts";

const C_KEYWORD = new RegExp(
  "^(?:auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|" +
    "inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|" +
    "union|unsigned|void|volatile|while)$",
);

/** The file with its new names. No assembler sees inactive lines or C, so clashes there are found here. */
export function rewritten({ file, kind, languageOf, names, locals }: Subject): SourceFile {
  if (locals.length > 0) return kind === "assembly" ? renameLocal(file, locals) : file;
  const language = languageOf(file.text);
  const fresh = [...names.values()].filter((name) => !names.has(name));
  const rival =
    fresh.length === 0
      ? undefined
      : occurrencesIn(file, fresh, language).find((each) => each.kind === "code");
  if (rival) {
    throw new DiffminError({
      message: `${rival.name} is in use already`,
      location: file.locate(rival.at),
      hint: "Choose another name, or rename that one first.",
    });
  }
  const unfit = [...names].filter(([, to]) => C_KEYWORD.test(to) || !/^[A-Za-z_]\w*$/.test(to));
  const use =
    kind === "C" && unfit.length > 0
      ? occurrencesIn(file, new Map(unfit).keys(), language).find((each) => each.kind === "code")
      : undefined;
  if (use) {
    throw new DiffminError({
      message: `"${names.get(use.name)}" cannot be a name in C`,
      location: file.locate(use.at),
    });
  }
  return file.withText(renameInFile(file.text, names, language));
}

/** A name is renamed everywhere or nowhere, so code that cannot follow stops the rename. */
export function refuseIfUsed({ file, languageOf, names, protection }: Subject): void {
  const use = occurrencesIn(file, names.keys(), languageOf(file.text)).find(
    ({ kind }) => kind === "code",
  );
  if (!use || !protection) return;
  throw new DiffminError({
    message: `${use.name} is used in a file that ${protection}, so nothing was renamed`,
    location: file.locate(use.at),
    hint: PROTECTIONS[protection],
  });
}
