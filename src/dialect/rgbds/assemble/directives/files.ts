import { Kind } from "../../../../model/program.ts";
import { findInclude } from "../../../../source/find-include.ts";
import type { Assembler } from "../assembler.ts";
import { diagnose } from "../fault.ts";
import { skipQuietMark } from "./blocks.ts";
import { afterKeyword, type Directive } from "./directive.ts";

function emit(assembler: Assembler, kind: Kind, bytes: Uint8Array): void {
  const { output } = assembler;
  const offset = output.emit(kind, bytes.length);
  output.requireSection().bytes.set(bytes, offset);
  assembler.mark(kind);
}

export const fileDirectives: Record<string, Directive> = {
  include(assembler) {
    skipQuietMark(assembler);
    assembler.lexer.next();
    const { parser, input, output, settings, workspace } = assembler;
    const written = parser.string();
    const result = findInclude(workspace.sources, written, settings.folders);
    if (!result.found && workspace.spec.rom !== undefined && output.section) {
      const cause = diagnose(result, input.origin);
      const missing = { written, line: input.row, size: undefined, isSource: true, cause };
      emit(assembler, Kind.Opaque, workspace.missing.bytesFor(missing));
      return assembler.endLine();
    }
    const file = assembler.readText(written);
    assembler.mark(Kind.Include);
    assembler.endLine();
    assembler.input.include(file);
  },

  incbin: afterKeyword((assembler) => {
    const { lexer, parser, input, workspace, settings } = assembler;
    const { sources, missing, recorder } = workspace;
    const written = parser.string();
    const result = findInclude(sources, written, settings.folders);
    const bytes = result.found ? sources.bytes(result.path) : undefined;
    const skip = lexer.accept(",") ? parser.bounded("the start", 0, bytes?.length) : 0;
    const rest = bytes && bytes.length - skip;
    const size = lexer.accept(",") ? parser.bounded("the length", 0, rest) : rest;
    if (!result.found) {
      const cause = diagnose(result, input.origin);
      return emit(
        assembler,
        Kind.Opaque,
        missing.bytesFor({ written, line: input.row, size, cause }),
      );
    }
    emit(assembler, Kind.Blob, (bytes as Uint8Array).subarray(skip).subarray(0, size));
    if ((recorder.lines.kind[input.row] as Kind) === Kind.Blob)
      workspace.blobs.set(input.row, { written, path: result.path, skip });
  }),
};
