// Moves air and its species along the three axes.
import {
  diagnoseVerticalFlux,
  sweepFrequency,
  type SideFluxes,
} from "../../../physics/advection/continuity.js";
import { PpmLine, type Tracers } from "../../../physics/advection/ppm.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import { sideStart, type GridPlan, type Side } from "../plan.js";
import { columnRange, budgetRow, faceAt, type GridMemory } from "../threads/memory.js";

/** In metres. Faster winds above this do not shorten the step: their lines take several sweeps. */
const COURANT_CHECK_HEIGHT = 3000;

/** In the order of `SideFluxes`: the way to the neighbour, and the sign of a flux that enters. */
const FACES = [
  { side: "west", alongX: -1, alongY: 0, inwards: 1 },
  { side: "east", alongX: 1, alongY: 0, inwards: -1 },
  { side: "south", alongX: 0, alongY: -1, inwards: 1 },
  { side: "north", alongX: 0, alongY: 1, inwards: -1 },
] as const;

export class Advection {
  /** The mixing ratios of air that enters at the start and at the end of a line. */
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  private constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    /** Along x, y and z. */
    private readonly lines: readonly PpmLine[],
  ) {
    this.before = new Float64Array(plan.transportedCount);
    this.after = new Float64Array(plan.transportedCount);
  }

  static async create(plan: GridPlan, memory: GridMemory): Promise<Advection> {
    const { nx, ny, nz } = plan.mesh;
    return new Advection(
      plan,
      memory,
      await Promise.all(
        [nx, ny, nz].map((length) => PpmLine.create(length, plan.transportedCount)),
      ),
    );
  }

  /** Sets the fluxes through the western and southern faces of the row `y`, which may be the one beyond the last. */
  setFluxes(atmosphere: Atmosphere, y: number): void {
    const { mesh } = this.plan;
    const [eastward, northward] = this.memory.fluxes;
    for (let x = 0; x <= mesh.nx; x++) {
      for (let z = 0, face = faceAt(mesh, x, y, 0); z < mesh.nz; z++, face++) {
        if (y < mesh.ny) eastward[face] = atmosphere.fluxAt(0, x, y, z);
        if (x < mesh.nx) northward[face] = atmosphere.fluxAt(1, x, y, z);
      }
    }
  }

  /** The longest sweep, in seconds, that the winds of a block allow. */
  maxSweepDuration(atmosphere: Atmosphere, block: number): number {
    const { mesh, transport } = this.plan;
    const [first, end] = columnRange(mesh, block);
    let rate = 0;
    for (let column = first; column < end; column++) {
      atmosphere.load(column);
      for (let z = 0; z < mesh.nz; z++) {
        const courant =
          atmosphere.bottomOf(z) < COURANT_CHECK_HEIGHT ? transport.courant : Infinity;
        const fluxes = this.sideFluxes(column, z);
        rate = Math.max(rate, sweepFrequency(fluxes, atmosphere.air[z], courant));
      }
    }
    return 1 / rate;
  }

  sideFluxes(column: number, z: number): SideFluxes {
    const { mesh } = this.plan;
    const { fluxes } = this.memory;
    const x = column % mesh.nx;
    const y = Math.floor(column / mesh.nx);
    return [
      fluxes[0][faceAt(mesh, x, y, z)],
      fluxes[0][faceAt(mesh, x + 1, y, z)],
      fluxes[1][faceAt(mesh, x, y, z)],
      fluxes[1][faceAt(mesh, x, y + 1, z)],
    ];
  }

  /** In mol/mol/s: how fast the horizontal winds change a species in a cell, by upwind differences. */
  upwindRate(atmosphere: Atmosphere, column: number, z: number, species: number): number {
    const { mesh } = this.plan;
    const { nx, ny, nz } = mesh;
    const { state, weatherAir } = this.memory;
    const size = this.plan.species.length;
    const own = state[(column * nz + z) * size + species];
    const fluxes = this.sideFluxes(column, z);
    let gain = 0;
    for (let face = 0; face < FACES.length; face++) {
      const { side, alongX, alongY, inwards } = FACES[face];
      const entering = inwards * fluxes[face];
      if (entering <= 0) continue;
      const x = (column % nx) + alongX;
      const y = Math.floor(column / nx) + alongY;
      const upwind =
        x >= 0 && x < nx && y >= 0 && y < ny
          ? state[((y * nx + x) * nz + z) * size + species]
          : this.ratioOutside(atmosphere, sideStart(mesh, side) + (alongX ? y : x), z, species);
      gain += entering * (upwind - own);
    }
    return gain / weatherAir[column * nz + z];
  }

  /** Advects every layer along x in the row y = `index` (axis 0), or along y at x = `index` (axis 1). */
  sweep(atmosphere: Atmosphere, axis: 0 | 1, index: number, duration: number): void {
    const { mesh } = this.plan;
    const { nx, nz } = mesh;
    const line = this.lines[axis];
    const fluxes = this.memory.fluxes[axis];
    for (let z = 0; z < nz; z++) {
      for (let face = 0; face <= line.length; face++)
        line.flux[face] =
          duration * fluxes[faceAt(mesh, axis ? index : face, axis ? face : index, z)];
      if (line.flux[0] > 0)
        this.readSide(atmosphere, axis ? "south" : "west", index, z, this.before);
      if (line.flux[line.length] < 0)
        this.readSide(atmosphere, axis ? "north" : "east", index, z, this.after);
      this.advect(line, (axis ? index : index * nx) * nz + z, axis ? nx * nz : nz, index);
    }
  }

  /**
   * Brings each layer of a column to the moles of air in `wanted`, by a vertical wind that is 0 at the
   * ground. That is the continuity equation, so the air stays that of the weather whatever the winds.
   */
  advectVertically(
    column: number,
    wanted: Float64Array,
    scalars: Float64Array,
    slot: number,
  ): void {
    const { mesh, boundaries, species, transportedCount } = this.plan;
    const { air, state } = this.memory;
    const line = this.lines[2];
    const first = column * mesh.nz;
    diagnoseVerticalFlux(air.subarray(first, first + mesh.nz), wanted, line.flux);
    const top = (first + mesh.nz - 1) * species.length;
    for (let at = 0; at < transportedCount; at++) {
      const aloft = boundaries.top[at];
      this.after[at] = aloft ? scalars[aloft.scalar] : state[top + at];
    }
    this.advect(line, first, 1, slot);
  }

  /** With no advection, a cell's air changes in place and keeps its mixing ratios. */
  resize(column: number, wanted: Float64Array, slot: number): void {
    const { mesh, species, transportedCount } = this.plan;
    const { air, state } = this.memory;
    const { inflow, outflow } = this.tracersAt(0, 0, slot);
    for (let z = 0, cell = column * mesh.nz; z < mesh.nz; z++, cell++) {
      const gain = wanted[z] - air[cell];
      for (let at = 0; gain !== 0 && at < transportedCount; at++)
        (gain > 0 ? inflow : outflow)[at] += gain * state[cell * species.length + at];
      air[cell] = wanted[z];
    }
  }

  /** Sets `values` to the mixing ratios outside the grid, beside the row or column `index`. */
  private readSide(
    atmosphere: Atmosphere,
    side: Side,
    index: number,
    z: number,
    values: Float64Array,
  ): void {
    const place = sideStart(this.plan.mesh, side) + index;
    for (let at = 0; at < values.length; at++)
      values[at] = this.ratioOutside(atmosphere, place, z, at);
  }

  /** `place` counts along the grid's sides. */
  private ratioOutside(atmosphere: Atmosphere, place: number, z: number, species: number): number {
    let ratio = 0;
    for (const field of this.plan.boundaries.sides[species])
      ratio += atmosphere.sampler(field)(place, z);
    return ratio;
  }

  private advect(line: PpmLine, firstCell: number, cellStride: number, slot: number): void {
    const { air } = this.memory;
    for (let i = 0; i < line.length; i++) line.air[i] = air[firstCell + i * cellStride];
    line.advect(this.tracersAt(firstCell, cellStride, slot));
    for (let i = 0; i < line.length; i++) air[firstCell + i * cellStride] = line.air[i];
  }

  private tracersAt(firstCell: number, cellStride: number, slot: number): Tracers {
    const { plan, memory, before, after } = this;
    return {
      values: memory.state,
      first: firstCell * plan.species.length,
      stride: cellStride * plan.species.length,
      before,
      after,
      inflow: budgetRow(memory, plan.transportedCount, slot, "inflow"),
      outflow: budgetRow(memory, plan.transportedCount, slot, "outflow"),
    };
  }
}
