// Writes the files that are made from the source. With --check it only says which are out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { configJsonSchema, SCHEMA_NAME } from "../src/project/json-schema.ts";
import { limitTables, withLimits } from "./limit-tables.ts";
import { ruleReference } from "./rule-reference.ts";

const pathOf = (name: string): string => fileURLToPath(new URL(`../${name}`, import.meta.url));

const generated: Record<string, string> = {
  [SCHEMA_NAME]: configJsonSchema(),
  "docs/rules.md": ruleReference(),
};
for (const [name, rows] of Object.entries(limitTables)) {
  generated[name] = withLimits(readFileSync(pathOf(name), "utf8"), rows);
}

for (const [name, text] of Object.entries(generated)) {
  const filepath = pathOf(name);
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  if (!process.argv.includes("--check")) {
    writeFileSync(filepath, formatted);
  } else if (!existsSync(filepath) || readFileSync(filepath, "utf8") !== formatted) {
    console.error(`${name} is out of date: run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}
