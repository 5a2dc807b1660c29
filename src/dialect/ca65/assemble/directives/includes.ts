import { limits } from "../../../../model/limits.ts";
import type { Diagnostic } from "../../../../source/diagnostic.ts";
import { findInclude } from "../../../../source/find-include.ts";
import { Lexer } from "../../syntax/lexer.ts";
import { type Token, TokenKind } from "../../syntax/token.ts";
import { Kind } from "../../../../model/program.ts";
import type { Assembler } from "../assembler.ts";
import { Fault } from "../fault.ts";
import { installedFolders } from "../installation.ts";
import { packageText } from "../packages.ts";
import { parseBounded, parseConstant } from "../parse-expression.ts";
import { Replay } from "../replay.ts";
import type { Directives } from "./directive.ts";

/** A package has no file, so it is read like the expansion of a macro. */
function readPackage({ input, dialect }: Assembler, text: string, token: Token): void {
  const lexer = new Lexer(text, dialect);
  const tokens: Token[] = [];
  for (let next = lexer.next(); next.kind !== TokenKind.EndOfFile; next = lexer.next()) {
    tokens.push(next);
  }
  const replay = new Replay(tokens);
  replay.call = { via: "macro package", token };
  input.push(replay);
}

/** The project's own files come before our packages, and those before an installed cc65's files. */
function include(assembler: Assembler, name: string, token: Token): void {
  const { input, options } = assembler;
  const { sources } = assembler.workspace;
  input.expectLineEnd();
  const folders = [...input.files.folders, ...options.includeDirs];
  const own = findInclude(sources, name, folders);
  const builtIn = own.found ? undefined : packageText(name, assembler.dialect.release);
  if (builtIn !== undefined) return readPackage(assembler, builtIn, token);

  const result = own.found ? own : findInclude(sources, name, installedFolders("asminc"));
  const file = result.found ? sources.text(result.path) : undefined;
  if (file) {
    assembler.describeLine(Kind.Include);
    input.include(file);
  } else if (!own.found) {
    if (assembler.workspace.spec.rom === undefined) throw new Fault(own.message, token, own.hint);
    const cause = assembler.workspace.diagnose(own.message, { token, line: input.line }, own.hint);
    assembler.emit(Kind.Opaque);
    const missing = {
      written: name,
      line: input.origin.line,
      size: undefined,
      isSource: true,
      cause,
    };
    assembler.output.bytes(assembler.workspace.missing.bytesFor(missing));
  }
}

function takeFromDump(assembler: Assembler, written: string, cause: Diagnostic): void {
  const { input, output, workspace } = assembler;
  if (input.accept(TokenKind.Comma)) parseBounded(assembler, "the offset", 0, limits.imageSize);
  const stated = input.accept(TokenKind.Comma) ? parseConstant(assembler) : -1;
  const size = stated < 0 ? undefined : stated;
  assembler.describeLine(Kind.Opaque);
  output.setKind(Kind.Opaque);
  output.bytes(workspace.missing.bytesFor({ written, line: input.origin.line, size, cause }));
}

function incbin(assembler: Assembler): void {
  const { input, options, output, workspace } = assembler;
  const { sources, spec } = workspace;
  const { token } = input;
  assembler.emit(Kind.Blob);
  const written = input.string();
  // ca65 looks first in the folder that it runs in, which is taken to be the tree's.
  const folders = [spec.root, ...input.files.folders, ...options.binIncludeDirs];
  const result = findInclude(sources, written, folders);
  if (!result.found) {
    const hint = result.hint.replace('"includeDirs"', '"binIncludeDirs"');
    const origin = { token, line: input.line };
    const remedy = hint.replace("with -I", "with --bin-include-dir");
    return takeFromDump(assembler, written, workspace.diagnose(result.message, origin, remedy));
  }
  const bytes = sources.bytes(result.path) ?? new Uint8Array();

  const skip = input.accept(TokenKind.Comma)
    ? parseBounded(assembler, "the offset", 0, bytes.length)
    : 0;
  const rest = bytes.length - skip;
  const size = input.accept(TokenKind.Comma) ? parseConstant(assembler) : rest;
  if (size > rest) throw new Fault(`the file has only ${rest} bytes from this offset on`, token);
  output.bytes(bytes.subarray(skip, skip + (size < 0 ? rest : size)));
  if (!input.isExpanding) workspace.blobs.set(input.line, { written, path: result.path, skip });
}

export const includeDirectives: Directives = {
  ".include": (assembler) => {
    const { token } = assembler.input;
    include(assembler, assembler.input.string(), token);
  },
  ".macpack": (assembler) => {
    const token = assembler.input.expect(TokenKind.Name, "the name of a package");
    const name = assembler.dialect.ignoreCase ? token.text.toLowerCase() : token.text;
    include(assembler, `${name}.mac`, token);
  },
  ".incbin": incbin,
  ".end": ({ input }) => {
    input.skipLine();
    input.finish();
  },
};
