import { chmodSync, lstatSync, readFileSync, renameSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { run } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

type Files = Record<string, string>;

const gas = (inserted: string, target: number): Files => ({
  "main.s": `; Boot code\nStart:\n\tnop\n${inserted}\tcall\t${target}\n\tret\n.include "sub/play.s"\n`,
  "sub/play.s": "; Playing\nPlay:\n\tpush\txwa\n\tpop\txwa\n\tpush\txbc\n\tpop\txbc\n\tret\n",
  "link.ld": "/* Layout */\nSECTIONS\n{\n\t.text 0xe00000 : { *(.text) }\n}\n",
});

const ca65 = (inserted: string, target: number): Files => ({
  "main.s": `; Boot code\nStart:\n\tnop\n${inserted}\tjsr\t${target}\n\trts\n.include "sub/play.s"\n`,
  "sub/play.s": "; Playing\nPlay:\n\tpha\n\tpla\n\tphp\n\tplp\n\trts\n",
  "link.cfg":
    "# Layout\nMEMORY {\n\tROM: start = $8000, size = $100;\n}\nSEGMENTS {\n\tCODE: load = ROM;\n}\n",
});

function pair(v1: Files, v2: Files, symbols: string): Files {
  const trees = { v1: { symbols: "v1.txt" }, v2: {} };
  const under = (folder: string, files: Files) =>
    Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]);
  return {
    ...Object.fromEntries([...under("v1", v1), ...under("v2", v2)]),
    "diffmin.json": `${JSON.stringify({ trees }, null, 2)}\n`,
    "v1.txt": symbols,
  };
}

// The call leads into the middle of Play, so the fix has to add a line there and to the symbol file.
const pairs = {
  gas: pair(
    gas("", 0xe00008),
    gas("\tpush\txde\n", 0xe00009),
    "# v1\nStart 00E00000\nPlay 00E00006\n",
  ),
  ca65: pair(ca65("", 0x8007), ca65("\tsei\n", 0x8008), "# v1\nStart 8000\nPlay 8005\n"),
};

const latin1 = (text: string) => Buffer.from(text, "latin1");
const isSource = (name: string) => name.endsWith(".s");
const inSources = (change: (text: string) => string) => (text: string, name: string) =>
  latin1(isSource(name) ? change(text) : text);

/** Each turns the plain text of a file into what someone might have saved. */
const forms: Record<string, (text: string, name: string) => Buffer> = {
  CRLF: (text) => latin1(text.replaceAll("\n", "\r\n")),
  "CRLF in one tree": (text, name) =>
    latin1(name.startsWith("v1") ? text.replaceAll("\n", "\r\n") : text),
  "CR alone": (text) => latin1(text.replaceAll("\n", "\r")),
  "mixed line ends": (text) => latin1(text.replace("\n", "\r\n")),
  "no final newline": (text) => latin1(text.trimEnd()),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text.replace("Boot", "日本")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Latin-1 beside UTF-8": inSources((text) =>
    text.replace(/^; /, "; caf\xe9 caf\xc3\xa9 \x85\xa0 "),
  ),
  // The second byte of the last character is a backslash.
  "Shift-JIS comments": inSources((text) => text.replace("\n", " \x83\x65\x83\x58\x95\x5c\n")),
  spaces: inSources((text) => text.replaceAll("\t", "    ")),
  "upper-case mnemonics": inSources((text) =>
    text.replace(/^\t\w+/gm, (word) => word.toUpperCase()),
  ),
  backslashes: inSources((text) => text.replace("sub/", "sub\\")),
};

const FIX = ["report", "v1", "v2", "--fix", "--rule", "symbolic-branch", "--format", "json"];

async function fix(cwd: string, args = FIX) {
  const { status, stdout, stderr } = await run(args, { cwd });
  if (status !== 0) throw new Error(stderr);
  const { changes, shifts } = JSON.parse(stdout);
  const side = ({ address, size, line }) => ({ address, size, line });
  return { shifts, changes: changes.map((each) => [each.kind, side(each.old), side(each.new)]) };
}

const mapFiles = <T>(files: Files, map: (text: string, name: string) => T) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, map(text, name)]));
const readBack = (cwd: string, files: Files) =>
  mapFiles(files, (_, name) => readFileSync(join(cwd, name), "latin1"));

describe.each(Object.entries(pairs))("%s", (_, files) => {
  let result: Awaited<ReturnType<typeof fix>>;
  let fixed: Files;

  beforeAll(async () => {
    const cwd = scratch(files);
    result = await fix(cwd);
    fixed = readBack(cwd, files);
  });

  test("in plain files, the fix adds a label and lists it", () => {
    expect(result.changes).toEqual([
      ["insert", expect.anything(), expect.objectContaining({ size: 1 })],
    ]);
    const label = /^(Start_\w+):$/m.exec(fixed["v1/sub/play.s"])?.[1];
    expect(fixed["v1/main.s"]).toContain(`\t${label}\n`);
    expect(fixed["v1.txt"]).toMatch(new RegExp(`^${files["v1.txt"]}${label} (00E00008|8007)\n$`));
  });

  test.each(Object.entries(forms))(
    "with %s, the result is the same and the form is kept",
    async (_, save) => {
      const cwd = scratch(mapFiles(files, save));
      expect(await fix(cwd)).toEqual(result);
      expect(readBack(cwd, files)).toEqual(
        mapFiles(fixed, (text, name) => save(text, name).toString("latin1")),
      );
    },
  );

  test("upper-case extensions, and folders with spaces and accents", async () => {
    const moved = (name: string) =>
      name
        .replace(/^v(\d)\//, "Vé $1/")
        .replace("sub/", "süb dir/")
        .replace(/\.\w+$/, (end) => end.toUpperCase());
    const sources = Object.entries(files).filter(([name]) => name.includes("/"));
    const cwd = scratch(
      Object.fromEntries(
        sources.map(([name, text]) => [
          moved(name),
          text.replace("sub/play.s", moved("sub/play.s")),
        ]),
      ),
    );
    expect(
      await fix(
        cwd,
        FIX.map((arg) => arg.replace(/^v(\d)$/, "Vé $1")),
      ),
    ).toEqual(result);
    expect(readFileSync(join(cwd, moved("v1/sub/play.s")), "latin1")).toBe(fixed["v1/sub/play.s"]);
  });

  test("symbolic links stay links, and modes stay", async () => {
    const cwd = scratch(files);
    const links = { v2: "v2.real", "v1/sub/play.s": "play.real", "v1.txt": "v1.real" };
    for (const [link, target] of Object.entries(links)) {
      renameSync(join(cwd, link), join(cwd, link, "..", target));
      symlinkSync(target, join(cwd, link));
    }
    chmodSync(join(cwd, "v1/main.s"), 0o750);
    expect(await fix(cwd)).toEqual(result);
    expect(readBack(cwd, files)).toEqual(fixed);
    expect(
      Object.keys(links).filter((link) => !lstatSync(join(cwd, link)).isSymbolicLink()),
    ).toEqual([]);
    expect(statSync(join(cwd, "v1/main.s")).mode & 0o777).toBe(0o750);
  });

  test("a read-only file is named, and nothing is half done", async () => {
    const cwd = scratch(files);
    chmodSync(join(cwd, "v2/sub/play.s"), 0o444);
    await expect(fix(cwd)).rejects.toThrow("cannot write v2/sub/play.s: it is read-only");
    expect(readBack(cwd, files)).toEqual(files);
  });

  test("trees that differ only in their line ends have no real change", async () => {
    const copies = mapFiles(files, (text, name) =>
      name.startsWith("v2/") ? files[name.replace("v2", "v1")].replaceAll("\n", "\r\n") : text,
    );
    const { stdout } = await run(["report", "v1", "v2", "--format", "json"], {
      cwd: scratch(copies),
    });
    expect(JSON.parse(stdout)).toMatchObject({ changes: [], diff: { minimizedLines: 0 } });
  });

  test("an include that matches only on Windows is called that", async () => {
    const cwd = scratch(mapFiles(files, (text) => text.replace("sub/play.s", "Sub\\PLAY.s")));
    await expect(fix(cwd)).rejects.toThrow(
      /v1\/main\.s:6:.*"sub\/play\.s" matches only if case is ignored, as on Windows/,
    );
  });
});
