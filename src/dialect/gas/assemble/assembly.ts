import type { Cpu } from "../../../model/cpu.ts";
import type { Encoder } from "../../../model/encoder.ts";
import type { SourceFile } from "../../../source/source-file.ts";
import type { Sources } from "../../../source/sources.ts";
import { limits } from "../../../model/limits.ts";
import { NONE } from "../../../model/program.ts";
import { Recorder } from "../../../model/recorder.ts";
import type { VersionSpec } from "../../../model/version.ts";
import type { LinkerChoice } from "../link/linkers.ts";
import { Evaluator } from "./evaluate.ts";
import { Fixups } from "./fixups.ts";
import { type LineCache, lineCacheFor } from "./line-cache.ts";
import type { Opaque } from "./opaque/opaque.ts";
import { LimitError, Problems } from "./origin.ts";
import type { Fragment, Section } from "./section.ts";

/** What the files of one build share. */
export class Assembly {
  readonly recorder = new Recorder();
  readonly problems = new Problems(this.recorder);
  readonly evaluator = new Evaluator();
  readonly cache: LineCache;
  readonly sections: Section[] = [];
  readonly fragments: Fragment[] = [];
  readonly fixups: Fixups;
  /** The fields of branches written as numbers. Their values count from their fragments. */
  readonly displacements: number[] = [];
  readonly opaque: Opaque[] = [];
  readonly blobs = new Map<number, { written: string; path: string; skip: number }>();
  readonly macros = new Map<string, string>();
  private readonly filesRead = new Set<SourceFile>();
  private retained = 0;
  private bytes = 0;
  private expandedLines = 0;
  private expandedCharacters = 0;

  constructor(
    readonly spec: VersionSpec,
    readonly sources: Sources,
    readonly cpu: Cpu & Encoder,
    readonly choice: LinkerChoice,
  ) {
    this.cache = lineCacheFor(cpu);
    this.fixups = new Fixups(this.cache.templates, this.fragments);
  }

  countBytes(count: number): void {
    this.bytes += count;
    if (this.bytes > limits.imageSize) throw imageTooLarge();
  }

  /** A file that is read again counts as an expansion. */
  countFile(file: SourceFile, lines: number): void {
    if (this.filesRead.has(file)) this.countExpansion(lines + 1, file.text.length);
    else this.retained -= lines;
    this.filesRead.add(file);
  }

  /** For anything that keeps objects alive until the end of the build. */
  countRetained(): void {
    if (++this.retained > limits.retained) {
      throw expansionTooLarge(`${limits.retained} symbols, blocks and late values`);
    }
  }

  requireRoomFor(expandedLines: number): void {
    if (this.expandedLines + expandedLines > limits.expandedLines) {
      throw expansionTooLarge(`${limits.expandedLines} lines`);
    }
  }

  countExpansion(lines: number, characters: number): void {
    this.requireRoomFor(lines);
    this.expandedLines += lines;
    this.expandedCharacters += characters;
    if (this.expandedCharacters > limits.expandedCharacters) {
      throw expansionTooLarge(`${limits.expandedCharacters} characters`);
    }
    const records = this.fixups.count + this.recorder.fields.count;
    if (records > limits.records) throw expansionTooLarge(`${limits.records} values`);
  }
}

export function imageTooLarge(): LimitError {
  return new LimitError(`the image would be larger than ${limits.imageSize / 2 ** 20} MiB`, NONE);
}

function expansionTooLarge(limit: string): LimitError {
  return new LimitError(`macros, repeats and includes expand to more than ${limit}`, NONE);
}
