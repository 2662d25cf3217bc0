// `ulimit -v`, which many clusters set. V8 reserves about 10 GB of addresses around each WebAssembly
// memory, and so needs no bounds checks. Under that limit this fails, unless Node starts with a flag.
import { readFileSync } from "node:fs";

const NO_GUARD_PAGES = "--disable-wasm-trap-handler";

/** V8 also reserves all that a memory may grow to, which for wabt, RDKit and HDF5 is 2 to 4 GB. */
const MAX_WASM_BYTES = 2 ** 29;
const WASM_PAGE_BYTES = 2 ** 16;
/** Those three memories, and 0.5 GB each for the thread's code and that of its RDKit thread. Without room, V8 aborts. */
const BYTES_PER_THREAD = 3e9;

/** In bytes. Infinity where there is none, and on systems other than Linux. */
function readLimit(): number {
  try {
    const limits = readFileSync("/proc/self/limits", "latin1");
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** Whether there is a limit, and Node lacks the flag. */
export function isWasmAtRisk(): boolean {
  const options = [...process.execArgv, process.env.NODE_OPTIONS ?? ""];
  return !options.some((option) => option.includes(NO_GUARD_PAGES)) && readLimit() < Infinity;
}

/** The flags with which Node fits into the limit. */
export function flagsForLimit(): string[] {
  const pages = Math.floor(Math.min(MAX_WASM_BYTES, readLimit() / 16) / WASM_PAGE_BYTES);
  return [NO_GUARD_PAGES, `--wasm-max-mem-pages=${pages}`];
}

/** As many of the threads as the limit has room for. */
export function limitThreads(wanted: number): number {
  return Math.min(wanted, Math.max(1, Math.floor(readLimit() / BYTES_PER_THREAD)));
}
