import { TokenKind } from "./token.ts";

export interface Keyword {
  readonly kind: TokenKind;
  readonly name: string;
  /** Whether only cc65's master branch has it. */
  readonly isNew: boolean;
}

/** Short spellings follow the full one after a slash. */
type NamesByKind = readonly (readonly [TokenKind, string])[];

const namesByKind: NamesByKind = [
  [
    TokenKind.Directive,
    `a16 a8 addr align asciiz assert autoimport bankbytes bss byte/byt case charmap code condes
     constructor data dbg dbyt debuginfo define delmacro/delmac destructor dword end endenum
     endmacro/endmac endproc endrepeat/endrep endscope endstruct endunion enum error
     exitmacro/exitmac export exportzp faraddr fatal feature fileopt/fopt forceimport forceword
     global globalzp hibytes i16 i8 import importzp incbin include interruptor linecont list
     listbytes lobytes local localchar macpack macro/mac null org out p02 p4510 p816
     pagelength/pagelen pc02 popcpu popseg proc psc02 pushcpu pushseg reloc repeat res rodata scope
     segment set setcpu smart struct tag undefine/undef union warning word zeropage`,
  ],
  [
    TokenKind.Conditional,
    `if ifblank ifconst ifdef ifnblank ifnconst ifndef ifnref ifp02 ifp4510 ifp816 ifpc02 ifpsc02
     ifref else elseif endif`,
  ],
  [
    TokenKind.Function,
    `addrsize asize bank bankbyte blank const cpu defined/def definedmacro hibyte hiword isize
     ismnemonic/ismnem lobyte loword match max min paramcount referenced/ref sizeof strat strlen
     tcount time version xmatch`,
  ],
  [TokenKind.TokenFunction, "concat ident left mid right sprintf string"],
  [TokenKind.And, "and"],
  [TokenKind.Or, "or"],
  [TokenKind.Xor, "xor"],
  [TokenKind.Not, "not"],
  [TokenKind.Modulo, "mod"],
  [TokenKind.Ampersand, "bitand"],
  [TokenKind.Bar, "bitor"],
  [TokenKind.Caret, "bitxor"],
  [TokenKind.Tilde, "bitnot"],
  [TokenKind.ShiftLeft, "shl"],
  [TokenKind.ShiftRight, "shr"],
];

const masterNamesByKind: NamesByKind = [
  [
    TokenKind.Directive,
    `literal p02x p45gs02 p6280 pce02 pdtv pm740 popcharmap psweet16 pushcharmap pwc02
     referto/refto`,
  ],
  [TokenKind.Conditional, "ifp02x ifp45gs02 ifp6280 ifpce02 ifpdtv ifpm740 ifpsweet16 ifpwc02"],
  [TokenKind.Function, "capability/cap"],
];

const entriesOf = (table: NamesByKind, isNew: boolean): [string, Keyword][] =>
  table.flatMap(([kind, names]) =>
    names.split(/\s+/).flatMap((entry) => {
      const spellings = entry.split("/").map((name) => `.${name}`);
      return spellings.map((each): [string, Keyword] => [
        each,
        { kind, name: spellings[0], isNew },
      ]);
    }),
  );

/** Every word that starts with a dot, keyed by each lower-case spelling. */
export const keywords: ReadonlyMap<string, Keyword> = new Map([
  ...entriesOf(namesByKind, false),
  ...entriesOf(masterNamesByKind, true),
]);
