// Streams a run's output times to its NetCDF file.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { readBytes } from "../../../io/bytes.js";
import { readClassicHeader } from "../../../io/netcdf/read-classic.js";
import { textAttribute } from "../../../io/netcdf/types.js";
import {
  RECORD_COUNT_OFFSET,
  encode,
  layOutClassic,
  RecordWriter,
  type ClassicLayout,
} from "../../../io/netcdf/write-classic.js";
import { asDataError, reasonOf } from "../inputs/data-files.js";
import { GridFileError } from "../result.js";
import type { CompletedAverages } from "./averages.js";
import type { OutputRecord } from "./record.js";
import type { OutputSelection } from "./selection.js";
import type { OutputStructure } from "./structure.js";

/** The bytes of a large file that are read at a time. */
export const CHUNK = 2 ** 24;

export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw new GridFileError(`cannot write ${path}: ${reasonOf((error as Error).message)}`);
  }
}

/** The bytes that each variable takes in a record. */
function listExtents({
  offsets,
  recordSize,
}: ClassicLayout): Map<string, { start: number; length: number }> {
  const starts = [...offsets.values(), recordSize];
  return new Map(
    Array.from(offsets, ([name, start], at) => [name, { start, length: starts[at + 1] - start }]),
  );
}

export class GridOutputFile {
  readonly layout: ClassicLayout;
  /** That of the file, which another version of mechc may have begun. */
  private onDisk: ClassicLayout;
  private shared?: OutputRecord;
  private writer?: RecordWriter;

  constructor(
    readonly path: string,
    private readonly contents: OutputStructure,
    private readonly selection: OutputSelection,
  ) {
    this.layout = layOutClassic(contents);
    this.onDisk = this.layout;
  }

  /** Takes the memory of a record when it is first asked for. */
  get maps(): OutputRecord {
    const { contents, selection } = this;
    const offsetOf = (name: string): number => this.layout.offsets.get(name)!;
    return (this.shared ??= {
      bytes: new Uint8Array(new SharedArrayBuffer(this.layout.recordSize)),
      layers: selection.layers,
      isDouble: contents.variables.at(-1)!.type === "double",
      shown: selection.mapped.map((shown, at) => ({
        ...shown,
        offset: offsetOf(contents.names[at][0]),
      })),
      conditions: contents.conditions.map((name) => ({ name, offset: offsetOf(name) })),
    });
  }

  /** Takes over the layout of the file that is there, if it is a NetCDF file. Gives its provenance. */
  adoptFile(): string | undefined {
    try {
      const header = readClassicHeader(this.path);
      const variables = header.entries.filter(({ isRecordVariable }) => isRecordVariable);
      const first = variables.at(0)?.begin ?? 0;
      this.onDisk = {
        head: readBytes(this.path, 0, Math.min(first, header.fileSize)),
        recordSize: header.recordSize,
        offsets: new Map(variables.map(({ name, begin }) => [name, begin - first])),
      };
      return textAttribute(header, "provenance");
    } catch (error) {
      if (asDataError(error)) return undefined;
      throw error;
    }
  }

  /** Starts the file anew, or goes on after its first `records`. */
  open(records: number): void {
    this.writer = writing(this.path, () => new RecordWriter(this.path, this.onDisk, records));
  }

  /** Completes the record that the threads have filled, and writes it. */
  append(time: number, budget: readonly number[], averages?: CompletedAverages): void {
    const { bytes, shown, isDouble } = this.maps;
    const { offsets } = this.layout;
    const size = isDouble ? 8 : 4;
    bytes.set(encode("double", [time]), offsets.get("time"));
    bytes.set(encode("double", budget), offsets.get("budget"));
    this.selection.sites.forEach(({ column }, site) =>
      shown.forEach(({ offset }, at) => {
        const from = offset + column * size;
        bytes.copyWithin(offsets.get(this.contents.names[at][1])! + site * size, from, from + size);
      }),
    );
    if (averages) this.putMeans(time, averages);
    writing(this.path, () => {
      if (averages?.daily) this.writeMaxima(averages.daily);
      this.writer!.append(this.fitToFile(bytes));
    });
  }

  /** A field that begins at the ground, and its values at the sites, as the file has them. */
  private encodeWithSites(field: Float64Array): [map: Buffer, series: Buffer] {
    const type = this.maps.isDouble ? "double" : "float";
    const atSites = this.selection.sites.map(({ column }) => field[column]);
    return [encode(type, field), encode(type, atSites)];
  }

  private putMeans(time: number, { since, means }: CompletedAverages): void {
    if (means.length === 0) return;
    const { bytes } = this.maps;
    const { offsets } = this.layout;
    bytes.set(encode("double", [(since + time) / 2]), offsets.get("mean_time"));
    bytes.set(encode("double", [since, time]), offsets.get("mean_time_bounds"));
    this.contents.averageNames!.means.forEach((names, at) =>
      this.encodeWithSites(means[at]).forEach((part, kind) =>
        bytes.set(part, offsets.get(names[kind])),
      ),
    );
  }

  private writeMaxima({ day, maxima }: NonNullable<CompletedAverages["daily"]>): void {
    const days = this.selection.averages!.days.length;
    let start = this.maximaStart;
    for (const part of maxima.flatMap((field) => this.encodeWithSites(field))) {
      this.writer!.overwrite(start + day * part.length, part);
      start += days * part.length;
    }
  }

  /** Where the daily maxima begin. They end the file's head, and are filled in as the run goes. */
  private get maximaStart(): number {
    const { averages, sites } = this.selection;
    const { x, y } = this.contents.dimensions;
    const size = this.contents.variables.at(-1)!.type === "double" ? 8 : 4;
    const fields = averages ? averages.maxima.length * averages.days.length : 0;
    return this.onDisk.head.length - size * fields * (x * y + sites.length);
  }

  /** Moves each variable to its place in the file's records. What this run cannot fill there is NaN. */
  private fitToFile(record: Uint8Array): Uint8Array {
    const own = listExtents(this.layout);
    const wanted = listExtents(this.onDisk);
    if (isDeepStrictEqual(own, wanted)) return record;
    const fitted = new Uint8Array(this.onDisk.recordSize).fill(0xff);
    for (const [name, { start, length }] of wanted) {
      const source = own.get(name);
      if (source?.length === length)
        fitted.set(record.subarray(source.start, source.start + length), start);
    }
    return fitted;
  }

  /** The SHA-256 of the header and the last of `records` on the disk; undefined if the file is not that long. */
  digest(records: number): string | undefined {
    const { head, recordSize } = this.onDisk;
    const end = head.length + records * recordSize;
    if ((statSync(this.path, { throwIfNoEntry: false })?.size ?? 0) < end) return undefined;
    const hash = createHash("sha256").update(
      readBytes(this.path, 0, Math.max(0, this.maximaStart)).subarray(RECORD_COUNT_OFFSET + 4),
    );
    for (let from = records > 0 ? end - recordSize : end; from < end; from += CHUNK)
      hash.update(readBytes(this.path, from, Math.min(CHUNK, end - from)));
    return hash.digest("hex");
  }

  close(): void {
    this.writer?.close();
  }
}
