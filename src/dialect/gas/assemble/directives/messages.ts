import { LineError } from "../../../../source/diagnostic.ts";
import { toDisplay } from "../../../../source/display.ts";
import type { Cursor } from "../../syntax/cursor.ts";
import { Kind, NONE } from "../../../../model/program.ts";
import type { DirectiveTable, Handler } from "./directive.ts";

function messageOf(cursor: Cursor, directive: string): string {
  return cursor.atEnd ? `the source reached ${directive}` : toDisplay(cursor.rawString());
}

function stop(directive: string): Handler {
  return (cursor) => {
    throw new LineError(messageOf(cursor, directive), NONE);
  };
}

function warn(directive: string): Handler {
  return (cursor, unit) => {
    unit.warn(messageOf(cursor, directive));
    return Kind.Directive;
  };
}

const withoutEffect: Handler = (cursor) => {
  cursor.rest();
  return Kind.Directive;
};

export const messageDirectives: DirectiveTable<Handler> = {
  ".error": stop(".error"),
  ".err": stop(".err"),
  ".abort": stop(".abort"),
  ".warning": warn(".warning"),
  ".print": warn(".print"),
  // These describe symbols and sources to debuggers and dynamic linkers, and never reach an image.
  ".type .size .file .loc .line .ident .extern .hidden .protected .internal": withoutEffect,
  ".addrsig .addrsig_sym .noaltmacro": withoutEffect,
};
