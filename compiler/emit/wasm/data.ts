import type { IndexTable } from "../../kernel/program.js";

export const LANES = 2;
export const SLOT_BYTES = 8 * LANES;

/** The constants and tables of one module, placed in memory one after another from `start`. */
export class DataSection {
  private readonly parts: Uint8Array[] = [];
  private readonly addresses = new Map<number | IndexTable, number>();
  end: number;

  constructor(readonly start: number) {
    this.end = start;
  }

  /** The address of a slot that holds `value` in every lane. */
  constant(value: number): number {
    return this.addresses.get(value) ?? this.place(value, new Float64Array(LANES).fill(value));
  }

  table(table: IndexTable): number {
    return this.addresses.get(table) ?? this.place(table, table.values);
  }

  bytes(): Uint8Array {
    return Buffer.concat(this.parts);
  }

  private place(key: number | IndexTable, values: Float64Array | Int32Array): number {
    const address = this.end;
    const padded = new Uint8Array(Math.ceil(values.byteLength / SLOT_BYTES) * SLOT_BYTES);
    padded.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    this.parts.push(padded);
    this.addresses.set(key, address);
    this.end += padded.length;
    return address;
  }
}
