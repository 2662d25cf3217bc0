// The arrays that the threads of a run share.
import type { Mesh, GridPlan, FieldBuffer } from "../plan.js";

/** What changes the moles of a species in the grid. Losses are negative. */
export const BUDGET_TERMS = ["emission", "deposition", "inflow", "outflow", "chemistry"] as const;
export type GridBudgetTerm = (typeof BUDGET_TERMS)[number];

/** About this many cells are one task: enough to fill the SIMD lanes, and few enough to share out. */
const BLOCK_CELLS = 96;

export interface GridMemory {
  /** Mixing ratios in mol/mol, one cell after another. */
  readonly state: Float64Array;
  /** By cell: the moles of air that transport carries, and those that the weather has. */
  readonly air: Float64Array;
  readonly weatherAir: Float64Array;
  /** Along x and y, at `faceAt`: the moles of air that cross a face in a second, at the instant of `weatherAir`. */
  readonly fluxes: readonly Float64Array[];
  /** By cell: the size in seconds that its solver wants for the next step, or 0 before the first. */
  readonly stepSizes: Float64Array;
  /** By cell and transported species: the net rate of its last chemistry, in mol/mol/s. Empty without chemistry. */
  readonly chemicalRates: Float64Array;
  /** By column, in s⁻¹: one over the longest time for which it may be split from the advection, or 0. */
  readonly couplingFrequencies: Float64Array;
  /**
   * The budgets, in moles: a slot for each task, with a row for each term and one for the moles present.
   * Slots are added up in order, so no sum depends on which thread took which task.
   */
  readonly ledger: Float64Array;
  readonly buffers: readonly Float64Array[];
}

type GridSize = Pick<Mesh, "nx" | "ny" | "nz">;

export const blockColumns = ({ nz }: GridSize): number => Math.ceil(BLOCK_CELLS / nz);
export const blockCount = (mesh: GridSize): number =>
  Math.ceil((mesh.nx * mesh.ny) / blockColumns(mesh));

export function columnRange(mesh: GridSize, block: number): [first: number, end: number] {
  const size = blockColumns(mesh);
  return [block * size, Math.min((block + 1) * size, mesh.nx * mesh.ny)];
}

/** The place of the western or southern face of the cell (x, y, z). Those beyond the last cells have one too. */
export const faceAt = ({ nx, nz }: GridSize, x: number, y: number, z: number): number =>
  (y * (nx + 1) + x) * nz + z;

const faceCount = (mesh: GridSize): number => faceAt(mesh, 0, mesh.ny + 1, 0);

export const recordSize = ({ shape }: FieldBuffer): number => shape[0] * shape[1] * shape[2];

const budgetSlotCount = (mesh: GridSize): number => Math.max(mesh.nx, mesh.ny, blockCount(mesh));

export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

const bufferLength = (buffer: FieldBuffer): number =>
  recordSize(buffer) * Math.min(2, buffer.times.length);

/** The most bytes that `allocate` takes. */
export function bytesFor(mesh: GridSize, species: number, buffers: readonly FieldBuffer[]): number {
  const cells = mesh.nx * mesh.ny * mesh.nz;
  const held = buffers.reduce((sum, buffer) => sum + bufferLength(buffer), 0);
  return (
    8 *
    (cells * (2 * species + 3) +
      2 * faceCount(mesh) +
      mesh.nx * mesh.ny +
      budgetSlotCount(mesh) * (BUDGET_TERMS.length + 1) * species +
      held)
  );
}

export function allocate(
  { mesh, species, transportedCount, buffers, chemistry }: GridPlan,
  threads: number,
): GridMemory {
  // Shared memory is copied word by word, which a lone thread can be spared.
  const doubles =
    threads > 1 ? sharedDoubles : (length: number): Float64Array => new Float64Array(length);
  const cells = mesh.nx * mesh.ny * mesh.nz;
  return {
    state: doubles(cells * species.length),
    air: doubles(cells),
    weatherAir: doubles(cells),
    fluxes: [doubles(faceCount(mesh)), doubles(faceCount(mesh))],
    stepSizes: doubles(cells),
    chemicalRates: doubles(chemistry ? cells * transportedCount : 0),
    couplingFrequencies: doubles(mesh.nx * mesh.ny),
    ledger: doubles(budgetSlotCount(mesh) * (BUDGET_TERMS.length + 1) * transportedCount),
    buffers: buffers.map((buffer) => doubles(bufferLength(buffer))),
  };
}

/** One row of a slot of the budgets: a value for each transported species. */
export function budgetRow(
  { ledger }: GridMemory,
  transportedCount: number,
  slot: number,
  term: GridBudgetTerm | "present",
): Float64Array {
  const line =
    slot * (BUDGET_TERMS.length + 1) +
    (term === "present" ? BUDGET_TERMS.length : BUDGET_TERMS.indexOf(term));
  return ledger.subarray(line * transportedCount, (line + 1) * transportedCount);
}

/** The sum of a term over all slots. */
export function budgetTotal(
  memory: GridMemory,
  plan: GridPlan,
  term: GridBudgetTerm | "present",
): Float64Array {
  const total = new Float64Array(plan.transportedCount);
  for (let slot = 0; slot < budgetSlotCount(plan.mesh); slot++)
    budgetRow(memory, plan.transportedCount, slot, term).forEach(
      (moles, at) => (total[at] += moles),
    );
  return total;
}

/** Sets the row `present` of a block's slot to the moles in its cells. */
export function sumMolesPresent(plan: GridPlan, memory: GridMemory, block: number): void {
  const { mesh, transportedCount, species } = plan;
  const present = budgetRow(memory, transportedCount, block, "present").fill(0);
  const [first, end] = columnRange(mesh, block);
  for (let cell = first * mesh.nz; cell < end * mesh.nz; cell++) {
    for (let at = 0; at < transportedCount; at++)
      present[at] += memory.air[cell] * memory.state[cell * species.length + at];
  }
}
