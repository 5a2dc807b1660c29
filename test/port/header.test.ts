import { port } from "./porting.ts";

const source = (isNew) => `SECTION "Header", ROM0[$100]
\tnop
\tjp Main
\tds $150 - @
SECTION "Main", ROM0[$150]
Main::
${Array.from({ length: 20 }, (_, at) => `\txor ${at}`).join("\n")}
${isNew ? "\tinc b\n" : ""}.loop
\tld a, BANK(Far)
\tcall Far
\tjr .loop
SECTION "Far", ROMX, BANK[1]
Far::
${Array.from({ length: 20 }, (_, at) => `\tor ${at}`).join("\n")}
\tjp Main.loop
`;

test("a header that a tool writes takes other flags, and no other source", () => {
  const flags = (title, revision) => ({
    toolFlags: { rgbfix: ["-v", "-t", title, "-n", revision, "-p", "0"] },
  });
  const files = { "v1/main.s": source(false), "v2/main.s": source(true) };
  const { text, spec, summary } = port(files, "sm83", {
    v1: flags("MOLES", "0"),
    v2: flags("MOLES DX", "1"),
  });
  expect(text("main.s")).toBe(source(true));
  expect(spec.toolFlags).toEqual(flags("MOLES DX", "0x1").toolFlags);
  expect(summary.doubtfulNames.filter(({ name }) => name !== ".loop")).toEqual([]);
});
