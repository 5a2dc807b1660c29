import {
  isModelName,
  type ModelName,
  modelNames,
} from "../../../../cpu/mos6502/instruction-set.ts";
import { toDisplay } from "../../../../source/display.ts";
import { featureNames, isMasterFeature } from "../../syntax/features.ts";
import { type Token, TokenKind } from "../../syntax/token.ts";
import type { Assembler } from "../assembler.ts";
import { isMasterModel } from "../cpus.ts";
import { Fault, requireMaster } from "../fault.ts";
import { parseExpression } from "../parse-expression.ts";
import type { Directive, Directives } from "./directive.ts";

function parseSwitch({ input }: Assembler): boolean {
  if (input.token.endsLine || input.accept(TokenKind.Plus)) return true;
  return !input.accept(TokenKind.Minus) && input.choice(["on", "off"]) === "on";
}

function unsupportedCpu(name: string, token: Token): Fault {
  const hint = `The supported CPUs are ${modelNames.join(", ")}.`;
  return new Fault(`the CPU "${toDisplay(name)}" is not supported`, token, hint);
}

function setCpu(assembler: Assembler): void {
  const token = assembler.input.expect(TokenKind.String, "the name of a CPU in quotes");
  const name = token.text.toLowerCase();
  if (!isModelName(name)) throw unsupportedCpu(token.text, token);
  if (isMasterModel(name))
    requireMaster(assembler.dialect.release, `the CPU "${token.text}"`, token);
  assembler.selectModel(name);
}

const cpu =
  (model: ModelName): Directive =>
  (assembler) =>
    assembler.selectModel(model);

const refusedCpu =
  (name: string): Directive =>
  (_, { token }) => {
    throw unsupportedCpu(name, token);
  };

const registerWidth =
  (register: "accumulator" | "index", width: number): Directive =>
  ({ instructions, registerWidths }, { token }) => {
    if (instructions.name !== "65816") throw new Fault(`${token.text} needs the 65816`, token);
    registerWidths[register] = width;
  };

function feature(assembler: Assembler): void {
  const { input, dialect } = assembler;
  do {
    const { token } = input;
    const name = input.choice(featureNames);
    if (isMasterFeature(name)) requireMaster(dialect.release, `the feature "${name}"`, token);
    const hasSwitch = !input.token.endsLine && !input.at(TokenKind.Comma);
    if (hasSwitch) requireMaster(dialect.release, "a switch after a feature");
    dialect[name] = !hasSwitch || parseSwitch(assembler);
  } while (input.accept(TokenKind.Comma));
}

function localChar({ input, dialect }: Assembler): void {
  const token = input.expect(TokenKind.Character, "'@' or '?'");
  if (!"@?".includes(String.fromCharCode(token.value))) {
    throw new Fault("cheap locals can start only with '@' or '?'", token);
  }
  dialect.cheapPrefix = token.value;
}

const assert: Directive = (assembler, origin) => {
  const { input } = assembler;
  const expr = parseExpression(assembler);
  input.expectComma();
  const action = input.choice(["error", "warning", "warn", "lderror", "ldwarning", "ldwarn"]);
  const detail = input.accept(TokenKind.Comma) ? `: ${toDisplay(input.string())}` : "";
  const message = `the assertion failed${detail}`;
  assembler.workspace.spend("terms", expr.terms);
  assembler.assertions.push({ expr, isError: action.endsWith("error"), message, origin });
};

const error: Directive = ({ input }, { token }) => {
  throw new Fault(`the source reports an error: ${toDisplay(input.string())}`, token);
};

/** For what concerns only listings, debug information and the terminal. */
const noEffect: Directive = ({ input }) => input.skipLine();

export const settingDirectives: Directives = {
  ".setcpu": setCpu,
  ".p02": cpu("6502"),
  ".psc02": cpu("65sc02"),
  ".pc02": cpu("65c02"),
  ".p816": cpu("65816"),
  ".p02x": cpu("6502x"),
  ".pdtv": cpu("6502dtv"),
  ".pwc02": cpu("w65c02"),
  ".p4510": refusedCpu("4510"),
  ".p45gs02": refusedCpu("45GS02"),
  ".p6280": refusedCpu("HuC6280"),
  ".pce02": refusedCpu("65CE02"),
  ".pm740": refusedCpu("M740"),
  ".psweet16": refusedCpu("sweet16"),
  ".pushcpu": ({ savedModels, instructions }) => void savedModels.push(instructions.name),
  ".popcpu": (assembler, { token }) => {
    const model = assembler.savedModels.pop();
    if (!model) throw new Fault(".popcpu has no .pushcpu", token);
    assembler.selectModel(model);
  },
  ".a8": registerWidth("accumulator", 1),
  ".a16": registerWidth("accumulator", 2),
  ".i8": registerWidth("index", 1),
  ".i16": registerWidth("index", 2),
  ".smart": (assembler) => {
    assembler.isSmart = parseSwitch(assembler);
  },

  ".feature": feature,
  ".localchar": localChar,
  ".autoimport": (assembler) => {
    assembler.autoImport = parseSwitch(assembler);
  },
  ".case": (assembler) => {
    assembler.dialect.ignoreCase = !parseSwitch(assembler);
  },
  ".linecont": (assembler) => {
    assembler.dialect.line_continuations = parseSwitch(assembler);
  },

  ".assert": assert,
  ".error": error,
  ".fatal": error,
  ".warning": ({ input, workspace }, origin) => {
    workspace.warn(`the source warns: ${toDisplay(input.string())}`, origin);
    input.skipLine();
  },
  ".out": ({ input }) => void input.string(),
  ".dbg": noEffect,
  ".debuginfo": noEffect,
  ".fileopt": noEffect,
  ".list": noEffect,
  ".listbytes": noEffect,
  ".pagelength": noEffect,
};
