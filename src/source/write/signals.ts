const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

let isHolding = false;

function release(): void {
  isHolding = false;
  for (const signal of SIGNALS) process.off(signal, deliver);
}

/** Ends the process as the signal would have, unless the program has its own use for it. */
function deliver(signal: NodeJS.Signals): void {
  release();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

/** Keeps Ctrl-C and its kin from ending the process until the running code returns to the event loop. */
export function holdSignals(): void {
  if (isHolding) return;
  isHolding = true;
  for (const signal of SIGNALS) process.on(signal, deliver);
  // The loop looks for signals once between these two turns.
  setImmediate(() => setImmediate(release));
}
