import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix, sep } from "node:path";
import { append } from "../collections.ts";
import { diskFileSystem } from "../file-system.ts";
import { blobId, git, gitRecords, checkoutSettings, nulTerminated } from "./run.ts";

export interface TrackedFile {
  readonly mode: string;
  readonly id: string;
}

export function isAttributeFile(name: string): boolean {
  return posix.basename(name) === ".gitattributes";
}

/** Whether a checkout may write other bytes than git stores. See gitattributes(5). */
function mayConvert(attributes: readonly string[], prefersCrLf: boolean): boolean {
  const has = (pattern: RegExp): boolean => attributes.some((each) => pattern.test(each));
  // Its filter would go to the network.
  if (has(/^filter=lfs$/)) return false;
  if (has(/^(?:ident|filter|working-tree-encoding)=(?!unset$)/)) return true;
  return !has(/^(?:text=unset|eol=lf)$/) && (prefersCrLf || has(/^eol=crlf$/));
}

/** Has git itself apply line ends, encodings and filters, by the attributes that lie among the files. */
export class Checkout {
  private converted: Set<string> | undefined;
  private settings: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly top: string,
    private readonly files: ReadonlyMap<string, TrackedFile>,
  ) {}

  converts(name: string): boolean {
    return (this.converted ??= this.findConverted()).has(name);
  }

  setting(name: string): string | undefined {
    return (this.settings ??= checkoutSettings(this.top)).get(name);
  }

  /** The checkout of other versions of some of the files, under the same attributes. */
  withVersions(versions: ReadonlyMap<string, TrackedFile>): Checkout {
    const other = new Checkout(this.top, new Map([...this.files, ...versions]));
    other.converted = this.converted ??= this.findConverted();
    return other;
  }

  contentsOf(names: readonly string[]): Map<string, Buffer> {
    return this.withIndex(names, (indexFile, scratch) => {
      const folder = join(scratch, "files", sep);
      const args = ["checkout-index", `--prefix=${folder}`, "-z", "--stdin"];
      // Git prefers the attributes on the disk. An empty tree has none, but lacks any filter's script.
      const workTree = this.hasAttributesOnDisk() ? undefined : scratch;
      git(this.top, args, { input: nulTerminated(names), indexFile, workTree });
      return new Map(names.map((name) => [name, readFileSync(join(folder, name))]));
    });
  }

  private hasAttributesOnDisk(): boolean {
    return [...this.files].every(([name, { id }]) => {
      if (!isAttributeFile(name)) return true;
      const content = diskFileSystem.read(join(this.top, name));
      return content !== undefined && blobId(content, id) === id;
    });
  }

  private findConverted(): Set<string> {
    const names = [...this.files.keys()];
    const fields = this.withIndex([], (indexFile) =>
      gitRecords(this.top, ["check-attr", "--cached", "--all", "-z", "--stdin"], {
        input: nulTerminated(names),
        indexFile,
      }),
    );
    const attributes = new Map<string, string[]>();
    for (let at = 0; at < fields.length; at += 3)
      append(attributes, fields[at], `${fields[at + 1]}=${fields[at + 2]}`);
    const prefersCrLf =
      process.platform === "win32" ||
      this.setting("core.autocrlf") === "true" ||
      this.setting("core.eol") === "crlf";
    return new Set(names.filter((name) => mayConvert(attributes.get(name) ?? [], prefersCrLf)));
  }

  /** An index of our own, with these files and the attribute files. The user's stays untouched. */
  private withIndex<T>(
    names: readonly string[],
    action: (indexFile: string, scratch: string) => T,
  ): T {
    const wanted = new Set(names);
    const entries = [...this.files]
      .filter(([name]) => wanted.has(name) || isAttributeFile(name))
      .map(([name, { mode, id }]) => `${mode} ${id}\t${name}`);
    const scratch = mkdtempSync(join(tmpdir(), "diffmin-"));
    const indexFile = join(scratch, "index");
    try {
      if (entries.length > 0) {
        const args = ["update-index", "--no-split-index", "-z", "--index-info"];
        git(this.top, args, { input: nulTerminated(entries), indexFile });
      }
      return action(indexFile, scratch);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}
