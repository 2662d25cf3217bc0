// The weather in a wrfout file, from WRF's own variables (Skamarock et al. 2019, NCAR/TN-556+STR, chapter 2).
import {
  elementCount,
  numberAttribute,
  readValues,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import { withAttributes } from "./wrf-grid.js";

/** WRF's own constants: g in m/s², R/cp, the base of θ in K, p₀ in Pa, and the heat of vaporisation in J/kg. */
const WRF_GRAVITY = 9.81;
const KAPPA = 2 / 7;
const BASE_THETA = 300;
const REFERENCE_PRESSURE = 1e5;
const LATENT_HEAT = 2.5e6;

interface WrfFormula {
  /** The first also gives the dimensions. */
  readonly from: readonly string[];
  readonly units: string;
  readonly compute: (inputs: Float64Array[], file: NetcdfFile) => Float64Array;
}

/** WRF's advection can leave a mixing ratio just below 0. */
const mixingRatio = (name: string): WrfFormula => ({
  from: [name],
  units: "kg kg-1",
  compute: ([ratio]) => ratio.map((value) => (value < 0 && value > -1e-4 ? 0 : value)),
});

/** By the name of the result, the ways to it. The first whose variables the file has is taken. */
const WRF_FORMULAS: Readonly<Record<string, readonly WrfFormula[] | undefined>> = {
  air_pressure: [
    {
      from: ["P", "PB"],
      units: "Pa",
      compute: ([perturbation, base]) => perturbation.map((value, at) => value + base[at]),
    },
  ],
  // T is the dry θ − 300 K, also where the model itself carries the moist θ, as THM.
  air_temperature: [
    {
      from: ["T", "P", "PB"],
      units: "K",
      compute: ([theta, perturbation, base]) =>
        theta.map(
          (value, at) =>
            (value + BASE_THETA) * ((perturbation[at] + base[at]) / REFERENCE_PRESSURE) ** KAPPA,
        ),
    },
  ],
  // The geopotential lies at the layers' faces, of which the first is the ground.
  layer_top: [
    {
      from: ["PH", "PHB"],
      units: "m",
      compute: ([perturbation, base], file) => {
        const plane = elementCount(file.variables.get("PH")!.shape.slice(-2));
        const geopotential = perturbation.map((value, at) => value + base[at]);
        return geopotential
          .subarray(plane)
          .map((value, at) => (value - geopotential[at % plane]) / WRF_GRAVITY);
      },
    },
  ],
  humidity_mixing_ratio: [mixingRatio("QVAPOR")],
  cloud_liquid_water_mixing_ratio: [mixingRatio("QCLOUD")],
  LH: [
    { from: ["QFX"], units: "W m-2", compute: ([flux]) => flux.map((each) => each * LATENT_HEAT) },
  ],
  // The urban share of a cell's land, as MCIP names it.
  PURB: [
    {
      from: ["LU_INDEX", "LANDUSEF"],
      units: "1",
      compute: ([dominant, shares], file) => {
        const shareOf = (attribute: string, at: number): number => {
          const category = numberAttribute(file, attribute) ?? 0;
          return category > 0 ? (shares.at((category - 1) * dominant.length + at) ?? 0) : 0;
        };
        return dominant.map((_, at) => {
          const land = 1 - shareOf("ISWATER", at) - shareOf("ISLAKE", at);
          return land > 0 ? Math.min(1, shareOf("ISURBAN", at) / land) : 0;
        });
      },
    },
    {
      from: ["LU_INDEX"],
      units: "1",
      compute: ([dominant], file) =>
        dominant.map((category) => Number(category === numberAttribute(file, "ISURBAN"))),
    },
  ],
};

/** What WRF's variables are, where they need no formula. Its winds are along the grid. */
const WRF_MEANINGS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  U: { standard_name: "x_wind" },
  V: { standard_name: "y_wind" },
  PBLH: { standard_name: "atmosphere_boundary_layer_thickness" },
  RMOL: { units: "m-1" },
  UST: { standard_name: "magnitude_of_surface_friction_velocity_in_air" },
};

function derive(
  file: NetcdfFile,
  name: string,
  { from, units, compute }: WrfFormula,
): NetcdfVariable {
  const sources = from.map((source) => file.variables.get(source)!);
  const { dimensions, shape } = sources[0];
  const faces = dimensions.indexOf("bottom_top_stag");
  return {
    name,
    dimensions: faces < 0 ? dimensions : dimensions.with(faces, "bottom_top"),
    shape: faces < 0 ? shape : shape.with(faces, shape[faces] - 1),
    attributes: new Map([["units", units]]),
    sources: from,
    read: (record) =>
      compute(
        sources.map((source) =>
          readValues(source, source.dimensions[0] === "Time" ? record : undefined),
        ),
        file,
      ),
  };
}

export function addWrfFields(file: NetcdfFile): NetcdfFile {
  const variables = new Map(file.variables);
  for (const [name, attributes] of Object.entries(WRF_MEANINGS)) {
    const variable = variables.get(name);
    if (variable) variables.set(name, withAttributes(variable, attributes));
  }
  for (const [name, formulas] of Object.entries(WRF_FORMULAS)) {
    const formula = formulas!.find(({ from }) => from.every((source) => variables.has(source)));
    if (formula && !variables.has(name)) variables.set(name, derive(file, name, formula));
  }
  return { ...file, variables };
}

/** WRF's variables for the first of these names that it has. */
export function listWrfSources(names: readonly string[]): readonly string[] | undefined {
  const direct = Object.keys(WRF_MEANINGS).filter((name) =>
    names.includes(WRF_MEANINGS[name].standard_name),
  );
  return direct.length > 0 ? direct : names.flatMap((name) => WRF_FORMULAS[name] ?? []).at(0)?.from;
}
