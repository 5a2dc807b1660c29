const TAIL = "[\\x80-\\xbf]";

/** Well-formed UTF-8 sequences (Unicode, table 3-7), with this range for the byte after 0xed. */
function sequences(afterEd: string): RegExp {
  const forms = [
    `[\\xc2-\\xdf]${TAIL}`,
    `\\xe0[\\xa0-\\xbf]${TAIL}`,
    `[\\xe1-\\xec\\xee\\xef]${TAIL}{2}`,
    `\\xed${afterEd}${TAIL}`,
    `\\xf0[\\x90-\\xbf]${TAIL}{2}`,
    `[\\xf1-\\xf3]${TAIL}{3}`,
    `\\xf4[\\x80-\\x8f]${TAIL}{2}`,
  ];
  return new RegExp(forms.join("|"), "g");
}

const UTF8 = sequences("[\\x80-\\x9f]");
const UTF8_OR_SURROGATE = sequences(TAIL);

function character(sequence: string): string {
  let code = sequence.charCodeAt(0) & (0x7f >> sequence.length);
  for (let at = 1; at < sequence.length; at++)
    code = (code << 6) | (sequence.charCodeAt(at) & 0x3f);
  return String.fromCodePoint(code);
}

function sequence(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0xd800 || code > 0xdfff) return Buffer.from(character).toString("latin1");
  // Buffer would put U+FFFD in place of an unpaired surrogate.
  return String.fromCharCode(0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f));
}

/** A binary string as Unicode: UTF-8 wherever the bytes are valid as such, and Latin-1 elsewhere. */
export function toDisplay(binary: string): string {
  return binary.replace(UTF8, character);
}

/** Unicode text as a binary string of its UTF-8 bytes. Unpaired surrogates are kept, as in WTF-8. */
export function fromDisplay(text: string): string {
  return text.replace(/[\u0080-\u{10ffff}]/gu, sequence);
}

/** As `toDisplay`, but also gives back the unpaired surrogates that `fromDisplay` kept. */
export function toCodeUnits(binary: string): string {
  return binary.replace(UTF8_OR_SURROGATE, character);
}
