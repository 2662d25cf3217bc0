// The temperature, air, water, light and inputs of a block of cells, in the form that the solvers take.
import { relativeHumidity } from "../../../physics/air.js";
import { parabolaAt } from "../../../physics/interpolation.js";
import type { Sun } from "../../../physics/light/sun.js";
import {
  createZenithCurve,
  rateOn,
  type ZenithCurve,
} from "../../../physics/light/zenith-curve.js";
import type { Conditions, Field } from "../../../runtime/conditions.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { Period, GridPlan } from "../plan.js";
import { absorbingMassAt } from "./absorbing-mass.js";

export const ABSORBING_MASS = "ABSORBING_MASS";

type ConditionGroup = "constants" | "photolysis" | "inputs";

/** The conditions of one cell among many, as those of a cell of its own. */
export function conditionsOfCell(all: Conditions, cell: number): Conditions {
  return mapConditions(all, (field) => {
    if (typeof field === "function") return (time) => field(time, cell);
    return typeof field === "number" ? field : field[cell];
  });
}

/** The conditions of some cells among many. */
export function conditionsOfCells(all: Conditions, cells: readonly number[]): Conditions {
  return mapConditions(all, (field) => {
    if (typeof field === "function") return (time, at) => field(time, cells[at]);
    if (typeof field === "number") return field;
    const values = new Float64Array(cells.length);
    for (let at = 0; at < cells.length; at++) values[at] = field[cells[at]];
    return values;
  });
}

function mapConditions(all: Conditions, own: (field: Field) => Field): Conditions {
  const group = (name: ConditionGroup): Record<string, Field> => {
    const fields: Record<string, Field> = {};
    for (const key in all[name]) fields[key] = own(all[name][key]!);
    return fields;
  };
  return {
    temperature: own(all.temperature),
    air: own(all.air!),
    constants: group("constants"),
    photolysis: group("photolysis"),
    inputs: group("inputs"),
  };
}

export class CellConditions {
  private readonly curves: Map<string, ZenithCurve | undefined>;

  constructor(
    private readonly plan: GridPlan,
    private readonly sun?: Sun,
  ) {
    const rates = Object.entries(plan.forcing.photolysis);
    this.curves = new Map(
      rates.map(([name, { curve }]) => [name, curve && createZenithCurve(curve)]),
    );
  }

  /** All but light, at the instant of `atmosphere`, for the cells of `columns`. */
  at(atmosphere: Atmosphere, columns: readonly number[]): Conditions & { air: Float64Array } {
    const { mesh, forcing, weather } = this.plan;
    const { nx, nz } = mesh;
    const { scalars } = atmosphere.fields.instant;
    const array = (): Float64Array => new Float64Array(columns.length * nz);
    const temperature = array();
    const air = array();
    const water = array();
    const absorbing = array();
    const inputs: Record<string, Field> = {};
    for (const [name, { scalar }] of Object.entries(forcing.inputs)) inputs[name] = scalars[scalar];
    for (const [at, column] of columns.entries()) {
      const cell = at * nz;
      atmosphere.load(column);
      temperature.set(atmosphere.temperature, cell);
      air.set(atmosphere.density, cell);
      for (let z = 0; weather.water && z < nz; z++) water[cell + z] = atmosphere.waterIn(z);
      if (!forcing.absorbingMass) continue;
      const mass = absorbingMassAt(
        forcing.absorbingMass,
        scalars,
        column % nx,
        Math.floor(column / nx),
      );
      const mixed = atmosphere.valueOf(weather.mixingHeight!);
      for (let z = 0; z < nz; z++) {
        const isMixed = z === 0 || atmosphere.middleOf(z) < mixed;
        absorbing[cell + z] = isMixed ? mass : (inputs[ABSORBING_MASS] as number);
      }
    }
    if (forcing.absorbingMass) inputs[ABSORBING_MASS] = absorbing;
    const constants: Record<string, Field> = {};
    for (const [name, { scalar }] of Object.entries(forcing.constants))
      constants[name] = air.map((density) => density * scalars[scalar]);
    if (weather.water?.species) constants[weather.water.species] = water;
    if (weather.water?.input) {
      inputs[weather.water.input] = temperature.map((kelvin, cell) =>
        relativeHumidity(water[cell], kelvin),
      );
    }
    return { temperature, air, constants, inputs };
  }

  /**
   * The air is that of the middle of the period, which is `atmosphere`'s. Light and inputs follow
   * the parabola through their values at its start, middle and end.
   */
  during(
    atmosphere: Atmosphere,
    period: Period,
    columns: readonly number[],
  ): Conditions & { air: Float64Array } {
    const { mesh, forcing, weather } = this.plan;
    const { nz } = mesh;
    const { start, end } = period;
    const instants = [start, period.middle, end].map((each) =>
      forcing.isSteady ? period.middle : each,
    );
    const origin = start.time;
    const inverse = 1 / (end.time - origin);
    const held = this.at(atmosphere, columns);
    const inputs = { ...held.inputs };
    for (const [name, { scalar }] of Object.entries(forcing.inputs)) {
      if (typeof inputs[name] !== "number") continue;
      const [a, b, c] = instants.map(({ scalars }) => scalars[scalar]);
      if (a !== b || b !== c)
        inputs[name] = (time) => parabolaAt(a, b, c, (time - origin) * inverse);
    }

    const zeniths = instants.map(({ time }) =>
      (this.sun ? columns : []).map((column) =>
        this.sun!.zenith(time, mesh.latitude![column], mesh.longitude![column]),
      ),
    );
    const clouds = weather.lightFactor && atmosphere.sampler(weather.lightFactor);
    const transmitted = held.air.map((_, cell) =>
      clouds ? clouds(columns[Math.floor(cell / nz)], cell % nz) : 1,
    );
    const photolysis: Record<string, Field> = {};
    for (const [name, { scalar }] of Object.entries(forcing.photolysis)) {
      const curve = this.curves.get(name);
      const [first, middle, last] = instants.map(({ scalars }, instant) =>
        columns.map((_, at) => scalars[scalar] * (curve ? rateOn(curve, zeniths[instant][at]) : 1)),
      );
      const isSteady = middle.every((rate, at) => rate === first[at] && rate === last[at]);
      photolysis[name] = isSteady
        ? transmitted.map((share, cell) => share * middle[Math.floor(cell / nz)])
        : (time, cell) => {
            const at = (cell / nz) | 0;
            const share = (time - origin) * inverse;
            return transmitted[cell] * parabolaAt(first[at], middle[at], last[at], share);
          };
    }
    return { ...held, inputs, photolysis };
  }
}
