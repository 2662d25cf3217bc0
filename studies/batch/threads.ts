import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { limitThreads } from "../../io/address-space.js";
import { InputError, type Diagnostic } from "../../io/diagnostic.js";
import { workerPath } from "../../io/shipped.js";
import { RunError } from "../run-error.js";
import type { Member, Runner } from "./members.js";

/** An error loses its class between threads, so it is sent as data. */
export type MemberReply =
  { output: unknown } | { diagnostics: readonly Diagnostic[] } | { failure: string };

export interface ThreadOptions {
  /** The most to use; by default one for each core. */
  readonly threads?: number;
  /** Called with the share of the members that are done. */
  readonly onProgress?: (fraction: number) => void;
}

/** The output of each member. This thread is one of those that work, so a short study waits for no other. */
export async function runMembers(
  runner: Runner,
  members: readonly Member[],
  { threads = availableParallelism(), onProgress }: ThreadOptions,
): Promise<unknown[]> {
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError("`threads` must be a whole number above 0");
  const { isOnDisk, file } = runner.study;
  const others = isOnDisk ? limitThreads(Math.min(threads, members.length)) - 1 : 0;
  const pool =
    others > 0
      ? new (await import("piscina")).Piscina({
          filename: workerPath("member"),
          workerData: resolve(file),
          minThreads: others,
          maxThreads: others,
          execArgv: [],
        })
      : undefined;
  const runElsewhere = async (member: Member): Promise<unknown> => {
    const reply = (await pool!.run(member)) as MemberReply;
    if ("output" in reply) return reply.output;
    throw "failure" in reply ? new RunError(reply.failure) : new InputError(reply.diagnostics);
  };
  const runHere = async (member: Member): Promise<unknown> => {
    // Lets the replies of the other threads in.
    await new Promise(setImmediate);
    return runner.run(member);
  };

  const outputs = new Array<unknown>(members.length);
  const failures = new Map<number, unknown>();
  let next = 0;
  let done = 0;
  const work = async (run: (member: Member) => Promise<unknown>): Promise<void> => {
    while (next < members.length && failures.size === 0) {
      const index = next++;
      await run(members[index]).then(
        (output) => (outputs[index] = output),
        (error) => failures.set(index, error),
      );
      onProgress?.(++done / members.length);
    }
  };
  await Promise.all([work(runHere), ...Array.from({ length: others }, () => work(runElsewhere))]);
  await pool?.destroy();
  if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
  return outputs;
}
