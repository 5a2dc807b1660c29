import type { Change, Criterion, FixSummary, Proof, Report, Shift, ShownLine } from "../model.ts";

export const FIX_NAMES = { safe: "safe fix", unsafe: "unsafe fix", none: "no fix" } as const;

export const NO_EDIT_YET = "No preview: this fix waits for the other fixes on these lines.";

export function number(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(value: number, noun: string, plural = `${noun}s`): string {
  return `${number(value)} ${value === 1 ? noun : plural}`;
}

export function signed(value: number): string {
  return value > 0 ? `+${number(value)}` : number(value);
}

export function address(value: number): string {
  return `0x${value.toString(16).padStart(value > 0xffff ? 6 : 4, "0")}`;
}

export function addressAndBytes(shown: ShownLine): string {
  return shown.address === undefined
    ? ""
    : `${address(shown.address).slice(2)} ${shown.bytes ?? ""}`;
}

export function shiftRange({ oldAddress, size }: Shift): string {
  return size > 1
    ? `${address(oldAddress)}–${address(oldAddress + size - 1)}`
    : address(oldAddress);
}

/** Rounded down, so that only the whole is 100%. */
export function percent(part: number, whole: number): string {
  return `${Math.floor((1000 * part) / whole) / 10}%`;
}

export function describeChange({ kind, old, new: now }: Change): string {
  const resized = `${number(old.size)} → ${count(now.size, "byte")}`;
  switch (kind) {
    case "insert":
      return `${count(now.size, "byte")} inserted`;
    case "delete":
      return `${count(old.size, "byte")} deleted`;
    case "move":
      return `${count(now.size, "byte")} moved from ${address(old.address)}`;
    case "padding":
      return `padding, ${resized}`;
    case "replace":
      return old.size === now.size ? `${count(now.size, "byte")} changed` : `changed, ${resized}`;
  }
}

/** Where a change is in the new tree, or for a deletion where it was in the old. */
export function placeOf(change: Change): string {
  const { file, line } = change.kind === "delete" ? change.old : change.new;
  return `${file}:${line}`;
}

export function realChanges(report: Pick<Report, "changes">): Change[] {
  return report.changes.filter(({ kind }) => kind !== "padding");
}

/** The kinds of noise that occur, the largest first. */
export function noiseKinds({ noise }: Pick<Report, "noise">): Report["noise"] {
  return noise.filter(({ lines }) => lines > 0).sort((a, b) => b.lines - a.lines);
}

/** One sentence on how much of the plain diff matters. */
export function verdict(report: Pick<Report, "changes" | "diff" | "shifts">): string {
  const { rawLines, minimizedLines } = report.diff;
  const changes = realChanges(report).length;
  const found = changes === 0 ? noChanges(report) : count(changes, "real change");
  if (rawLines <= minimizedLines) return `${found}.`;
  return `${found}; ${percent(rawLines - minimizedLines, rawLines)} of the plain diff is noise.`;
}

export function criterionCounts({ score, good, total, counts }: Criterion): string {
  return score === null ? "not measured" : `${number(good)} of ${number(total)} ${counts}`;
}

export function describeProof({ identical, sourceBytes, dumpBytes }: Proof): string {
  const built = `${count(sourceBytes, "byte")} built from source`;
  const origin =
    dumpBytes > 0
      ? `${built}; ${number(dumpBytes)} taken from a dump, and so not proven.`
      : `${built}, none taken from a dump.`;
  if (identical) return origin;
  return sourceBytes + dumpBytes === 0
    ? "Nothing was built, so nothing is proven."
    : `NOT proven identical. ${origin}`;
}

export function fixesApplied({ applied }: FixSummary): number {
  return Object.values(applied).reduce((sum, each) => sum + each, 0);
}

export function describeFix(fixed: FixSummary, proof: Proof): string {
  const { written, files } = fixed;
  if (files.length === 0) return "No fix to apply; no file was changed.";
  const done = `${count(fixesApplied(fixed), "fix", "fixes")} to ${count(files.length, "file")}`;
  const proven = proof.identical ? " Every image is byte-identical." : "";
  return `${written ? "Applied" : "Would apply"} ${done}.${proven}`;
}

export function describeDropped(dropped: FixSummary["dropped"][number]): string {
  const { tree, file, line, rule, reason } = dropped;
  return `${tree}/${file}:${line}: dropped a fix of ${rule}: ${reason}`;
}

const MOST_USERS = 3;

/** One sentence for each move that only its uses speak for. */
export function assumptions({ shifts }: Pick<Report, "shifts">): string[] {
  return shifts.flatMap(({ uses, ...shift }) => {
    if (!uses) return [];
    const users = [...new Set(uses.map(({ label, file, line }) => label || `${file}:${line}`))];
    const others =
      users.length > MOST_USERS ? ` and ${number(users.length - MOST_USERS)} more` : "";
    const where = users.slice(0, MOST_USERS).join(", ") + others;
    const what = shift.space === "ram" ? "RAM" : "The changed data at";
    return `${what} ${shiftRange(shift)} is assumed to have moved by ${signed(shift.by)}: ${count(uses.length, "use")}, in ${where}.`;
  });
}

/** What to say in the place of an empty list of changes. */
function noChanges(report: Pick<Report, "shifts">): string {
  const assumed = report.shifts.filter(({ grounds }) => grounds === "assumed").length;
  return assumed === 0 ? "No real changes" : `Nothing but ${count(assumed, "assumed move")} of RAM`;
}
