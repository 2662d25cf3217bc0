// Reads a checkpoint's arrays into this run's, whose species, terms and slots another version of mechc
// may order or count differently.
import { readBytes } from "../../../io/bytes.js";
import { CHUNK } from "../output/file.js";
import type { GridMemory } from "../threads/memory.js";

/** What the positions in the arrays stand for. */
export interface ArrayAxes {
  /** Of a cell's state, those that are transported first. */
  readonly species: readonly string[];
  readonly transportedCount: number;
  /** The rows of a slot of the budgets. */
  readonly terms: readonly string[];
  /** Whether each cell's chemical rates follow the step sizes. Release 0.1.0 had none. */
  readonly hasChemicalRates?: boolean;
  /** Whether each column's coupling frequency follows those. Release 0.1.0 had none. */
  readonly hasCouplingFrequencies?: boolean;
  /** What each site has a series of. */
  readonly atSites: readonly string[];
}

/**
 * The index in `stored` of each of `names`, or -1. If as many are left over on both sides, they were
 * renamed, and are paired in order.
 */
export function matchNames(names: readonly string[], stored: readonly string[]): number[] {
  const indices = new Map(stored.map((name, at) => [name, at]));
  const current = new Set(names);
  const leftOver = stored.flatMap((name, at) => (current.has(name) ? [] : at));
  const areRenamed = names.length === stored.length;
  return names.map((name) => indices.get(name) ?? (areRenamed ? leftOver.shift()! : -1));
}

/** The arrays are the `count` doubles from the byte `start` on. False if these cannot be arrays of this grid. */
export function readArrays(
  file: { path: string; start: number; count: number },
  stored: ArrayAxes,
  axes: ArrayAxes,
  { state, air, stepSizes, chemicalRates, couplingFrequencies, ledger }: GridMemory,
): boolean {
  const cells = air.length;
  const slotLength = stored.terms.length * stored.transportedCount;
  const ratesPerCell = stored.hasChemicalRates ? stored.transportedCount : 0;
  const columns = stored.hasCouplingFrequencies ? couplingFrequencies.length : 0;
  const ledgerLength = file.count - columns - cells * (stored.species.length + 2 + ratesPerCell);
  if (ledgerLength < 0 || (ledgerLength > 0 && ledgerLength % slotLength !== 0)) return false;

  let position = file.start;
  const readRows = (
    count: number,
    width: number,
    take: (row: Float64Array, index: number) => void,
  ): void => {
    const perChunk = Math.ceil(CHUNK / (8 * width));
    for (let first = 0; first < count; first += perChunk) {
      const rows = Math.min(perChunk, count - first);
      // A copy, since doubles must be aligned.
      const bytes = new Uint8Array(readBytes(file.path, position, 8 * rows * width));
      const values = new Float64Array(bytes.buffer);
      position += bytes.length;
      for (let row = 0; row < rows; row++)
        take(values.subarray(row * width, (row + 1) * width), first + row);
    }
  };

  const sources = matchNames(axes.species, stored.species);
  readRows(cells, stored.species.length, (row, cell) =>
    sources.forEach((from, at) => (state[cell * sources.length + at] = row[from] ?? 0)),
  );
  for (const array of [air, stepSizes]) readRows(1, cells, (row) => array.set(row));
  const width = axes.transportedCount;
  readRows(ratesPerCell && cells, ratesPerCell, (row, cell) => {
    for (let at = 0; at < width; at++) chemicalRates[cell * width + at] = row[sources[at]] ?? 0;
  });
  if (columns > 0) readRows(1, columns, (row) => couplingFrequencies.set(row));
  const slots = ledger.length / (axes.terms.length * width);
  readRows(ledgerLength / stored.transportedCount, stored.transportedCount, (row, index) => {
    const name = stored.terms[index % stored.terms.length];
    // The moles present are summed anew at each output.
    if (name === "present" || !axes.terms.includes(name)) return;
    const slot = Math.floor(index / stored.terms.length) % slots;
    const first = (slot * axes.terms.length + axes.terms.indexOf(name)) * width;
    for (let at = 0; at < width; at++) ledger[first + at] += row[sources[at]] ?? 0;
  });
  return true;
}
