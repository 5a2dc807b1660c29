/** What the text of a Python, JavaScript or Perl script suggests that it does with files. */
export interface ScriptFacts {
  /** Its string literals that could be paths. */
  readonly literals: readonly string[];
  readonly writesBinary: boolean;
  /** It changes single bytes of something that it loaded, or of a file opened for update. */
  readonly pokes: boolean;
  /** It writes a file that it also reads. */
  readonly rewrites: boolean;
  /** Something that it writes comes from a file that the literals name as a dump. */
  readonly writesDump: boolean;
}

const STRING_OR_COMMENT =
  /"""[^]*?"""|'''[^]*?'''|\/\*[^]*?\*\/|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|#.*|^[ \t]*\/\/.*/gm;
const LITERAL = /["']([^"'\s]+)["']/g;
const FUNCTION_START = /^(?:async +)?(?:def|function|sub) +(\w+)/;
const ASSIGNMENT = /^\s*(?:(?:const|let|var|my)\s+)?\$?(\w+)\s*=(?!=)(.*)/;
const OPENED_AS = /^\s*with\s+(.*)\bas\s+(\w+)/;

const WRITES_BINARY =
  /["'](?:[wa]b\+?|w\+b)["']|write_bytes\(|writeFile(?:Sync)?\(|\.tofile\(|\bbinmode\b/;
const OPENS_FOR_UPDATE = /["'](?:r\+b?|rb\+|\+<[^"']*)["']/;
const LOADS = /\b(?:read|read_bytes|readFile|readFileSync|fromfile|(?:read|load)_\w+|load)\(/;
const LOADS_TEXT = /json|yaml|toml|utf-?8|read_text|Image/i;
const WRITE_CALL = /\b(?:write|write_bytes|writeFile|writeFileSync)\((.*)/;
const READ_PATH = /open\(([^,()]+),\s*["']rb["']|(\w+)\.read_bytes\(|readFileSync\(([^,()]+)\)/g;
const WRITTEN_PATH =
  /open\(([^,()]+),\s*["']wb["']|(\w+)\.write_bytes\(|writeFileSync\(([^,()]+),/g;

const DUMP_FOLDER = /^(?:orig(?:inal)?[_-]?roms?|dumps)\/?$/i;

interface Block {
  /** Undefined for the lines outside all functions. */
  readonly name: string | undefined;
  readonly lines: string[];
}

/** A guess from patterns: the script is never run. `parameters` may select one of its functions. */
export function readScript(
  text: string,
  parameters: readonly string[],
  isDump: (path: string) => boolean,
): ScriptFacts {
  const code = text.replace(STRING_OR_COMMENT, (_, string?: string) => string ?? "");
  const [top, ...functions] = blocksInUse(splitBlocks(code), parameters);
  const used = [top, ...functions].flatMap(({ lines }) => lines).join("\n");
  const anywhere = (test: (lines: readonly string[]) => boolean): boolean =>
    test(top.lines) || functions.some(({ lines }) => test([...top.lines, ...lines]));

  const updates = OPENS_FOR_UPDATE.test(used);
  const writesBinary = updates || WRITES_BINARY.test(used);
  const read = pathsIn(used, READ_PATH);
  return {
    literals: literalsOf(used),
    writesBinary,
    pokes: updates || (writesBinary && anywhere(pokesLoadedBytes)),
    rewrites: pathsIn(used, WRITTEN_PATH).some((path) => read.includes(path)),
    writesDump: writesBinary && anywhere((lines) => writesFromDump(lines, isDump)),
  };
}

function splitBlocks(code: string): Block[] {
  const top: Block = { name: undefined, lines: [] };
  const blocks = [top];
  let current = top;
  for (const line of code.split("\n")) {
    const name = FUNCTION_START.exec(line)?.[1];
    if (name) blocks.push((current = { name, lines: [] }));
    else if (/^\w/.test(line)) current = top;
    current.lines.push(line);
  }
  return blocks;
}

/** `images.py build` runs the function `build` and what that calls, and not `export` beside it. */
function blocksInUse(blocks: readonly Block[], parameters: readonly string[]): readonly Block[] {
  const used = new Set(
    blocks.filter(({ name }) => parameters.includes(name?.replace(/^(?:cmd|do)_/, "") ?? "")),
  );
  if (used.size === 0) return blocks;
  for (const { lines } of used) {
    const names = new Set(lines.join("\n").match(/\w+(?=\()/g));
    for (const block of blocks) if (block.name && names.has(block.name)) used.add(block);
  }
  return [blocks[0], ...used];
}

const literalsOf = (code: string): string[] =>
  Array.from(code.matchAll(LITERAL), ([, text]) => text);

function pathsIn(code: string, pattern: RegExp): string[] {
  return Array.from(code.matchAll(pattern), (match) => match.slice(1).join("").trim());
}

const mentions = (code: string, names: ReadonlySet<string>): boolean =>
  code.match(/(?<![\w.])\w+/g)?.some((name) => names.has(name)) ?? false;

/** The variables that are given, in the order written, a value for which `isSource` holds. */
function derived(
  lines: readonly string[],
  isSource: (value: string, known: ReadonlySet<string>) => boolean,
): Set<string> {
  const names = new Set<string>();
  for (const line of lines) {
    const assignment = ASSIGNMENT.exec(line);
    const opened = OPENED_AS.exec(line);
    if (assignment && isSource(assignment[2], names)) names.add(assignment[1]);
    // A handle's name is used again and again, each time for another file.
    if (opened && isSource(opened[1], names)) names.add(opened[2]);
    else if (opened) names.delete(opened[2]);
  }
  return names;
}

function pokesLoadedBytes(lines: readonly string[]): boolean {
  const loaded = derived(lines, (value, known) => {
    const copied = /^\s*(?:bytearray|list|Buffer\.from)\((\w+)\)/.exec(value)?.[1];
    return copied ? known.has(copied) : LOADS.test(value) && !LOADS_TEXT.test(value);
  });
  const code = lines.join("\n");
  return [...loaded].some((name) =>
    new RegExp(
      `\\b${name}\\[.*\\]\\s*[-+|&^]?=(?!=)|pack_into\\([^,]+,\\s*${name}\\b|` +
        `\\b${name}\\.(?:write[UI]\\w+|set|fill)\\(|\\.copy\\(${name}\\b|` +
        `\\b${name}\\s*=\\s*${name}(?:\\.replace\\(|\\[:.*\\]\\s*\\+)`,
    ).test(code),
  );
}

/** A path may be written whole, or put together from its folder and its name. */
function namesDump(literals: readonly string[], isDump: (path: string) => boolean): boolean {
  return literals.some(
    (literal, index) =>
      DUMP_FOLDER.test(literal) ||
      isDump(literal) ||
      isDump(literals.slice(0, index + 1).join("/")),
  );
}

function writesFromDump(lines: readonly string[], isDump: (path: string) => boolean): boolean {
  const isFromDump = (value: string, known: ReadonlySet<string>): boolean =>
    mentions(value.replace(/\blen\(\w+\)/g, ""), known) || namesDump(literalsOf(value), isDump);
  const names = derived(lines, isFromDump);
  return lines.some((line) => {
    const written = WRITE_CALL.exec(line)?.[1];
    return written !== undefined && mentions(written, names);
  });
}
