/** cc65's last numbered release, and its master branch as of commit 547d923 (July 2026). */
export const releaseNames = ["2.19", "master"] as const;

export type ReleaseName = (typeof releaseNames)[number];

/** Where both releases take a text, but may give other bytes for it. The likeliest come first. */
export const causes = {
  hexEscape: "master does not map a \\x escape through the character set",
  includeInMacro: "master reads an .include within a macro where it stands, and 2.19 afterwards",
  maskedAddress: "master gives an address that is masked with & the size of the mask",
  characterEscape: "master reads escapes between apostrophes",
  farReturn: "master keeps rts in a far procedure, unless long_jsr_jmp_rts is on",
  declaredSize: "master lets a symbol's declared size only narrow its value's",
  scopedSize: "master takes no address size from outside the scope that is named",
  overwrite: "master fills memory areas with overwrite segments in another way",
  atariBlocks: "master joins the blocks of neighbouring memory areas in an Atari executable",
  version: ".version has another value",
  mnemonics: "master counts adc as a mnemonic, and wai and stp only on the W65C02 and the 65816",
  cheapLocals: "master ends the scope of cheap locals at fewer places",
  macroEnd: "master ends a macro only at an .endmacro that starts a line",
  keyword: "master has more directives, which 2.19 may take for names",
  unnamedLabel: 'master reads ":<" and ":>" as unnamed labels',
  cpuNumbers: "master numbers the CPUs differently, and always defines their CPU_ symbols",
  targetCpu: "master gives this target another CPU",
} as const;

export type Cause = keyof typeof causes;

export const needsMaster = (what: string): string => `${what} needs cc65's master branch`;

/** The release that one build follows. It notes where the other would have done something else. */
export class Release {
  /** Until this is set, the other release has done just the same. */
  hasMattered = false;
  /** The line on which each cause first came up, if it did on a line. */
  readonly firstLines = new Map<Cause, number | undefined>();

  constructor(
    readonly name: ReleaseName,
    private readonly currentLine: () => number | undefined = () => undefined,
  ) {}

  /** To be asked only where the answer matters. Without a cause, one release refuses the text. */
  isMaster(cause?: Cause): boolean {
    this.hasMattered = true;
    if (cause && !this.firstLines.has(cause)) this.firstLines.set(cause, this.currentLine());
    return this.name === "master";
  }

  pick<T>(cause: Cause, in219: T, inMaster: T): T {
    return in219 === inMaster || !this.isMaster(cause) ? in219 : inMaster;
  }
}
