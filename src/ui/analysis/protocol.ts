import type { Summary } from "../../report/formats/sections.ts";
import type { Change, Finding, NoiseHunk, NoiseKind } from "../../report/model.ts";

// What the interface and the analysis tell each other. All of it can cross between threads.

export enum FixKind {
  None,
  Safe,
  Unsafe,
}

export enum Decision {
  Open,
  Accepted,
  Skipped,
}

export interface Snapshot {
  readonly summary: Summary;
  /** By finding id: a FixKind, and a Decision. */
  readonly fixes: Uint8Array;
  readonly decisions: Uint8Array;
}

/** Where a saved file could change the outcome: anywhere in these folders, or these very files. */
export interface Watched {
  readonly folders: readonly string[];
  readonly files: readonly string[];
}

/** A real change, or the noise in one routine. */
export interface Entry {
  readonly id: number;
  readonly label: string;
  readonly kind: Change["kind"] | NoiseKind;
  readonly isNoise: boolean;
  /** In bytes for a change, in lines for noise. */
  readonly removed: number;
  readonly added: number;
}

export type EntryDetail = { readonly change: Change } | { readonly noise: readonly NoiseHunk[] };

export interface FileGroup {
  readonly path: string;
  readonly ids: Int32Array;
}

export interface RuleGroup {
  readonly rule: string;
  readonly ids: Int32Array;
  readonly files: readonly FileGroup[];
}

export type FindingDetail = Omit<Finding, "preview">;
