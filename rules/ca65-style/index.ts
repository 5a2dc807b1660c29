import type { Rule } from "../../src/rule-api.ts";
import blankLinesAfterProc from "./blank-lines-after-proc.ts";
import codeLabelAlone from "./code-label-alone.ts";
import codeLabelName from "./code-label-name.ts";
import constantName from "./constant-name.ts";
import dataLabelName from "./data-label-name.ts";
import dataLabelSegment from "./data-label-segment.ts";
import dataLabelSize from "./data-label-size.ts";
import defineName from "./define-name.ts";
import directiveCase from "./directive-case.ts";
import enumMemberName from "./enum-member-name.ts";
import finalNewline from "./final-newline.ts";
import headerScope from "./header-scope.ts";
import includeGuard from "./include-guard.ts";
import indent from "./indent.ts";
import instructionInProc from "./instruction-in-proc.ts";
import knownSegment from "./known-segment.ts";
import knownTag from "./known-tag.ts";
import labelTag from "./label-tag.ts";
import macroComment from "./macro-comment.ts";
import macroName from "./macro-name.ts";
import macroVariableName from "./macro-variable-name.ts";
import maxLineLength from "./max-line-length.ts";
import memberName from "./member-name.ts";
import mnemonicCase from "./mnemonic-case.ts";
import moduleHeader from "./module-header.ts";
import noCheapDataLabel from "./no-cheap-data-label.ts";
import noCrlf from "./no-crlf.ts";
import noDoubleBlankLines from "./no-double-blank-lines.ts";
import noMagicNumber from "./no-magic-number.ts";
import noShortDirective from "./no-short-directive.ts";
import noTabIndent from "./no-tab-indent.ts";
import noTodo from "./no-todo.ts";
import noTrailingSpace from "./no-trailing-space.ts";
import preferTailJump from "./prefer-tail-jump.ts";
import procComment from "./proc-comment.ts";
import procName from "./proc-name.ts";
import scopeName from "./scope-name.ts";
import branchComment from "./strict/branch-comment.ts";
import commentIndent from "./strict/comment-indent.ts";
import noNote from "./strict/no-note.ts";
import noUnnamedBlock from "./strict/no-unnamed-block.ts";
import structForArrays from "./struct-for-arrays.ts";
import tailTag from "./tail-tag.ts";
import typeName from "./type-name.ts";

/**
 * The nes86 style for ca65. "ca65-style/*" switches on all but the strict rules, which ask for
 * more than its guide does; "ca65-style/**" includes them.
 */
export const ca65StyleRules: readonly Rule[] = [
  maxLineLength,
  noTrailingSpace,
  noCrlf,
  noTabIndent,
  indent,
  noDoubleBlankLines,
  blankLinesAfterProc,
  finalNewline,
  directiveCase,
  noShortDirective,
  knownSegment,
  instructionInProc,
  mnemonicCase,
  preferTailJump,
  procName,
  procComment,
  tailTag,
  knownTag,
  labelTag,
  codeLabelName,
  codeLabelAlone,
  noCheapDataLabel,
  dataLabelName,
  dataLabelSegment,
  dataLabelSize,
  constantName,
  defineName,
  macroName,
  macroVariableName,
  macroComment,
  typeName,
  enumMemberName,
  memberName,
  structForArrays,
  scopeName,
  noMagicNumber,
  noTodo,
  moduleHeader,
  includeGuard,
  headerScope,
  branchComment,
  commentIndent,
  noUnnamedBlock,
  noNote,
];
