#!/usr/bin/env node
import { isWasmAtRisk } from "../io/address-space.js";
import { runProgram } from "./program.js";
import { restartWithoutGuardPages } from "./restart.js";

function fail(message: string): never {
  process.stderr.write(`error: ${message}\n`);
  process.exit(1);
}

// A reader that has seen enough, as `head` has, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE")
    fail(`cannot write to standard output: ${error.message.replace(/^\w+: |, write$/g, "")}`);
});
// There is nowhere left to say this.
process.stderr.on("error", () => {});

if (!process.env.MECHC_DEBUG) {
  process.on("uncaughtException", (error: unknown) => {
    const [message] = (error instanceof Error ? error.message : String(error)).split("\n");
    fail(
      /out of memory|allocation failed|could not allocate memory|\bOOM\b/i.test(message)
        ? `memory ran out (${message}); try fewer --threads, or ask for more memory`
        : `mechc has a bug: ${message}. Please report it, with what MECHC_DEBUG=1 then prints`,
    );
  });
}

process.exitCode = isWasmAtRisk()
  ? await restartWithoutGuardPages()
  : await runProgram(process.argv.slice(2), process);
