import { gapAfter, habitOf, layOut } from "../habit.ts";
import {
  DATA_DIRECTIVES,
  hexDigits,
  inCase,
  macroNames,
  readLine,
  separators,
} from "../line-style.ts";

/** How a line is laid out, and how most lines of a tree are. It needs no build. */
export const style = {
  DATA_DIRECTIVES,
  readLine,
  separators,
  hexDigits,
  macroNames,
  habitOf,
  layOut,
  gapAfter,
  inCase,
};
