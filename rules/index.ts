import type { Rule } from "../src/rule-api.ts";
import addr24Label from "./addr24-label.ts";
import { ca65StyleRules } from "./ca65-style/index.ts";
import consistentFormat from "./consistent-format.ts";
import directAddressParens from "./direct-address-parens.ts";
import fewVersionFiles from "./few-version-files.ts";
import legacyMnemonic from "./legacy-mnemonic.ts";
import linkScriptAddress from "./link-script-address.ts";
import noAbsoluteAlias from "./no-absolute-alias.ts";
import noAddressName from "./no-address-name.ts";
import noCodeBlob from "./no-code-blob.ts";
import noDataBlob from "./no-data-blob.ts";
import noFalseCode from "./no-false-code.ts";
import noFalseSymbol from "./no-false-symbol.ts";
import noPointerBytes from "./no-pointer-bytes.ts";
import noPostBuildPatch from "./no-post-build-patch.ts";
import sharedFileIdentical from "./shared-file-identical.ts";
import symbolicBranch from "./symbolic-branch.ts";
import symbolicLong from "./symbolic-long.ts";
import symbolicOperand from "./symbolic-operand.ts";
import unusedAnnotation from "./unused-annotation.ts";
import versionConstant from "./version-constant.ts";

/** In the order in which they run. Where two fixes collide, the earlier rule's lands first. */
const checks: readonly Rule[] = [
  noFalseCode,
  noCodeBlob,
  noDataBlob,
  noPointerBytes,
  symbolicLong,
  symbolicBranch,
  symbolicOperand,
  addr24Label,
  noFalseSymbol,
  noAbsoluteAlias,
  noAddressName,
  versionConstant,
  legacyMnemonic,
  directAddressParens,
  consistentFormat,
  noPostBuildPatch,
  linkScriptAddress,
  ...ca65StyleRules,
  // These judge what the others leave.
  sharedFileIdentical,
  fewVersionFiles,
];

export const allRules: readonly Rule[] = [...checks, unusedAnnotation(checks)];
