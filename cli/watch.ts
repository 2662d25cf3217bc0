// Polls instead of subscribing: that also sees a file replaced by an editor, one that does not
// exist yet, and one on a network drive.
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { diskHost, type Host } from "../io/files.js";

const POLL_MS = 150;

function readStamp(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return "absent";
  }
}

/**
 * Calls `read`, and again whenever a file or folder that it asked the host for has changed, until
 * `signal` aborts. `show` gets each result that comes from other files than the one before.
 */
export async function watch<T>(
  read: (host: Host) => Promise<T>,
  show: (result: T) => void,
  signal: AbortSignal,
): Promise<void> {
  let shown: string | undefined;
  while (!signal.aborted) {
    const files = new Map<string, string>();
    const folders = new Map<string, string>();
    const listing = (path: string): string => diskHost.listFolder(path).join("/");
    // Each is stamped before it is read, so that a change during the reading is not missed.
    const result = await read({
      readFile(path) {
        if (!files.has(path)) files.set(path, readStamp(path));
        return diskHost.readFile(path);
      },
      listFolder(path) {
        if (!folders.has(path)) folders.set(path, listing(path));
        return diskHost.listFolder(path);
      },
    });
    const stamps = JSON.stringify([...files]);
    if (stamps !== shown) show(result);
    shown = stamps;

    const isCurrent = (): boolean =>
      [...files].every(([path, stamp]) => readStamp(path) === stamp) &&
      [...folders].every(([path, names]) => listing(path) === names);
    do await sleep(POLL_MS);
    while (!signal.aborted && isCurrent());
  }
}

/** Runs a task with a signal that Ctrl-C, or a request to terminate, aborts. */
export async function untilInterrupted(
  task: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  process.once("SIGINT", stop).once("SIGTERM", stop);
  try {
    await task(controller.signal);
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}
