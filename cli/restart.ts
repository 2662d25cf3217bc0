import { flagsForLimit } from "../io/address-space.js";

/** Runs this command line again so that WebAssembly works under `ulimit -v`, and gives its exit status. */
export function restartWithoutGuardPages(): Promise<number> {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const child = spawn(
    process.execPath,
    [...flagsForLimit(), ...process.execArgv, ...process.argv.slice(1)],
    {
      stdio: "inherit",
      // Otherwise glibc reserves 64 MB for each thread that allocates.
      env: { MALLOC_ARENA_MAX: "2", ...process.env },
    },
  );
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => child.kill(signal));
  return new Promise((resolve) =>
    child.on("exit", (status, signal) => {
      if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
      resolve(status ?? 1);
    }),
  );
}
