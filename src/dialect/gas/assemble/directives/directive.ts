import type { Cursor } from "../../syntax/cursor.ts";
import type { Kind } from "../../../../model/program.ts";
import type { Templates } from "../templates.ts";
import type { Unit } from "../unit.ts";

/** Carries out a directive, and gives the kind of its line. The caller checks that no operand is left. */
export type Handler = (cursor: Cursor, unit: Unit) => Kind;

/** For a directive whose bytes follow from its text alone, so that it is read once, into a template. */
export type Compiler = (cursor: Cursor, templates: Templates) => number;

export type Directive =
  | { readonly run: Handler; readonly compile?: undefined; readonly isConditional: boolean }
  | { readonly run?: undefined; readonly compile: Compiler; readonly isConditional: false };

/** Each key lists the names of one directive, separated by spaces. */
export type DirectiveTable<T> = Readonly<Record<string, T>>;
