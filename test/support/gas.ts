import { build } from "../../src/dialect/registry.ts";
import { DiffminError } from "../../src/source/diagnostic.ts";
import { memoryFileSystem } from "../../src/source/file-system.ts";
import { Sources } from "../../src/source/sources.ts";

export type Files = Record<string, string | Uint8Array>;

/** The entry files are the `.s` files whose names start with "main"; link.ld is the script. */
export function entriesOf(files: Files) {
  return Object.keys(files).filter((name) => /^main\w*\.s$/.test(name));
}

export function filesOf(source: string | Files): Files {
  return typeof source === "string" ? { "main.s": source } : source;
}

export function assemble(source: string | Files, settings = {}) {
  const files = filesOf(source);
  const stored = Object.entries(files).map(([name, content]) => [`/tree/${name}`, content]);
  const spec = {
    name: "tree",
    root: "/tree",
    entries: entriesOf(files).map((name) => `/tree/${name}`),
    linkerScript: "link.ld" in files ? "/tree/link.ld" : undefined,
    includeDirs: ["/tree"],
    defines: {},
    cpu: "tlcs900",
    era: "current",
    ...settings,
  };
  return build(spec, new Sources(memoryFileSystem(Object.fromEntries(stored))));
}

export function hexOf(bytes: Uint8Array) {
  return [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

export function bytesOf(hex: string) {
  return Uint8Array.from(Buffer.from(hex.replaceAll(" ", ""), "hex"));
}

/** The diagnostics of a build that must fail. */
export function diagnosticsOf(source: string | Files, settings = {}) {
  try {
    assemble(source, settings);
  } catch (error) {
    if (error instanceof DiffminError) return error.diagnostics;
    throw error;
  }
  throw new Error("the build succeeded");
}

/** A diagnostic as `file:line:column: message`. */
export function brief({ location, message }) {
  const place =
    location && `${location.file.replace("/tree/", "")}:${location.line}:${location.column}: `;
  return (place ?? "") + message;
}
