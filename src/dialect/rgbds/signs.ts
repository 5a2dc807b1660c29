import type { Signs } from "../../model/signs.ts";

const BANK_LINE = /^[ \t]*(?:ROM[0X]|WRAM[0X]|VRAM|SRAM|HRAM)\b/im;

export const rgbdsSigns: Signs = {
  title: "RGBDS",
  usualCpu: "sm83",
  extensions: [".gbz80", ".sm83", ".rgbasm"],
  decisive:
    /^[ \t]*(?:SECTION\b.*,\s*(?:ROM[0X]|WRAM[0X]|VRAM|SRAM|HRAM|OAM)\b|INCLUDE[ \t]*\r?$|DEF[ \t]+\w+[ \t]+EQUS?\b)/im,
  isLinkScript: (extension, text) =>
    /^\.link(?:er)?(?:script)?$/.test(extension) && BANK_LINE.test(text()),
};
