import { toDisplay } from "../../../../source/display.ts";
import type { Assembler } from "../assembler.ts";
import { constantOf, knownValue } from "../expression.ts";
import { Fault } from "../fault.ts";
import { afterKeywords, type Directive, eachItem } from "./directive.ts";

function assert(assembler: Assembler, isStatic: boolean): void {
  const { lexer, parser, workspace, input } = assembler;
  const isWarning = lexer.is("warn");
  if (isWarning || lexer.is("fail") || lexer.is("fatal")) {
    lexer.next();
    lexer.expect(",");
  }
  const value = parser.numeric();
  const text = lexer.accept(",") ? parser.string() : undefined;
  const known = isStatic ? constantOf(value) : knownValue(value);
  if ((known !== undefined && known !== 0) || workspace.missing.isDraft) return;
  const message = `assertion failed${text === undefined ? "" : `: ${toDisplay(text)}`}`;
  if (known === undefined)
    workspace.assertions.push({ value, message, isWarning, origin: input.origin });
  else if (isWarning) workspace.warn(message, input.origin);
  else throw new Fault(message);
}

/** What a build prints is no part of its result, but it must make sense. */
export const print: Directive = (assembler) => {
  if (assembler.isAtStatementEnd) return;
  eachItem(assembler, () => {
    const value = assembler.parser.value();
    if (typeof value !== "string") constantOf(value);
  });
};

export const messageDirectives = afterKeywords({
  assert: (assembler) => assert(assembler, false),
  static_assert: (assembler) => assert(assembler, true),
  print,
  println: print,
  warn: ({ workspace, parser, input }) => workspace.warn(toDisplay(parser.string()), input.origin),
  fail({ parser }) {
    throw new Fault(toDisplay(parser.string()));
  },
});
