import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// A stage may import only from the stages before it.
const stages = [
  "src/source",
  "src/model",
  "src/cpu",
  "src/dump",
  "src/dialect",
  "src/recipe",
  "src/compare",
  "src/textdiff",
  "src/engine",
  "rules",
  "src/port",
  "src/report",
  "src/project",
  "src/commands",
  "src/ui",
  "src/cli",
];

const layering = stages.slice(0, -1).map((stage, index) => {
  const later = stages.slice(index + 1).map((folder) => folder.replace("src/", ""));
  const pattern =
    stage === "rules"
      ? { regex: "/src/(?!rule-api\\.ts$)", message: "A rule may import only src/rule-api.ts." }
      : {
          regex: `^(\\.\\./)+(src/)?(${later.join("|")})/`,
          message: `${stage} may import only from earlier stages.`,
        };
  return {
    files: [`${stage}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] },
  };
});

export default typescript.config(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["src/**/*.{ts,tsx}", "rules/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Enum values live in typed arrays, which read back as plain numbers.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
  { files: ["test/**"], languageOptions: { globals: globals.jest } },
  layering,
);
