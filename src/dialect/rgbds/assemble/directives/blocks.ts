import { Kind } from "../../../../model/program.ts";
import { cached } from "../../../../source/collections.ts";
import { Char } from "../../syntax/characters.ts";
import { tokenize } from "../../syntax/line.ts";
import type { Assembler } from "../assembler.ts";
import { Fault } from "../fault.ts";
import type { Condition } from "../input.ts";
import { readCall } from "../macro-call.ts";
import type { Body } from "../script.ts";
import type { Sym } from "../symbol.ts";
import type { Word } from "../words.ts";
import { afterKeyword, type Directive } from "./directive.ts";

/** A question mark after a keyword or a macro's name only shortens the assembler's messages. */
export function skipQuietMark({ lexer }: Assembler): void {
  if (lexer.isBefore(Char.Question)) lexer.at++;
}

export function callMacro(assembler: Assembler, { name, body }: Sym): void {
  skipQuietMark(assembler);
  const call = readCall(assembler.lexer, assembler.paster.sourceOf);
  assembler.mark(Kind.MacroCall);
  assembler.endLine();
  const frame = assembler.input.enter(body as Body, name);
  call.row = assembler.input.row;
  frame.call = call;
  frame.unique = { id: 0 };
}

const descriptions = new WeakMap<Body["script"], Map<number, string>>();

/** A body without its comments and its spacing. */
function describe({ script, first, end }: Body): string {
  const known = cached(descriptions, script, () => new Map<number, string>());
  return cached(known, first, () =>
    Array.from({ length: end - first }, (_, at) => script.file.line(first + at + 1))
      .map((line) => {
        const comment = line.includes(";") ? tokenize(line).at(-1) : undefined;
        return line.slice(0, comment?.kind === "comment" ? comment.start : undefined).trim();
      })
      .filter(Boolean)
      .join("\n"),
  );
}

/** The body starts on the next line. */
export function defineMacro(assembler: Assembler, word: Word): void {
  const symbol = assembler.symbols.define(word, "macro");
  assembler.mark(Kind.Directive);
  assembler.endLine();
  symbol.body = assembler.input.capture("endm");
  assembler.workspace.macros.set(word.text, describe(symbol.body));
}

/** `again` is asked before each round. */
function loop(assembler: Assembler, via: string, again: () => boolean): void {
  const { input, output, workspace } = assembler;
  const { lines } = workspace.recorder;
  assembler.endLine();
  const firstRow = lines.count;
  const body = input.capture("endr");
  const endRow = lines.count;
  if (!again()) return;
  const frame = input.enter(body, via);
  frame.unique = { id: 0 };
  frame.again = again;
  // The opening line has all the bytes, so those of the body stand after them.
  frame.onEnd = () => {
    lines.chunk.fill(output.chunk, firstRow, endRow);
    lines.offset.fill(output.offset, firstRow, endRow);
  };
}

const repeat: Directive = (assembler) => {
  skipQuietMark(assembler);
  assembler.lexer.next();
  let left = assembler.parser.bounded("the count", 0);
  loop(assembler, "REPT", () => left-- > 0);
};

const count: Directive = (assembler) => {
  const { lexer, parser, symbols } = assembler;
  skipQuietMark(assembler);
  lexer.next(false);
  const word = parser.name();
  const bounds: number[] = [];
  do {
    lexer.expect(",");
    bounds.push(parser.constant());
  } while (lexer.kind === "," && bounds.length < 3);
  const [start, stop, step = 1] = bounds.length === 1 ? [0, ...bounds] : bounds;
  if (step === 0) throw new Fault("the step of FOR is 0");
  let value = start - step;
  loop(assembler, "FOR", () => {
    symbols.setNumber(word, "variable", (value += step) | 0, true);
    return step > 0 ? value < stop : value > stop;
  });
};

function openCondition({ input }: Assembler, keyword: string): Condition {
  const condition = input.frame.conditions.at(-1);
  if (!condition) throw new Fault(`this ${keyword} has no IF`);
  if (condition.hasElse && keyword !== "ENDC") throw new Fault(`this ${keyword} follows an ELSE`);
  return condition;
}

function branch(assembler: Assembler, condition: Condition, holds: () => boolean): void {
  const { lexer, input } = assembler;
  const { wasTaken } = condition;
  if (wasTaken) lexer.skipLine();
  else {
    lexer.next();
    condition.wasTaken = holds();
  }
  assembler.endLine();
  if (wasTaken || !condition.wasTaken) input.skipBranch(wasTaken);
}

const unopened =
  (message: string): Directive =>
  () => {
    throw new Fault(message);
  };

/** Those that must start their line. */
export const blockDirectives: ReadonlyMap<string, Directive> = new Map(
  Object.entries<Directive>({
    if(assembler) {
      const { input, parser } = assembler;
      const condition = { origin: input.origin, wasTaken: false, hasElse: false };
      input.frame.conditions.push(condition);
      branch(assembler, condition, () => parser.constant() !== 0);
    },
    elif(assembler) {
      branch(assembler, openCondition(assembler, "ELIF"), () => assembler.parser.constant() !== 0);
    },
    else(assembler) {
      const condition = openCondition(assembler, "ELSE");
      condition.hasElse = true;
      branch(assembler, condition, () => true);
    },
    endc: afterKeyword((assembler) => {
      openCondition(assembler, "ENDC");
      assembler.input.frame.conditions.pop();
    }),
    macro(assembler) {
      skipQuietMark(assembler);
      assembler.lexer.next(false);
      defineMacro(assembler, assembler.parser.name());
    },
    rept: repeat,
    for: count,
    endm: unopened("this ENDM has no MACRO"),
    endr: unopened("this ENDR has no REPT or FOR"),
  }),
);

export const controlDirectives: Record<string, Directive> = {
  shift: afterKeyword((assembler) => {
    const { call } = assembler.input.frame;
    if (!call) throw new Fault("SHIFT has a meaning only in a macro");
    const by = assembler.isAtStatementEnd ? 1 : assembler.parser.constant();
    call.shifted = Math.max(0, Math.min(call.texts.length, call.shifted + by));
  }),
  break: afterKeyword((assembler) => {
    assembler.endLine();
    for (let { frame } = assembler.input; ; frame = frame.parent) {
      frame.next = frame.body.end;
      if (frame.again) {
        frame.again = undefined;
        frame.conditions.length = 0;
        return;
      }
      if (!frame.pastedAt || !frame.parent) throw new Fault("BREAK has a meaning only in a loop");
    }
  }),
};
