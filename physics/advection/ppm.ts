// The piecewise parabolic method of Colella and Woodward (1984, J. Comput. Phys. 54, 174), with
// the moles of air as its coordinate. So cells may differ in size, and air and tracers move alike.
import { instantiateFormulas, type RowFormulas } from "./ppm-rows.js";

const PAGE_BYTES = 65_536;
/** Fewer species than this are copied faster by a loop than by `set`. */
const MIN_BULK_COPY = 24;

/** Where a line's mixing ratios lie: species s of cell i is `values[first + i × stride + s]`. */
export interface Tracers {
  readonly values: Float64Array;
  readonly first: number;
  readonly stride: number;
  /** By species: the mixing ratios of air that enters before the first cell and after the last. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** By species: the moles that enter are added to one, and those that leave taken from the other. */
  readonly inflow: Float64Array;
  readonly outflow: Float64Array;
}

/** The tables of a line. Each has a row of species for every cell or face, and for one beyond each end. */
const MEAN = 0;
const SLOPE = 1;
const EDGE = 2;
const CARRIED = 3;
const TABLES = 4;

/** Advects along one line of cells. Fill `air` and `flux`, then call `advect`. */
export class PpmLine {
  /** The moles in each cell; `advect` updates them. */
  readonly air: Float64Array;
  /** The moles that cross each face towards the line's end. Face i lies before cell i. */
  readonly flux: Float64Array;
  /** The row of each cell's means, from the one before the first. */
  private readonly means: Float64Array[];
  /** What crosses the first face and the last. */
  private readonly ends: Float64Array[];

  private constructor(
    readonly length: number,
    species: number,
    /** The size of a row. */
    private readonly bytes: number,
    private readonly formulas: RowFormulas,
    { buffer }: WebAssembly.Memory,
  ) {
    const view = (table: number, i: number): Float64Array =>
      new Float64Array(buffer, this.row(table, i), species);
    this.air = new Float64Array(length);
    this.flux = new Float64Array(length + 1);
    this.means = Array.from({ length: length + 2 }, (_, i) => view(MEAN, i - 1));
    this.ends = [view(CARRIED, 0), view(CARRIED, length)];
  }

  static async create(length: number, species: number): Promise<PpmLine> {
    const bytes = 16 * Math.max(1, Math.ceil(species / 2));
    const memory = new WebAssembly.Memory({
      initial: Math.ceil((TABLES * (length + 2) * bytes) / PAGE_BYTES),
    });
    return new PpmLine(length, species, bytes, await instantiateFormulas(memory), memory);
  }

  private row(table: number, i: number): number {
    return (table * (this.length + 2) + i + 1) * this.bytes;
  }

  /** Takes as many equal steps as keep the share of air that leaves any cell in one below 1. */
  advect(tracers: Tracers): void {
    const { air, flux, length, means } = this;
    const { values, first, stride } = tracers;
    let courant = 0;
    for (let i = 0; i < length; i++) {
      const minAir = Math.min(air[i], air[i] + flux[i] - flux[i + 1]);
      if (!(minAir > 0)) throw new RangeError("The wind would empty a cell in one step");
      courant = Math.max(courant, (Math.max(0, -flux[i]) + Math.max(0, flux[i + 1])) / minAir);
    }
    // Air may come in at both ends with none leaving any cell.
    const steps = Math.ceil(courant) || Number(flux[0] !== 0 || flux[length] !== 0);
    if (steps === 0) return;
    for (let face = 0; face <= length; face++) flux[face] /= steps;
    for (let i = 0; i < length; i++) readRow(means[i + 1], values, first + i * stride);
    for (let step = 0; step < steps; step++) {
      // Zero gradient at an outflow boundary.
      means[0].set(flux[0] > 0 ? tracers.before : means[1]);
      means[length + 1].set(flux[length] < 0 ? tracers.after : means[length]);
      // What crosses an end that lies in a uniform stretch, or enters at one.
      this.ends[0].set(means[0]);
      this.ends[1].set(means[length + 1]);
      this.moveSpecies();
      for (let i = 0; i < length; i++) air[i] += flux[i] - flux[i + 1];
      addBoundaryFlux(tracers, flux[0], this.ends[0]);
      addBoundaryFlux(tracers, -flux[length], this.ends[1]);
    }
    for (let i = 0; i < length; i++) writeRow(means[i + 1], values, first + i * stride);
  }

  /** Only the cells beside a face with a jump can change, so a uniform stretch at either end is left out. */
  private moveSpecies(): void {
    const { means, length } = this;
    let first = 0;
    while (first <= length && areEqual(means[first], means[first + 1])) first++;
    if (first > length) return;
    let last = length;
    while (areEqual(means[last], means[last + 1])) last--;
    // A cell needs what crosses its faces, that needs the donor's edges, and those need the slopes beside them.
    this.reconstruct(Math.max(first - 3, 0), Math.min(last + 2, length));
    this.move(Math.max(first - 1, 0), Math.min(last + 1, length));
  }

  /**
   * Sets the slope after each face from `first` to `last`, and the value at it, with the weights of their equations
   * 1.6 and 1.7. Beyond the ends slopes are 0.
   */
  private reconstruct(first: number, last: number): void {
    const { air, length, bytes, formulas } = this;
    for (let face = first; face <= last; face++) {
      const a = air[Math.max(face - 2, 0)];
      const b = air[Math.max(face - 1, 0)];
      const c = air[Math.min(face, length - 1)];
      const d = air[Math.min(face + 1, length - 1)];
      const mean = this.row(MEAN, face);
      const slope = this.row(SLOPE, face);
      if (face < length) {
        const own = c / (b + c + d);
        formulas.slope(
          bytes,
          slope,
          mean - bytes,
          mean,
          mean + bytes,
          (own * (c + 2 * d)) / (b + c),
          (own * (2 * b + c)) / (d + c),
        );
      }
      const left = (a + b) / (2 * b + c) / (a + b + c + d);
      const right = (d + c) / (2 * c + b) / (a + b + c + d);
      const jump = (b / (b + c)) * (1 + 2 * c * (left - right));
      formulas.edge(
        bytes,
        this.row(EDGE, face),
        mean - bytes,
        mean,
        slope - bytes,
        slope,
        jump,
        c * right,
        b * left,
      );
    }
  }

  /** Updates the means of the cells between the faces `first` and `last`. */
  private move(first: number, last: number): void {
    const { air, flux, length, bytes, formulas } = this;
    for (let face = first; face <= last; face++) {
      const way = flux[face] > 0 ? 1 : -1;
      const donor = way > 0 ? face - 1 : face;
      if (donor < 0 || donor === length) continue;
      const mean = this.row(MEAN, donor);
      const near = this.row(EDGE, face);
      const own = air[donor];
      const ahead = air[Math.min(Math.max(donor + way, 0), length - 1)];
      const behind = air[Math.min(Math.max(donor - way, 0), length - 1)];
      const weight = (own * own) / (behind + own + ahead);
      formulas.carried(
        bytes,
        this.row(CARRIED, face),
        mean,
        mean + way * bytes,
        mean - way * bytes,
        near,
        near - way * bytes,
        Math.abs(flux[face]) / own,
        weight / (own + ahead),
        weight / (own + behind),
      );
    }
    for (let i = first; i < last; i++) {
      const mean = this.row(MEAN, i);
      const entering = this.row(CARRIED, i);
      const after = air[i] + (flux[i] - flux[i + 1]);
      formulas.update(
        bytes,
        mean,
        mean,
        entering,
        entering + bytes,
        flux[i] / after,
        flux[i + 1] / after,
      );
    }
  }
}

function areEqual(row: Float64Array, other: Float64Array): boolean {
  for (let at = 0; at < row.length; at++) if (row[at] !== other[at]) return false;
  return true;
}

/** Fills `row` from `values[first]` on. */
function readRow(row: Float64Array, values: Float64Array, first: number): void {
  const { length } = row;
  if (length >= MIN_BULK_COPY) row.set(values.subarray(first, first + length));
  else for (let at = 0; at < length; at++) row[at] = values[first + at];
}

function writeRow(row: Float64Array, values: Float64Array, first: number): void {
  const { length } = row;
  if (length >= MIN_BULK_COPY) values.set(row, first);
  else for (let at = 0; at < length; at++) values[first + at] = row[at];
}

/** Adds to the budget the species in `gain` moles of air that come in, or go out if it is negative. */
function addBoundaryFlux({ inflow, outflow }: Tracers, gain: number, ratios: Float64Array): void {
  const line = gain > 0 ? inflow : outflow;
  for (let at = 0; gain !== 0 && at < ratios.length; at++) line[at] += gain * ratios[at];
}
