import type { ModuleSettings } from "../../../src/model/version.ts";
import { assemble, bytesOf, failureOf, type Files, type Settings } from "../../support/ca65.ts";

const forFirst = (own: ModuleSettings, settings?: Settings): Settings => ({
  ...settings,
  moduleSettings: { "/tree/a.s": own },
});
const twice = (source: string): Files => ({ "a.s": source, "b.s": source });

describe("a module's own settings", () => {
  test("replace defines of the same name, and keep the others", () => {
    const settings = forFirst({ defines: { BANK: 7 } }, { defines: { BANK: 1, PAL: 2 } });
    expect(bytesOf(twice(".byte BANK, PAL\n"), settings)).toBe("07 02 01 02");
  });

  test("add folders after the version's", () => {
    const files = {
      "a.s": '.include "both.inc"\n.include "own.inc"\n.incbin "own.bin"\n',
      "all/both.inc": ".byte 1\n",
      "own/both.inc": ".byte 2\n",
      "own/own.inc": ".byte 3\n",
      "data/own.bin": Uint8Array.of(4),
    };
    const own = { includeDirs: ["/tree/own"], binIncludeDirs: ["/tree/data"] };
    const settings = forFirst(own, { includeDirs: ["/tree/all"] });
    expect(bytesOf(files, settings)).toBe("01 03 04");
    expect(failureOf({ ...files, "b.s": '.include "own.inc"\n' }, settings)?.message).toMatch(
      "b.s:1",
    );
  });

  test("give it a CPU, which decodes the whole program", () => {
    const settings = forFirst({ cpu: "65C02" });
    expect(assemble({ "a.s": "phx\n", "b.s": "nop\n" }, settings).cpu.name).toBe("65c02");
    expect(failureOf(twice("phx\n"), settings)?.message).toMatch(/b\.s:1.*no 6502 instruction/);
  });

  test("give it a target's characters, symbols and CPU", () => {
    const source = '.byte "a", .defined(__CX16__)\n.ifpc02\nphx\n.endif\n';
    expect(bytesOf(twice(source), forFirst({ target: "cx16" }))).toBe("41 01 da 61 00");
  });

  test("add features to the version's", () => {
    const settings = forFirst({ features: ["string_escapes"] }, { features: ["force_range"] });
    expect(bytesOf(twice('.byte "\\n", -1\n'), settings)).toBe("0a ff 5c 6e ff");
  });

  test("turn automatic imports on or off", () => {
    const files = { "a.s": "jmp Far\n", "b.s": ".export Far\nFar: rts\n" };
    expect(bytesOf(files, forFirst({ autoImport: true }))).toBe("4c 03 10 60");
    const off = forFirst({ autoImport: false }, { autoImport: true });
    expect(failureOf(files, off)?.message).toMatch('"Far" is not defined');
  });

  test("are refused by name where they are not supported", () => {
    const failure = failureOf(twice(""), forFirst({ cpu: "sweet16" }));
    expect(failure?.message).toMatch('the CPU "sweet16" is not supported');
  });
});
