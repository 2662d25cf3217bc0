// A checkpoint file: a line that names its format, a line of JSON, the arrays of the run as
// little-endian doubles, and the SHA-256 of all that.
import { createHash } from "node:crypto";
import { rmSync, statSync } from "node:fs";
import { readBytes, replaceFile } from "../../../io/bytes.js";
import { VERSION } from "../../../io/shipped.js";
import { listNames } from "../../../io/suggest.js";
import { asDataError } from "../inputs/data-files.js";
import { CHUNK, writing, type GridOutputFile } from "../output/file.js";
import type { PreparedGrid } from "../prepare.js";
import { GridFileError } from "../result.js";
import type { GridMemory } from "../threads/memory.js";
import type { GridRunState } from "../time-loop.js";
import { matchNames, readArrays, type ArrayAxes } from "./arrays.js";
import { confirmInputs, listChanges, type GridProvenance, type RunIdentity } from "./identity.js";

const FORMAT = "mechc grid checkpoint";
const FORMAT_VERSION = 1;
const OPENING = new RegExp(`^${FORMAT} (\\d+) (\\d+)\n`);
const DIGEST_BYTES = 32;
/** Where the fingerprint holds the version that wrote it. */
const VERSION_KEY = "the version of mechc";
/** Release 0.1.0 stored no axes. It had these terms, and species in the order that they have today. */
const FIRST_TERMS = ["emission", "deposition", "inflow", "outflow", "chemistry", "present"];

/** What a run keeps beside the arrays. */
export interface RunProgress {
  readonly position: GridRunState;
  readonly times: number[];
  /** The moles of each transported species when the run began. */
  readonly initial: number[];
  /** For each output time, the values at the sites. */
  readonly rows: number[][];
  /** The species of the NetCDF file's budget, in its order. */
  readonly budgeted: readonly string[];
}

interface CheckpointHeader extends RunProgress, RunIdentity {
  readonly axes?: ArrayAxes;
  /** The digest of the NetCDF file so far, if the run writes one. */
  readonly output?: string;
}

interface CheckpointedRun {
  readonly prepared: PreparedGrid;
  readonly identity: RunIdentity;
  readonly provenance: GridProvenance;
  readonly axes: ArrayAxes;
  readonly memory: GridMemory;
  /** The state of the means over time, if the scenario has any. It follows the other arrays. */
  readonly averages?: Float64Array;
  readonly output?: GridOutputFile;
}

export class Checkpoint {
  constructor(
    private readonly path: string,
    private readonly run: CheckpointedRun,
  ) {}

  save(progress: RunProgress): void {
    const { identity, axes, memory, averages, output } = this.run;
    const header: CheckpointHeader = {
      ...identity,
      fingerprint: { [VERSION_KEY]: VERSION, ...identity.fingerprint },
      axes,
      ...progress,
      output: output?.digest(progress.times.length),
    };
    const json = Buffer.from(`${JSON.stringify(header)}\n`);
    // In pieces that are short enough for any call.
    const arrays = [
      memory.state,
      memory.air,
      memory.stepSizes,
      memory.chemicalRates,
      memory.couplingFrequencies,
      memory.ledger,
      ...(averages ? [averages] : []),
    ].flatMap(({ buffer, byteLength }) =>
      Array.from(
        { length: Math.ceil(byteLength / CHUNK) },
        (_, at) => new Uint8Array(buffer, at * CHUNK, Math.min(CHUNK, byteLength - at * CHUNK)),
      ),
    );
    const parts = [Buffer.from(`${FORMAT} ${FORMAT_VERSION} ${json.length}\n`), json, ...arrays];
    const digest = parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();
    writing(this.path, () => replaceFile(this.path, [...parts, digest]));
  }

  /**
   * Fills the arrays, and takes from `start` what the file lacks. Undefined if there is no such file.
   * There is a notice if another version of mechc wrote it.
   */
  restore(start: RunProgress): { progress: RunProgress; notice?: string } | undefined {
    try {
      const stats = statSync(this.path, { throwIfNoEntry: false });
      if (stats && !stats.isFile())
        throw new GridFileError(`cannot keep a checkpoint in ${this.path}: it is no regular file`);
      return stats && this.read(start);
    } catch (error) {
      const fault = asDataError(error);
      throw fault ? new GridFileError(fault.message) : error;
    }
  }

  remove(): void {
    for (const path of [this.path, `${this.path}.partial`]) rmSync(path, { force: true });
  }

  private read(start: RunProgress): { progress: RunProgress; notice?: string } {
    const { path } = this;
    const { axes, memory, averages } = this.run;
    const { header, arraysStart, arraysEnd } = this.readHeader();
    const { [VERSION_KEY]: version, ...fingerprint } = header.fingerprint;
    const isSameVersion = version === VERSION && header.axes !== undefined;
    this.checkInputs({ ...header, fingerprint }, isSameVersion);

    const stored = header.axes ?? {
      ...axes,
      terms: FIRST_TERMS,
      hasChemicalRates: undefined,
      hasCouplingFrequencies: undefined,
    };
    const averagesStart = arraysEnd - (averages?.byteLength ?? 0);
    const file = { path, start: arraysStart, count: (averagesStart - arraysStart) / 8 };
    if (!readArrays(file, stored, axes, memory)) this.refuse("its grid has another size");
    for (let at = 0; averages && at < averages.byteLength; at += CHUNK) {
      const length = Math.min(CHUNK, averages.byteLength - at);
      new Uint8Array(averages.buffer, at, length).set(readBytes(path, averagesStart + at, length));
    }
    const species = matchNames(axes.species, stored.species);
    const series = matchNames(axes.atSites, stored.atSites);
    const width = stored.atSites.length;
    const progress = {
      position: {
        ...start.position,
        ...header.position,
        mixingLags: stored.hasChemicalRates === undefined,
      },
      times: header.times,
      initial: species.slice(0, axes.transportedCount).map((from) => header.initial[from] ?? 0),
      rows: header.rows.map((row) =>
        Array.from({ length: row.length / width }, (_, site) =>
          series.map((from) => (from < 0 ? NaN : row[site * width + from])),
        ).flat(),
      ),
      budgeted: header.budgeted ?? start.budgeted,
    };
    if (isSameVersion) return { progress };
    const added = axes.species.filter((_, at) => species[at] < 0);
    const notice =
      `${path} was written by another version of mechc (${version}), ` +
      "so the results may differ from those of an unbroken run" +
      (added.length > 0 ? `; it lacks ${listNames(added)}, for which 0 is taken` : "");
    return { progress, notice };
  }

  private readHeader(): { header: CheckpointHeader; arraysStart: number; arraysEnd: number } {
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
    const json = readBytes(path, opening.length, Number(length)).toString();
    return {
      header: JSON.parse(json) as CheckpointHeader,
      arraysStart: opening.length + Number(length),
      arraysEnd: end,
    };
  }

  /** Also has the output go on in the layout that its file has. */
  private checkInputs(header: CheckpointHeader, isSameVersion: boolean): void {
    const { prepared, identity, provenance, output } = this.run;
    const before = output?.adoptFile();
    const hasOwnOutput = header.output === output?.digest(header.times.length);
    const stored = hasOwnOutput && before ? (JSON.parse(before) as GridProvenance) : undefined;
    const asWritten =
      header.asWritten ??
      confirmInputs({ ...header, provenance: stored }, { ...identity, provenance }, prepared);
    const changed = listChanges({ ...header, asWritten }, identity, isSameVersion);
    if (changed.length > 0)
      this.refuse(`${listNames(changed)} ${changed.length > 1 ? "have" : "has"} changed`);
    if (!hasOwnOutput) this.refuse(`${output!.path} is not the output that it goes with`);
  }

  private refuse(cause: string): never {
    throw new GridFileError(`cannot resume from ${this.path}: ${cause}; delete it to start again`);
  }
}
