// Refuses a grid that would not fit in memory, before any of it is made.
import { totalmem } from "node:os";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { countOf } from "../../../io/suggest.js";
import type { Scenario } from "../../../scenario/read.js";
import type { Mesh, FieldBuffer } from "../plan.js";
import { bytesFor } from "./memory.js";

/** A thread's own heap and code. */
const THREAD_BYTES = 2e8;
/** The longest array of Node 20. */
const MAX_ARRAY_LENGTH = 2 ** 32 - 1;
/** The set-up's arrays, for each column. */
const COLUMN_BYTES = 200;

export interface MemoryDemand {
  readonly mesh: Pick<Mesh, "nx" | "ny" | "nz">;
  readonly species: number;
  readonly buffers?: readonly FieldBuffer[];
  /** The bytes of one output time. */
  readonly record?: number;
  /** The doubles that the means over time take. */
  readonly averaged?: number;
  readonly threads?: number;
}

const gigabytes = (bytes: number): string =>
  `${Number((bytes / 1e9).toPrecision(3)).toLocaleString("en-US")} GB`;

export function checkMemory(
  { mesh, species, buffers = [], record = 0, averaged = 0, threads = 1 }: MemoryDemand,
  { locate }: Scenario,
  diagnostics: Diagnostics,
): void {
  const cells = mesh.nx * mesh.ny * mesh.nz;
  const needed =
    bytesFor(mesh, species, buffers) +
    record +
    // With their copy at an output time.
    16 * averaged +
    threads * (THREAD_BYTES + COLUMN_BYTES * mesh.nx * mesh.ny);
  // macOS counts its file cache as used.
  const available = process.platform === "darwin" ? totalmem() : process.availableMemory();
  const refuse = (fault: string, hint: string): never =>
    diagnostics.abort(
      "limit-exceeded",
      `${countOf(cells, "cell")} of ${species} species ${fault}`,
      locate(["grid"], "key"),
      { hint },
    );
  const smaller = "use fewer cells or layers, or a coarse grid with a nest";
  if (needed > available)
    refuse(`need ${gigabytes(needed)} of memory, but ${gigabytes(available)} are free`, smaller);
  if (cells * species > MAX_ARRAY_LENGTH)
    refuse(`are more than ${countOf(MAX_ARRAY_LENGTH, "value")}`, smaller);
  if (record > MAX_ARRAY_LENGTH)
    refuse(`need ${gigabytes(record)} for each output time`, "choose fewer under grid.output");
}
