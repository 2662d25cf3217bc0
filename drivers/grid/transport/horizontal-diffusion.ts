// Eddy diffusion along the layers, one axis at a time. Nothing diffuses through the grid's edges.
import { ColumnDiffusion } from "../../../physics/mixing/column.js";
import { smagorinskyDiffusivity } from "../../../physics/mixing/smagorinsky.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan, HorizontalDiffusivity, Transport } from "../plan.js";
import type { Planner } from "../planner.js";
import type { GridMemory } from "../threads/memory.js";

const KEYS = ["grid", "horizontalDiffusivity"];

/** The implicit steps have the first order, so a line takes enough to keep K Δt / Δx² below this, up to a limit. */
const MAX_DIFFUSION_NUMBER = 0.1;
const MAX_SUBSTEPS = 50;

export function planHorizontalDiffusion(
  planner: Planner,
  { advection }: Transport,
): HorizontalDiffusivity | undefined {
  const { grid, files } = planner;
  const given = grid.horizontalDiffusivity;
  if (given === undefined) return undefined;
  if (grid.transport === false) files.refuse("nothing diffuses with `transport: false`", KEYS);
  if (given === "smagorinsky" && !advection)
    files.refuse("smagorinsky needs the wind, and advection is off", KEYS, "give a value in m2/s");
  return given;
}

export class HorizontalDiffusion {
  /** Along x and y. A line of cells has the equations of a column with no ground and no sources. */
  private readonly lines: ColumnDiffusion[];
  private readonly noSources: Float64Array;
  private readonly discarded: Float64Array;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    private readonly diffusivity: HorizontalDiffusivity,
  ) {
    const { mesh, transportedCount } = plan;
    this.lines = [mesh.nx, mesh.ny].map((length) => new ColumnDiffusion(length, transportedCount));
    this.noSources = new Float64Array(Math.max(mesh.nx, mesh.ny) * transportedCount);
    this.discarded = new Float64Array(transportedCount);
  }

  /** Diffuses every layer along x in the row y = `index` (axis 0), or along y at x = `index` (axis 1). */
  sweep(atmosphere: Atmosphere, axis: 0 | 1, index: number, duration: number): void {
    const { mesh, species } = this.plan;
    const { nx, nz } = mesh;
    const line = this.lines[axis];
    const { air, exchange } = line;
    const lengths = axis ? mesh.depth : mesh.width;
    const firstColumn = axis ? index : index * nx;
    const stride = axis ? nx : 1;
    for (let z = 0; z < nz; z++) {
      let largest = 0;
      for (let i = 0, previous = 0, column = firstColumn; i < air.length; i++, column += stride) {
        const own = this.diffusivityIn(atmosphere, column, z);
        air[i] = this.memory.air[column * nz + z];
        if (i > 0) {
          // e = K Δt ρ A / Δx, where ρ A is the moles of air in a metre of the line.
          const perMetre = (air[i - 1] / lengths[column - stride] + air[i] / lengths[column]) / 2;
          const distance = (lengths[column - stride] + lengths[column]) / 2;
          exchange[i - 1] = (((previous + own) / 2) * duration * perMetre) / distance;
          largest = Math.max(largest, exchange[i - 1] / Math.min(air[i - 1], air[i]));
        }
        previous = own;
      }
      const substeps = Math.min(MAX_SUBSTEPS, Math.ceil(largest / MAX_DIFFUSION_NUMBER));
      if (substeps === 0) continue;
      for (let i = 0; i < air.length; i++) exchange[i] /= substeps;
      line.factorise();
      const tracers = {
        values: this.memory.state,
        first: (firstColumn * nz + z) * species.length,
        stride: stride * nz * species.length,
        sources: this.noSources,
        deposited: this.discarded,
      };
      for (let step = 0; step < substeps; step++) line.step(tracers, duration / substeps);
    }
  }

  /** In m²/s, at a cell's centre. */
  private diffusivityIn(atmosphere: Atmosphere, column: number, z: number): number {
    if (this.diffusivity !== "smagorinsky") return this.diffusivity;
    const { nx, ny, width, depth } = this.plan.mesh;
    const x = column % nx;
    const y = Math.floor(column / nx);
    // Shear is a central difference, and a one-sided one at an edge.
    const west = Math.max(x - 1, 0);
    const east = Math.min(x + 1, nx - 1);
    const south = Math.max(y - 1, 0);
    const north = Math.min(y + 1, ny - 1);
    return smagorinskyDiffusivity(
      [
        (atmosphere.windAt(0, x + 1, y, z) - atmosphere.windAt(0, x, y, z)) / width[column],
        (atmosphere.windAtCentre(0, x, north, z) - atmosphere.windAtCentre(0, x, south, z)) /
          (Math.max(1, north - south) * depth[column]),
        (atmosphere.windAtCentre(1, east, y, z) - atmosphere.windAtCentre(1, west, y, z)) /
          (Math.max(1, east - west) * width[column]),
        (atmosphere.windAt(1, x, y + 1, z) - atmosphere.windAt(1, x, y, z)) / depth[column],
      ],
      width[column] * depth[column],
    );
  }
}
