// V8 reserves about 10 GB of addresses around each WebAssembly memory, and so needs no bounds checks.
// Under `ulimit -v`, which many clusters set, that fails. Node then has to start with a flag.
import { readFileSync } from "node:fs";

const FLAG = "--disable-wasm-trap-handler";

/** False if Node already has the flag. */
export function isAddressSpaceLimited(): boolean {
  if (process.execArgv.includes(FLAG) || process.env.NODE_OPTIONS?.includes(FLAG)) return false;
  try {
    return /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
  } catch {
    return false;
  }
}

/** Runs this command line again with the flag, and gives its exit status. */
export function restartWithoutGuardPages(): Promise<number> {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: "inherit",
    // Otherwise glibc reserves 64 MB for each thread that allocates.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => child.kill(signal));
  return new Promise((resolve) =>
    child.on("exit", (status, signal) => {
      if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
      resolve(status ?? 1);
    }),
  );
}
