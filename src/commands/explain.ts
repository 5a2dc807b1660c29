import { allRules } from "../../rules/index.ts";
import type { ExampleFiles, Rule } from "../engine/rule.ts";
import { type JsonSchema, optionsSchema } from "../project/json-schema.ts";
import { matchRules } from "../project/rule-settings.ts";
import { toDisplay } from "../source/display.ts";

export interface RuleOption {
  readonly name: string;
  /** As in `boolean` or `"tab" | "space"`. */
  readonly type: string;
  /** As JSON; undefined where the option has none. */
  readonly default: string | undefined;
  readonly description: string;
}

export interface RuleExplanation {
  readonly id: string;
  readonly summary: string;
  readonly description: string;
  readonly needs: "text" | "build" | "alignment";
  /** The default. "error" holds for findings with a safe fix; the others are warnings. */
  readonly severity: "error" | "warning" | "off";
  readonly options: readonly RuleOption[];
  /** Text files by path. `good` holds those that differ from `bad`. */
  readonly example: {
    readonly bad: Readonly<Record<string, string>>;
    readonly good: Readonly<Record<string, string>>;
  };
}

function typeName(schema: JsonSchema): string {
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.anyOf) return schema.anyOf.map(typeName).join(" | ");
  if (schema.type !== "array" || !schema.items) return String(schema.type ?? "any");
  return `list of ${typeName(schema.items as JsonSchema)}`;
}

function optionsOf(rule: Rule): RuleOption[] {
  const properties = (optionsSchema(rule).properties ?? {}) as Record<string, JsonSchema>;
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    type: typeName(schema),
    default: schema.default === undefined ? undefined : JSON.stringify(schema.default),
    description: schema.description ?? "",
  }));
}

function asText(files: ExampleFiles): Record<string, string> {
  const text = (content: string | Uint8Array): string =>
    typeof content === "string" ? toDisplay(content) : `(${content.length} bytes of binary data)`;
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [path, text(content)]));
}

/** Describes the rules that an id or a pattern stands for, or without one, every rule. */
export function explain(pattern?: string): RuleExplanation[] {
  return (pattern === undefined ? allRules : matchRules(pattern)).map((rule) => {
    const { id, summary, description, needs, severity } = rule;
    const example = { bad: asText(rule.example.bad), good: asText(rule.example.good) };
    return { id, summary, description, needs, severity, options: optionsOf(rule), example };
  });
}
