// Moves air and its species along the three axes.
import {
  diagnoseVerticalFlux,
  sweepFrequency,
  type SideFluxes,
} from "../../../physics/advection/continuity.js";
import { PpmLine, type Tracers } from "../../../physics/advection/ppm.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import { sideStart, type GridPlan, type Side } from "../plan.js";
import { columnRange, budgetRow, type GridMemory } from "../threads/memory.js";

/** In metres. Faster winds above this do not shorten the step: their lines take substeps. */
const COURANT_CHECK_HEIGHT = 3000;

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
        const fluxes = this.sideFluxes(atmosphere, column, z);
        rate = Math.max(rate, sweepFrequency(fluxes, atmosphere.air[z], courant));
      }
    }
    return 1 / rate;
  }

  sideFluxes(atmosphere: Atmosphere, column: number, z: number): SideFluxes {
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

  /**
   * Sets `rates`, in mol/mol/s at [z × transportedCount + species], to how fast the horizontal winds change a
   * column, by upwind differences.
   */
  upwindRates(atmosphere: Atmosphere, column: number, rates: Float64Array): void {
    const { mesh, species, transportedCount } = this.plan;
    const { state, weatherAir } = this.memory;
    const { nx, ny, nz } = mesh;
    const x = column % nx;
    const y = Math.floor(column / nx);
    // In the order of `SideFluxes`. `inwards` is the sign of a flux that enters.
    const faces = [
      { side: "west", index: y, inwards: 1, neighbour: x > 0 ? column - 1 : -1 },
      { side: "east", index: y, inwards: -1, neighbour: x + 1 < nx ? column + 1 : -1 },
      { side: "south", index: x, inwards: 1, neighbour: y > 0 ? column - nx : -1 },
      { side: "north", index: x, inwards: -1, neighbour: y + 1 < ny ? column + nx : -1 },
    ] as const;
    rates.fill(0);
    for (let z = 0; z < nz; z++) {
      const fluxes = this.sideFluxes(atmosphere, column, z);
      const own = (column * nz + z) * species.length;
      for (const [face, { side, index, inwards, neighbour }] of faces.entries()) {
        const frequency = (inwards * fluxes[face]) / weatherAir[column * nz + z];
        if (frequency <= 0) continue;
        if (neighbour < 0) this.readSide(atmosphere, side, index, z, this.before);
        const upwind = neighbour < 0 ? this.before : state;
        const first = neighbour < 0 ? 0 : (neighbour * nz + z) * species.length;
        for (let at = 0; at < transportedCount; at++)
          rates[z * transportedCount + at] += frequency * (upwind[first + at] - state[own + at]);
      }
    }
  }

  /** Advects every layer along x in the row y = `index` (axis 0), or along y at x = `index` (axis 1). */
  sweep(atmosphere: Atmosphere, axis: 0 | 1, index: number, duration: number): void {
    const { nx, nz } = this.plan.mesh;
    const line = this.lines[axis];
    for (let z = 0; z < nz; z++) {
      for (let face = 0; face <= line.length; face++) {
        line.flux[face] =
          duration * atmosphere.fluxAt(axis, axis ? index : face, axis ? face : index, z);
      }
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
    const { mesh, boundaries } = this.plan;
    const place = sideStart(mesh, side) + index;
    for (let at = 0; at < values.length; at++) {
      values[at] = 0;
      for (const field of boundaries.sides[at]) values[at] += atmosphere.sampler(field)(place, z);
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
