import { blockNames, misnamed, pascalCase, RENAME_NOTE } from "./support/naming.ts";
import { styleRule } from "./support/style-rule.ts";

export default styleRule({
  name: "scope-name",
  summary: "Name scopes in PascalCase",
  description: `A scope is named after its module, as in \`Sound::play\`. ${RENAME_NOTE}`,
  messages: { misnamed: "The scope {name} should be in PascalCase." },
  bad: [".scope sound_driver", "    VOICES = 4", ".endscope"],
  good: [".scope SoundDriver", "    VOICES = 4", ".endscope"],
  check: (outline) => misnamed(outline.project, blockNames(outline, "scope"), pascalCase),
});
