// A checkpoint file: a line that names its format, a line of JSON, the arrays of the run as
// little-endian doubles, and the SHA-256 of all that.
import { createHash } from "node:crypto";
import { rmSync, statSync } from "node:fs";
import { readBytes, replaceFile } from "../../io/bytes.js";
import { listNames } from "../../io/suggest.js";
import { asDataError } from "./inputs/data-files.js";
import { CHUNK, writing } from "./output/file.js";
import { GridFileError } from "./result.js";
import type { GridMemory } from "./threads/memory.js";
import type { GridRunState } from "./time-loop.js";

const FORMAT = "mechc grid checkpoint";
const FORMAT_VERSION = 1;
const OPENING = new RegExp(`^${FORMAT} (\\d+) (\\d+)\n`);
const DIGEST_BYTES = 32;

/** A hash of each thing that the result depends on, by what a message calls it. */
export type Fingerprint = Readonly<Record<string, string>>;

/** What a run keeps beside the arrays. */
export interface Saved {
  readonly position: GridRunState;
  readonly times: number[];
  /** The moles of each moving species when the run began. */
  readonly initial: number[];
  /** For each output time, the values at the sites. */
  readonly rows: number[][];
  /** The digest of the NetCDF file so far, if the run writes one. */
  readonly output?: string;
}

export const hashOf = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

export function hashOfFile(path: string): string {
  const hash = createHash("sha256");
  for (let from = 0, { size } = statSync(path); from < size; from += CHUNK)
    hash.update(readBytes(path, from, CHUNK));
  return hash.digest("hex");
}

export class Checkpoint {
  /** The arrays, in pieces that are short enough for any call. */
  private readonly pieces: Uint8Array[];

  constructor(
    readonly path: string,
    private readonly fingerprint: Fingerprint,
    { state, air, stepSizes, ledger }: GridMemory,
  ) {
    this.pieces = [state, air, stepSizes, ledger].flatMap(({ buffer, byteLength }) =>
      Array.from(
        { length: Math.ceil(byteLength / CHUNK) },
        (_, at) => new Uint8Array(buffer, at * CHUNK, Math.min(CHUNK, byteLength - at * CHUNK)),
      ),
    );
  }

  save(saved: Saved): void {
    const json = Buffer.from(`${JSON.stringify({ fingerprint: this.fingerprint, ...saved })}\n`);
    const parts = [
      Buffer.from(`${FORMAT} ${FORMAT_VERSION} ${json.length}\n`),
      json,
      ...this.pieces,
    ];
    const digest = parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();
    writing(this.path, () => replaceFile(this.path, [...parts, digest]));
  }

  /** Fills the arrays. Undefined if there is no such file. */
  restore(): Saved | undefined {
    try {
      return statSync(this.path, { throwIfNoEntry: false }) && this.read();
    } catch (error) {
      const fault = asDataError(error);
      throw fault ? new GridFileError(fault.message) : error;
    }
  }

  private read(): Saved {
    const { path } = this;
    const [opening, version, length] =
      OPENING.exec(readBytes(path, 0, 64).toString("latin1")) ?? [];
    if (opening === undefined)
      throw new GridFileError(`${path} is no checkpoint, and would be overwritten by one`);
    if (Number(version) !== FORMAT_VERSION)
      this.refuse(
        `it has version ${version} of the format, and this mechc reads ${FORMAT_VERSION}`,
      );
    const end = statSync(path).size - DIGEST_BYTES;
    const hash = createHash("sha256");
    for (let from = 0; from < end; from += CHUNK)
      hash.update(readBytes(path, from, Math.min(CHUNK, end - from)));
    if (end < 0 || !hash.digest().equals(readBytes(path, end, DIGEST_BYTES)))
      this.refuse("it is damaged");

    const { fingerprint, ...saved } = JSON.parse(
      readBytes(path, opening.length, Number(length)).toString(),
    ) as Saved & { fingerprint: Fingerprint };
    const changed = Object.keys({ ...this.fingerprint, ...fingerprint }).filter(
      (what) => fingerprint[what] !== this.fingerprint[what],
    );
    if (changed.length > 0)
      this.refuse(`${listNames(changed)} ${changed.length > 1 ? "have" : "has"} changed`);
    let position = opening.length + Number(length);
    for (const piece of this.pieces) {
      piece.set(readBytes(path, position, piece.length));
      position += piece.length;
    }
    return saved;
  }

  refuse(cause: string): never {
    throw new GridFileError(`cannot resume from ${this.path}: ${cause}; delete it to start again`);
  }

  remove(): void {
    for (const path of [this.path, `${this.path}.partial`]) rmSync(path, { force: true });
  }
}
