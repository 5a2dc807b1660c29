import * as z from "zod";
import { allRules } from "../../rules/index.ts";
import { cpuNames } from "../cpu/registry.ts";
import type { Rule } from "../engine/rule.ts";
import { configSchema, SEVERITY_NAMES, treeSchema } from "./config-schema.ts";

export const SCHEMA_NAME = "diffmin.schema.json";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

function toJsonSchema(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, { io: "input", target: "draft-7", unrepresentable: "any" });
}

/** What a user may write as the rule's options. */
export function optionsSchema(rule: Rule): JsonSchema {
  return toJsonSchema(rule.options);
}

/** The schema of diffmin.json for editors, which also knows the CPUs and each rule's options. */
export function configJsonSchema(): string {
  const severity = z.enum(SEVERITY_NAMES).meta({ id: "severity" });
  const setting = (options: z.ZodType): z.ZodType =>
    z.union([severity, z.tuple([severity, options])]);
  const rules = allRules.map(
    ({ id, summary, options }) => [id, setting(options).optional().describe(summary)] as const,
  );
  const { trees, rules: anyRules } = configSchema.shape;
  const cpu = z
    .enum([...new Set(cpuNames().flatMap((name) => [name, name.toUpperCase()]))])
    .optional()
    .describe(treeSchema.shape.cpu.description ?? "");
  const detailed = configSchema.extend({
    trees: z
      .record(z.string(), treeSchema.extend({ cpu }))
      .optional()
      .describe(trees.description ?? ""),
    rules: z
      .object(Object.fromEntries(rules))
      .catchall(setting(z.record(z.string(), z.unknown())))
      .optional()
      .describe(anyRules.description ?? ""),
  });
  return `${JSON.stringify({ title: "diffmin.json", ...toJsonSchema(detailed) }, undefined, 2)}\n`;
}
