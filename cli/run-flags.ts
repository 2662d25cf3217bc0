import type { Dialect } from "../compiler/names.js";
import type { RunOptions } from "../drivers/box/run.js";

export interface RunFlags extends Omit<RunOptions, "method"> {
  readonly method?: RunOptions["method"] | "ieh";
  readonly threads?: number;
  readonly checkpoint?: string;
  readonly checkpointEvery?: number;
  readonly dialect?: Dialect;
  readonly output?: readonly string[];
  readonly provenance?: readonly string[];
  readonly json?: boolean;
  readonly summary?: boolean;
}
