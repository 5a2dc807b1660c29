import { isUtf8 } from "node:buffer";
import { cached } from "./collections.ts";
import type { SourceFile } from "./source-file.ts";

/** "8-bit" is Latin-1 or any other code page: their bytes do not tell them apart. */
type Encoding = "utf-8" | "shift-jis" | "8-bit";

const BEYOND_ASCII = /[\x80-\xff][^\n]*/g;
/** Two kana in a row, which are control characters or rare signs in the 8-bit code pages. */
const KANA = /(?:\x82[\x9f-\xf1]|\x83[\x40-\x96]){2}/;

const encodingsByFile = new WeakMap<SourceFile, ReadonlySet<Encoding>>();

function isUtf8Text(text: string): boolean {
  return isUtf8(Buffer.from(text, "latin1"));
}

/** None for plain ASCII, and two for a file whose lines are mixed. */
function encodingsOf(file: SourceFile): ReadonlySet<Encoding> {
  return cached(encodingsByFile, file, () => {
    if (file.form !== "bytes") return new Set(["utf-8"] as const);
    const lines: string[] = file.text.match(BEYOND_ASCII) ?? [];
    const others = lines.filter((line) => !isUtf8Text(line));
    const found = new Set<Encoding>(others.length < lines.length ? ["utf-8"] : []);
    if (others.length > 0)
      found.add(others.some((line) => KANA.test(line)) ? "shift-jis" : "8-bit");
    return found;
  });
}

/**
 * Whether text from one file may be copied, byte for byte, into another: it must not bring a
 * second encoding there. A file in plain ASCII goes by the other files of its tree.
 */
export function fitsEncoding(
  text: string,
  from: SourceFile,
  to: SourceFile,
  tree: readonly SourceFile[],
): boolean {
  if (text.search(BEYOND_ASCII) < 0) return true;
  const judges = encodingsOf(to).size > 0 ? [to] : tree;
  const used = judges.flatMap((file) => [...encodingsOf(file)]);
  if (used.length === 0) return true;
  if (isUtf8Text(text)) return used.includes("utf-8");
  return used.some((encoding) => encoding !== "utf-8" && encodingsOf(from).has(encoding));
}
