// The arrays that the threads of a run share.
import type { Mesh, GridPlan, Slice } from "../plan.js";

/** What changes the moles of a species in the grid. Losses are negative. */
export const TERMS = ["emission", "deposition", "inflow", "outflow", "chemistry"] as const;
export type GridBudgetTerm = (typeof TERMS)[number];

/** About this many cells are one piece of work: enough to fill the lanes, and few enough to share out. */
const BLOCK_CELLS = 96;

export interface GridMemory {
  /** Mixing ratios in mol/mol, one cell after another. */
  readonly state: Float64Array;
  /** By cell: the moles of air that transport carries, and those that the weather has. */
  readonly air: Float64Array;
  readonly weatherAir: Float64Array;
  readonly stepSizes: Float64Array;
  /**
   * A page for each piece of work, with the moles of each term and moving species, and then the
   * moles present. No sum depends on which thread took which piece.
   */
  readonly ledger: Float64Array;
  readonly slices: readonly Float64Array[];
}

type GridSize = Pick<Mesh, "nx" | "ny" | "nz">;

export const blockColumns = ({ nz }: GridSize): number => Math.ceil(BLOCK_CELLS / nz);
export const blockCount = (mesh: GridSize): number =>
  Math.ceil((mesh.nx * mesh.ny) / blockColumns(mesh));

export function columnsOf(mesh: GridSize, block: number): [first: number, end: number] {
  const size = blockColumns(mesh);
  return [block * size, Math.min((block + 1) * size, mesh.nx * mesh.ny)];
}

export const sliceSize = ({ shape }: Slice): number => shape[0] * shape[1] * shape[2];

const pageCount = (mesh: GridSize): number => Math.max(mesh.nx, mesh.ny, blockCount(mesh));

export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

const slotsOf = (slice: Slice): number => sliceSize(slice) * Math.min(2, slice.times.length);

/** The bytes that `allocate` takes. */
export function bytesFor(mesh: GridSize, species: number, slices: readonly Slice[]): number {
  const cells = mesh.nx * mesh.ny * mesh.nz;
  const held = slices.reduce((sum, slice) => sum + slotsOf(slice), 0);
  return 8 * (cells * (species + 3) + pageCount(mesh) * (TERMS.length + 1) * species + held);
}

export function allocate({ mesh, species, moving, slices }: GridPlan): GridMemory {
  const cells = mesh.nx * mesh.ny * mesh.nz;
  return {
    state: sharedDoubles(cells * species.length),
    air: sharedDoubles(cells),
    weatherAir: sharedDoubles(cells),
    stepSizes: sharedDoubles(cells),
    ledger: sharedDoubles(pageCount(mesh) * (TERMS.length + 1) * moving),
    slices: slices.map((slice) => sharedDoubles(slotsOf(slice))),
  };
}

/** One line of a page of the ledger: a value for each moving species. */
export function lineOf(
  { ledger }: GridMemory,
  moving: number,
  page: number,
  term: GridBudgetTerm | "present",
): Float64Array {
  const line =
    page * (TERMS.length + 1) + (term === "present" ? TERMS.length : TERMS.indexOf(term));
  return ledger.subarray(line * moving, (line + 1) * moving);
}

/** The sum of all pages. */
export function totalOf(
  memory: GridMemory,
  plan: GridPlan,
  term: GridBudgetTerm | "present",
): Float64Array {
  const total = new Float64Array(plan.moving);
  for (let page = 0; page < pageCount(plan.mesh); page++)
    lineOf(memory, plan.moving, page, term).forEach((moles, at) => (total[at] += moles));
  return total;
}

/** Enters the moles that a block holds. */
export function takeStock(plan: GridPlan, memory: GridMemory, block: number): void {
  const { mesh, moving, species } = plan;
  const present = lineOf(memory, moving, block, "present").fill(0);
  const [first, end] = columnsOf(mesh, block);
  for (let cell = first * mesh.nz; cell < end * mesh.nz; cell++) {
    for (let at = 0; at < moving; at++)
      present[at] += memory.air[cell] * memory.state[cell * species.length + at];
  }
}
