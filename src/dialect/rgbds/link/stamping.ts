import { gameBoyChecksums, isValid } from "../../../model/checksums.ts";
import type { Stamping } from "../../../model/dialect.ts";
import type { VersionSpec } from "../../../model/version.ts";
import { readArguments } from "../flags.ts";
import { wholeNumber } from "../syntax/numbers.ts";
import { cartridgeNamed } from "./cartridge.ts";
import { At } from "./header.ts";

/** The flags with which rgbfix writes the dump's header. Those that would write other bytes change, or go. */
export function stampingFor({ toolFlags }: VersionSpec, dump: Uint8Array): Stamping | undefined {
  if (!toolFlags?.rgbfix || dump.length < At.End) return undefined;
  const flags = readArguments("rgbfix", toolFlags.rgbfix);
  const has = (flag: string): boolean => flags.given(flag).length > 0;
  const bit = (flag: string, at: At, value: number): string[] =>
    has(flag) && dump[at] === value ? [flag] : [];
  const text = (flag: string, at: At, size: number): string[] => {
    const [written] = /^[ -~]*/.exec(
      Buffer.from(dump.subarray(at, at + size)).toString("latin1"),
    ) ?? [""];
    return has(flag) && written !== "" ? [flag, written] : [];
  };
  const number = (flag: string, at: At, read = wholeNumber): string[] => {
    const given = flags.last(flag);
    return given === undefined
      ? []
      : [flag, read(given) === dump[at] ? given : `0x${dump[at].toString(16)}`];
  };
  const kept = (flag: string): string[] => flags.all(flag).flatMap((value) => [flag, value]);
  const color = has("-c") || has("-C") ? { 0x80: ["-c"], 0xc0: ["-C"] }[dump[At.Color]] : undefined;
  const words = [
    ...(color ?? []),
    ...bit("-s", At.Super, 0x03),
    ...bit("-j", At.Destination, 0x01),
    ...text("-t", At.Title, has("-i") ? 11 : color ? 15 : 16),
    ...text("-i", At.GameId, 4),
    ...text("-k", At.NewLicensee, 2),
    ...number("-l", At.OldLicensee),
    ...number("-m", At.Cartridge, (name) => cartridgeNamed(name).code),
    ...number("-n", At.Revision),
    ...number("-r", At.RamSize),
    ...kept("-p"),
    ...kept("-L"),
  ];

  const steps = (has("-v") ? "lhg" : "") + flags.all("-f").join("");
  const logo = steps.replace(/[^l]/gi, "");
  const sums = gameBoyChecksums
    .map((checksum, at) => ({ ...checksum, letter: "hg"[at] }))
    .filter((checksum) => steps.includes(checksum.letter) && isValid(checksum, dump));
  const withSteps = (letters: string): VersionSpec["toolFlags"] => ({
    ...toolFlags,
    rgbfix: [...(letters === "lhg" ? ["-v"] : letters ? ["-f", letters] : []), ...words],
  });
  return {
    toolFlags: withSteps(logo + sums.map(({ letter }) => letter).join("")),
    withoutSums: withSteps(logo),
    sums: sums.map(({ offset, bits }) => ({ start: offset, end: offset + bits.size })),
  };
}
