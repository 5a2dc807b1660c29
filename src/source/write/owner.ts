import { createHash } from "node:crypto";
import fs from "node:fs";
import { hostname, uptime } from "node:os";
import { threadId } from "node:worker_threads";
import { errorCode } from "../system-error.ts";

/** A write takes seconds, so another machine's journal of this age has been abandoned. */
const FOREIGN_LIFETIME_MS = 60_000;
const UNKNOWN_START = "0";

function fromProc(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** Linux tells when a process started, which tells it apart from a later one with the same id. */
function processStatus(pid: number): { start: string; isZombie: boolean } {
  const stat = fromProc(() => fs.readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { start: fields[19] ?? UNKNOWN_START, isZombie: fields[0] === "Z" };
}

/** Containers may share a host name but not their process ids. */
function machine(): string {
  const namespace = fromProc(() => fs.readlinkSync("/proc/self/ns/pid"));
  return createHash("sha256").update(`${hostname()} ${namespace}`).digest("hex").slice(0, 8);
}

/** Names this thread of this process, as MACHINE-PID-START-THREAD. */
export function currentOwner(): string {
  return [machine(), process.pid, processStatus(process.pid).start, threadId].join("-");
}

export function describeOwner(owner: string): string {
  const [host, pid] = owner.split("-");
  return host === machine() ? `process ${pid}` : `process ${pid} of another machine or container`;
}

/** Whether the owner of a journal, last touched `ageMs` ago, may still be at work. */
export function isAtWork(owner: string, ageMs: number): boolean {
  // Writes are synchronous, so this thread can only meet what it failed to clear away.
  if (owner === currentOwner()) return false;
  const [host, pid, start] = owner.split("-");
  if (host !== machine()) return ageMs < FOREIGN_LIFETIME_MS;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return false;
  }
  const status = processStatus(Number(pid));
  if (status.start === UNKNOWN_START) return ageMs < uptime() * 1000;
  return status.start === start && !status.isZombie;
}
