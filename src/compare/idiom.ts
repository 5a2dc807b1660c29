/** How an inferred value leads to its target, where it is not simply that place's address. */
export type Idiom =
  /** It is the target's address, less that of `base` if there is one, plus `bias`. Unless it `isSure`, another base may fit too. */
  | {
      readonly is: "counted";
      readonly base: number;
      readonly bias: number;
      readonly isSure: boolean;
    }
  /** It means the end of what lies before the target, and not what starts there. */
  | { readonly is: "end" }
  /** Its target was rewritten, so only pointers show where that went. */
  | { readonly is: "assumed" }
  /** A number beside it selects its bank, or it is that number. `isUsual` where the program often does it so. */
  | { readonly is: "far"; readonly isUsual: boolean };
