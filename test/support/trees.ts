import { project } from "../../rules/examples.ts";

export { project, sources } from "../../rules/examples.ts";

/** A routine long enough to anchor an alignment, and unlike that of any other seed. */
export function routine(name, seed, length = 12) {
  const body = Array.from(
    { length },
    (_, at) => `ldw bc, ${1000 + ((seed * 97 + at * 31) % 8000)}`,
  );
  return [`${name}:`, ...body, "ret"];
}

/**
 * Two versions, of which the second has two more bytes before `Tail`. `head(version)` comes first
 * and gets the address of `Tail`; `size` is the size of what it gives.
 */
export function shifted(size, head, tail = () => routine("Tail", 2)) {
  const tailAt = (version) => 0xe00000 + size + 37 + 2 * (version - 1);
  const tree = (version) => [
    ...head(version, tailAt(version)),
    ...routine("Middle", 1).toSpliced(6, 0, ...(version === 2 ? ["inc 1, wa"] : [])),
    ...tail(version, tailAt(version)),
  ];
  return project({ v1: tree(1), v2: tree(2) });
}

/** Bytes without a pattern, and unlike those of any other seed. */
export function noise(seed, length) {
  return Uint8Array.from(
    { length },
    () => (seed = (Math.imul(seed, 1103515245) + 12345) | 0) >>> 24,
  );
}

export const hex = (value) => `0x${value.toString(16)}`;

export function bytesOf(value, width) {
  return Array.from({ length: width }, (_, at) => (value >>> (8 * at)) & 0xff);
}

/** A file's lines without their indentation. */
export function linesOf(text) {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => line.trim().replace(/\s+/g, " "));
}

const CONFIG =
  "MEMORY { ROM: start = $8000, size = $4000, file = %O; }\nSEGMENTS { CODE: load = ROM, type = ro; }\n";

/** Trees in ca65 syntax that run at $8000. */
export function ca65Project(trees) {
  const text = (lines) =>
    lines.map((line) => (/^\S+:|^\w+ :?=/.test(line) ? `${line}\n` : `        ${line}\n`)).join("");
  return Object.fromEntries(
    Object.entries(trees).flatMap(([name, lines]) => [
      [`${name}/main.s`, text(lines)],
      [`${name}/rom.cfg`, CONFIG],
    ]),
  );
}
