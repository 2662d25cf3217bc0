// What a user may pass to sbatch. Slurm also takes any unambiguous beginning of an option's name.
import { CommandError } from "../../io/command-error.js";

export interface SbatchSettings {
  /** They go to sbatch as its arguments, and never through a shell. */
  readonly passed: readonly string[];
  /** The most tasks that run at once, as in --array=1-20%4. */
  readonly throttle?: number;
  readonly clusters?: string;
}

const RESERVED = ["array", "job-name", "chdir", "wrap"];

export function readSbatchOptions(options: readonly string[], shards: number): SbatchSettings {
  const passed: string[] = [];
  let throttle: number | undefined;
  let clusters = process.env.SBATCH_CLUSTERS;
  for (const option of options) {
    const [, name, value = ""] = /^--([a-z][a-z-]+)(?:=(.*))?$/s.exec(option) ?? [];
    const limit = new RegExp(`^(?:1-${shards})?%([1-9]\\d*)$`).exec(value);
    if (name && "array".startsWith(name) && limit) {
      throttle = Number(limit[1]);
      continue;
    }
    if (!name || RESERVED.some((each) => each.startsWith(name)))
      throw new CommandError(
        `cannot pass ${option} to sbatch: expected a long option such as --partition=short. ` +
          "mechc sets the array, its name and its folder; --array=%4 lets four tasks run at once",
        2,
      );
    if (name === "clusters" || name === "cluster") clusters = value;
    passed.push(option);
  }
  return { passed, throttle, clusters };
}
