import { build, toolchainOf } from "../../dialect/registry.ts";
import type { Program } from "../../model/program.ts";
import type { VersionSpec } from "../../model/version.ts";
import type { Sources } from "../../source/sources.ts";

/** What the drafts start from and aim at. */
export interface Goal {
  readonly parent: Program;
  /** The dump, without the checksums that the toolchain works out by itself. */
  readonly image: Uint8Array;
  /** The flags with which the finished version is built. */
  readonly toolFlags: VersionSpec["toolFlags"];
}

/** A header that a tool writes after the link is that tool's to get right, and no line of the source changes for it. */
export function goalFor(spec: VersionSpec, sources: Sources, dump: Uint8Array): Goal {
  const stamping = toolchainOf(spec).dialect.stampingFor?.(spec, dump);
  if (!stamping) return { parent: build(spec, sources), image: dump, toolFlags: spec.toolFlags };
  const parent = build({ ...spec, toolFlags: stamping.withoutSums }, sources);
  const image = Uint8Array.from(dump);
  for (const { start, end } of stamping.sums) image.set(parent.image.subarray(start, end), start);
  return { parent, image, toolFlags: stamping.toolFlags };
}
