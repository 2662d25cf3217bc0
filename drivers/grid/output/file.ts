// Streams a run's output times to its NetCDF file.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { readBytes } from "../../../io/bytes.js";
import {
  RECORD_COUNT_OFFSET,
  encode,
  layOutClassic,
  RecordWriter,
  type ClassicLayout,
} from "../../../io/netcdf/write-classic.js";
import { reasonOf } from "../inputs/data-files.js";
import { GridFileError } from "../result.js";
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

export class GridOutputFile {
  readonly layout: ClassicLayout;
  private shared?: OutputRecord;
  private writer?: RecordWriter;

  constructor(
    readonly path: string,
    private readonly contents: OutputStructure,
    private readonly selection: OutputSelection,
  ) {
    this.layout = layOutClassic(contents);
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

  /** Starts the file anew, or goes on after its first `records`. */
  open(records: number): void {
    this.writer = writing(this.path, () => new RecordWriter(this.path, this.layout, records));
  }

  /** Completes the record that the threads have filled, and writes it. */
  append(time: number, budget: readonly number[]): void {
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
    writing(this.path, () => this.writer!.append(bytes));
  }

  /** The SHA-256 of the header and the last of `records` on the disk; undefined if the file is not that long. */
  digest(records: number): string | undefined {
    const { head, recordSize } = this.layout;
    const end = head.length + records * recordSize;
    if ((statSync(this.path, { throwIfNoEntry: false })?.size ?? 0) < end) return undefined;
    const hash = createHash("sha256").update(
      readBytes(this.path, 0, head.length).subarray(RECORD_COUNT_OFFSET + 4),
    );
    for (let from = records > 0 ? end - recordSize : end; from < end; from += CHUNK)
      hash.update(readBytes(this.path, from, Math.min(CHUNK, end - from)));
    return hash.digest("hex");
  }

  close(): void {
    this.writer?.close();
  }
}
