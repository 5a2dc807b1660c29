import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from "jsonc-parser";
import * as z from "zod";
import { type Diagnostic, DiffminError, type Location } from "../source/diagnostic.ts";
import { toDisplay } from "../source/display.ts";
import type { SourceFile } from "../source/source-file.ts";
import { suggest } from "./suggest.ts";

export type JsonPath = readonly (string | number)[];

/** The parser recurses, and no file of ours nests a tenth as deep. */
const MAX_DEPTH = 100;

const SYNTAX_ERRORS: Readonly<Record<string, string>> = {
  InvalidSymbol: "unexpected text; names and strings need double quotes",
  InvalidEscapeCharacter: "a backslash in a string must be doubled; paths may use / instead",
  PropertyNameExpected: "expected a name in double quotes",
  UnexpectedEndOfString: "the string does not end",
  UnexpectedEndOfComment: "the comment does not end",
  ValueExpected: "expected a value",
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected ","',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: "expected the end of the file",
};

/** A JSON file that can point at its own settings. Comments and trailing commas are allowed. */
export class JsonFile {
  readonly value: unknown;
  private readonly text: string;
  private readonly root: Node;

  constructor(readonly file: SourceFile) {
    this.text = toDisplay(file.text);
    this.refuseDeepNesting();
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    if (!root || errors.length > 0) {
      const { error, offset } = errors[0];
      const reason = SYNTAX_ERRORS[printParseErrorCode(error)] ?? "malformed string or number";
      throw new DiffminError({ message: `invalid JSON: ${reason}`, location: this.at(offset) });
    }
    this.root = root;
    this.refuseRepeatedKeys(root);
    this.value = getNodeValue(root);
  }

  /** The place of a value or of its key, or else of the nearest value around it. */
  locate(path: JsonPath, part: "key" | "value" = "value"): Location {
    const node = findNodeAtLocation(this.root, [...path]);
    if (!node) return this.locate(path.slice(0, -1));
    return this.at((part === "key" ? (node.parent ?? node) : node).offset);
  }

  /** Validates `value`, which lies at `path`, and reports every fault at its place. */
  check<T>(schema: z.ZodType<T>, value: unknown = this.value, path: JsonPath = []): T {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const [first, ...others] = result.error.issues.flatMap((issue): Diagnostic[] => {
      const inner = issue.path as JsonPath;
      const whole = [...path, ...inner];
      if (issue.code !== "unrecognized_keys") {
        const reason = issue.message.replace(/^Invalid (input|option): /, "");
        const message = whole.length > 0 ? `${whole.join(".")}: ${reason}` : reason;
        return [{ message, location: this.locate(whole) }];
      }
      const known = keysAt(schema, inner);
      return issue.keys.map((key) => ({
        message: `unknown setting "${key}"`,
        location: this.locate([...whole, key], "key"),
        hint: known.length > 0 ? suggest(key, known) : "Nothing can be set here.",
      }));
    });
    throw new DiffminError(first, ...others);
  }

  private at(offset: number): Location {
    const before = this.text.slice(0, offset).split("\n");
    const line = before.length;
    const text = this.file.line(line);
    // Columns count bytes, and one character of the text may have come from several.
    let bytes = 0;
    const wanted = before[line - 1];
    if (wanted.length < text.length && toDisplay(text) !== text) {
      while (bytes < text.length && !toDisplay(text.slice(0, bytes)).startsWith(wanted)) bytes++;
    } else bytes = wanted.length;
    return { file: this.file.path, line, column: bytes + 1, text };
  }

  private refuseDeepNesting(): void {
    let depth = 0;
    for (const { 0: token, index } of this.text.matchAll(/"(?:[^"\\\n]|\\.){0,4096}"|[[\]{}]/g)) {
      if (token === "[" || token === "{") depth++;
      else if (token === "]" || token === "}") depth = Math.max(0, depth - 1);
      if (depth > MAX_DEPTH) {
        const message = `invalid JSON: nested more than ${MAX_DEPTH} deep`;
        throw new DiffminError({ message, location: this.at(index) });
      }
    }
  }

  private refuseRepeatedKeys(node: Node): void {
    const seen = new Set<unknown>();
    for (const child of node.children ?? []) {
      if (child.type === "property") {
        const key = String(child.children?.[0].value);
        const location = (): Location => this.at(child.offset);
        if (seen.has(key))
          throw new DiffminError({ message: `"${key}" is given twice`, location: location() });
        seen.add(key);
      }
      this.refuseRepeatedKeys(child);
    }
  }
}

/** The keys that the schema allows in the object at `path`. */
function keysAt(schema: unknown, path: JsonPath): string[] {
  if (schema instanceof z.ZodObject) {
    return path.length === 0
      ? Object.keys(schema.shape)
      : keysAt(schema.shape[path[0]], path.slice(1));
  }
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, path.slice(1));
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) {
    return keysAt(schema.unwrap(), path);
  }
  return [];
}
