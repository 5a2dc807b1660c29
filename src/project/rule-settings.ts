import picomatch from "picomatch";
import { allRules } from "../../rules/index.ts";
import type { ActiveRule, Rule } from "../engine/rule.ts";
import { DiffminError, type Location } from "../source/diagnostic.ts";
import type { Config } from "./config.ts";
import { suggest } from "./suggest.ts";

const SEVERITIES = { warn: "warning", error: "error" } as const;

/** The rules that an id or a pattern stands for. There is at least one. */
export function matchRules(pattern: string, location?: Location): Rule[] {
  const matches = /[*?{]/.test(pattern) ? picomatch(pattern) : (id: string) => id === pattern;
  const found = allRules.filter(({ id }) => matches(id));
  if (found.length > 0) return found;
  const ids = allRules.map(({ id }) => id);
  const packs = new Set(ids.filter((id) => id.includes("/")).map((id) => id.replace(/\/.*/, "/*")));
  throw new DiffminError({
    message: `there is no rule "${pattern}"`,
    location,
    hint: suggest(pattern, [...packs, ...ids], "`diffmin explain` lists the rules."),
  });
}

/** For each rule, the key in `rules` that governs it: its id, else the last pattern to match. */
function governingKeys(config: Config | undefined): Map<Rule, string> {
  const keys = new Map<Rule, string>();
  for (const key of Object.keys(config?.rules ?? {})) {
    for (const rule of matchRules(key, config?.json.locate(["rules", key], "key"))) {
      if (keys.get(rule) !== rule.id) keys.set(rule, key);
    }
  }
  return keys;
}

/**
 * The rules to run. `only` holds the ids and patterns given with --rule: it switches those rules
 * on and all others off, except that a pattern does not undo a rule's own "off".
 */
export function activeRules(
  config: Config | undefined,
  only: readonly string[] = [],
): ActiveRule[] {
  const keys = governingKeys(config);
  const chosen = new Set(only.flatMap((pattern) => matchRules(pattern)));
  return allRules.flatMap((rule): ActiveRule[] => {
    const key = keys.get(rule);
    const setting = key === undefined ? undefined : config?.rules[key];
    const [level, given] = Array.isArray(setting) ? setting : [setting, undefined];
    // Options are checked even where the rule is off.
    const checked =
      config && key !== undefined && given
        ? config.json.check(rule.options, given, ["rules", key, 1])
        : undefined;

    const isOn =
      only.length === 0
        ? (level ?? rule.severity) !== "off"
        : only.includes(rule.id) || (chosen.has(rule) && !(key === rule.id && level === "off"));
    if (!isOn) return [];
    const byDefault = rule.severity === "off" ? "warning" : undefined;
    const severity = level === undefined || level === "off" ? byDefault : SEVERITIES[level];
    const isAskedFor = chosen.has(rule) || key !== undefined;
    return [{ rule, severity, options: checked ?? rule.options.parse({}), isAskedFor }];
  });
}
