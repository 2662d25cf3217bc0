// Moves air and its species along the three axes.
import { PpmLine, type Tracers } from "../../../physics/advection/ppm.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import { columnsOf, budgetRow, type GridMemory } from "../threads/memory.js";
import { sideStart, type GridPlan } from "../plan.js";

/** In metres. Faster winds above this do not shorten the step: their lines take several of their own. */
const COURANT_CHECK_HEIGHT = 3000;
/** The share of a cell's air that the sweeps along x and y together may add or take. */
const MAX_DIVERGENCE = 0.5;

export class Advection {
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  private constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    /** Along x, y and z. */
    private readonly lines: readonly PpmLine[],
  ) {
    [this.before, this.after] = [
      new Float64Array(plan.transportedCount),
      new Float64Array(plan.transportedCount),
    ];
  }

  static async of(plan: GridPlan, memory: GridMemory): Promise<Advection> {
    const { nx, ny, nz } = plan.mesh;
    return new Advection(
      plan,
      memory,
      await Promise.all([nx, ny, nz].map((length) => PpmLine.of(length, plan.transportedCount))),
    );
  }

  /** The longest sweep, in seconds, that the winds of a block allow. */
  maxSweepDuration(atmosphere: Atmosphere, block: number): number {
    const { mesh, transport } = this.plan;
    const [first, end] = columnsOf(mesh, block);
    let rate = 0;
    for (let column = first; column < end; column++) {
      atmosphere.load(column);
      for (let z = 0; z < mesh.nz; z++) {
        const [west, east, south, north] = this.fluxesOf(atmosphere, column, z);
        const leaving = Math.max(
          Math.max(0, -west) + Math.max(0, east),
          Math.max(0, -south) + Math.max(0, north),
        );
        const passing =
          atmosphere.bottomOf(z) < COURANT_CHECK_HEIGHT ? leaving / transport.courant : 0;
        const diverging = (Math.abs(east - west) + Math.abs(north - south)) / MAX_DIVERGENCE;
        rate = Math.max(rate, Math.max(passing, diverging) / atmosphere.air[z]);
      }
    }
    return 1 / rate;
  }

  private fluxesOf(atmosphere: Atmosphere, column: number, z: number): number[] {
    const { nx } = this.plan.mesh;
    const x = column % nx;
    const y = Math.floor(column / nx);
    return [
      atmosphere.fluxAt(0, x, y, z),
      atmosphere.fluxAt(0, x + 1, y, z),
      atmosphere.fluxAt(1, x, y, z),
      atmosphere.fluxAt(1, x, y + 1, z),
    ];
  }

  /** The moles of air that a cell gains through its four sides in a second. */
  convergence(atmosphere: Atmosphere, column: number, z: number): number {
    const [west, east, south, north] = this.fluxesOf(atmosphere, column, z);
    return west - east + south - north;
  }

  /** Sweeps every layer of the row (axis 0) or the file of columns (axis 1) with that `index`. */
  sweep(atmosphere: Atmosphere, axis: 0 | 1, index: number, duration: number): void {
    const { mesh, boundaries } = this.plan;
    const { nx, nz } = mesh;
    const line = this.lines[axis];
    const sides = boundaries.sides.map((all) => all.map((field) => atmosphere.sampler(field)));
    const fill = (values: Float64Array, place: number, z: number): void => {
      for (let species = 0; species < values.length; species++) {
        values[species] = 0;
        for (const sample of sides[species]) values[species] += sample(place, z);
      }
    };
    for (let z = 0; z < nz; z++) {
      for (let face = 0; face <= line.length; face++) {
        line.flux[face] =
          duration * atmosphere.fluxAt(axis, axis ? index : face, axis ? face : index, z);
      }
      if (line.flux[0] > 0) fill(this.before, sideStart(mesh, axis ? "south" : "west") + index, z);
      if (line.flux[line.length] < 0)
        fill(this.after, sideStart(mesh, axis ? "north" : "east") + index, z);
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
    line.flux[0] = 0;
    for (let z = 0; z < mesh.nz; z++) line.flux[z + 1] = line.flux[z] + air[first + z] - wanted[z];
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
