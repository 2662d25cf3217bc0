// The dimensions, variables and attributes of a grid run's file, by the CF conventions.
import { helperNames } from "../../../compiler/ir/roles.js";
import type {
  VariableDefinition,
  AttributeValues,
  NetcdfStructure,
} from "../../../io/netcdf/structure.js";
import { lengthDimension } from "../../../io/netcdf/write-classic.js";
import { VERSION } from "../../../io/shipped.js";
import type { Unit } from "../../../runtime/units.js";
import { AMOUNTS, legalNames, standardNames, timeAttributes } from "../../results/netcdf/names.js";
import { PROJECTION } from "../inputs/grid-mapping.js";
import type { PreparedGrid } from "../prepare.js";
import { BUDGET_TERMS } from "../threads/memory.js";
import { AVERAGE_COORDINATES, describeAverages, type AverageNames } from "./average-variables.js";
import { CONDITIONS, type RecordedCondition } from "./record.js";
import type { OutputSelection } from "./selection.js";

export const FORMAT_VERSION = "1";
const GRID_MAPPING = "crs";
export const BUDGET_LINES = ["present", ...BUDGET_TERMS] as const;

const CONDITION_ATTRIBUTES: Record<RecordedCondition, AttributeValues> = {
  air: { long_name: "number density of air", units: "cm-3" },
  temperature: { long_name: "temperature", standard_name: "air_temperature", units: "K" },
  layer_top: { long_name: "height of the layer's top above the ground", units: "m" },
  x_wind: {
    long_name: "wind along x in the lowest layer",
    standard_name: "x_wind",
    units: "m s-1",
  },
  y_wind: {
    long_name: "wind along y in the lowest layer",
    standard_name: "y_wind",
    units: "m s-1",
  },
  mixing_height: {
    long_name: "mixing height",
    standard_name: "atmosphere_boundary_layer_thickness",
    units: "m",
  },
  absorbing_mass: { long_name: "kriged absorbing mass in the mixed layer", units: "ug m-3" },
};

export interface OutputStructure extends NetcdfStructure {
  readonly conditions: readonly RecordedCondition[];
  /** For each of the selection's `mapped`: the name of its variable, and that of its series at sites. */
  readonly names: readonly (readonly [map: string, series: string])[];
  readonly averageNames?: AverageNames;
}

/** The species with a budget, by their place in the state. Particles go by the name that results give them. */
export function budgetedSpecies({
  plan,
  program,
}: PreparedGrid): { name: string; place: number }[] {
  const helpers = helperNames(program.mechanism);
  return plan.species.slice(0, plan.transportedCount).flatMap((name, place) => {
    if (!helpers.has(name)) return { name, place };
    const family = plan.families.find(
      ({ members }) => members.length === 1 && members[0][0] === name,
    );
    return family ? { name: family.name, place } : [];
  });
}

export function describeOutputFile(
  prepared: PreparedGrid,
  selection: OutputSelection,
  unit: Unit,
  provenance: AttributeValues,
): OutputStructure {
  const { plan, planner } = prepared;
  const { mesh, weather, forcing } = plan;
  const { mapped, sites, layers, averages } = selection;
  const dimensions: Record<string, number> = {
    time: 0,
    z: layers,
    y: mesh.ny,
    x: mesh.nx,
    bounds: 2,
    ...(averages?.days.length && { day: averages.days.length }),
  };
  const labels = (
    dimension: string,
    long_name: string,
    texts: readonly string[],
    more?: AttributeValues,
  ): VariableDefinition => {
    dimensions[dimension] = texts.length;
    return {
      name: `${dimension}_name`,
      type: "string",
      dimensions: [dimension],
      attributes: { long_name, ...more },
      values: texts,
    };
  };
  const type = planner.grid.output?.precision === "double" ? "double" : "float";
  const coordinates =
    mesh.latitude && !planner.domain.axes.inDegrees ? "latitude longitude" : undefined;
  const { mapping } = planner.domain.axes;
  const onMap = { coordinates, grid_mapping: mapping && GRID_MAPPING };
  const field = (
    name: string,
    inLayers: boolean,
    attributes: AttributeValues,
  ): VariableDefinition => ({
    name,
    type,
    attributes: { ...attributes, ...onMap },
    dimensions: inLayers ? ["time", "z", "y", "x"] : ["time", "y", "x"],
  });
  const isAbsent: Partial<Record<RecordedCondition, boolean>> = {
    layer_top: !("buffer" in weather.layerTops),
    mixing_height: !weather.mixingHeight,
    absorbing_mass: !forcing.absorbingMass,
  };
  const conditions = (Object.keys(CONDITIONS) as RecordedCondition[]).filter(
    (name) => !isAbsent[name],
  );
  const budgeted = budgetedSpecies(prepared).map(({ name }) => name);
  const budget: VariableDefinition = {
    name: "budget",
    type: "double",
    dimensions: ["time", "term", "species"],
    attributes: {
      long_name: "moles present, and gained by each process since the run began",
      units: "mol",
      coordinates: "term_name species_name",
    },
  };
  const own = [
    ...coordinateVariables(prepared, layers),
    ...(mapping
      ? [fixed(GRID_MAPPING, [], { grid_mapping_name: mapping.name, ...mapping.parameters }, [0])]
      : []),
    ...(sites.length > 0
      ? [
          labels(
            "site",
            "site",
            sites.map(({ name }) => name),
            { cf_role: "timeseries_id" },
          ),
          ...siteCoordinates(prepared, selection),
        ]
      : []),
    ...(budgeted.length > 0
      ? [
          labels("term", "term of the budget", BUDGET_LINES),
          labels("species", "species of the budget", budgeted),
          budget,
        ]
      : []),
    ...conditions.map((name) => field(name, CONDITIONS[name].inLayers, CONDITION_ATTRIBUTES[name])),
  ];

  const lengths = own.flatMap((each) =>
    each.type === "string" ? lengthDimension(each.dimensions[0]) : [],
  );
  const reserved = [
    ...new Set([
      ...own.map(({ name }) => name),
      ...Object.keys(dimensions),
      ...lengths,
      ...(averages ? AVERAGE_COORDINATES : []),
    ]),
  ];
  const legal = legalNames([
    ...reserved,
    ...mapped.flatMap(({ name }) => [name, `site:${name}`]),
  ]).slice(reserved.length);
  const names = mapped.map((_, at) => [legal[2 * at], legal[2 * at + 1]] as const);
  const standard = standardNames({
    species: new Map(mapped.map(({ name }) => [name, []])),
    unit,
  });
  const notes = mapped.map(({ name, unit: its }): AttributeValues => ({
    long_name:
      name
        .replace(/^particle:(.*)/, "$1 in particles")
        .replace(/^pathway:(.*)/, "aerosol formed in the cell by $1 since the run began") +
      (its === "ppbC" ? ", as carbon" : ""),
    standard_name: standard.get(name),
    units: AMOUNTS[its].units,
    original_name: name,
  }));
  const series = names.map(([, name], at): VariableDefinition => ({
    name,
    type,
    dimensions: ["time", "site"],
    attributes: { ...notes[at], coordinates: "site_name site_x site_y" },
  }));
  const averaged =
    averages &&
    describeAverages(averages, {
      start: planner.setup.start,
      type,
      taken: [...reserved, ...legal],
      onMap,
      columns: mesh.nx * mesh.ny,
      sites: sites.length,
    });
  return {
    dimensions,
    conditions,
    names,
    averageNames: averaged?.names,
    variables: [
      ...own,
      ...names.map(([name], at) => field(name, true, notes[at])),
      ...(sites.length > 0 ? series : []),
      ...(averaged?.variables ?? []),
    ],
    attributes: {
      Conventions: "CF-1.8",
      title: `Grid model run of ${planner.context.model.name}`,
      source: `mechc ${VERSION}`,
      mechc_grid_format_version: FORMAT_VERSION,
      mechanism: planner.context.model.name,
      mechanism_sha256: planner.context.model.hash,
      start: planner.setup.start,
      [PROJECTION]: planner.domain.axes.projection,
      ...provenance,
    },
  };
}

const NORTH = { standard_name: "latitude", units: "degrees_north" };
const EAST = { standard_name: "longitude", units: "degrees_east" };

function coordinateAttributes({ planner }: PreparedGrid, axis: "x" | "y"): AttributeValues {
  if (planner.domain.axes.inDegrees) return axis === "x" ? EAST : NORTH;
  return { standard_name: `projection_${axis}_coordinate`, units: "m" };
}

function fixed(
  name: string,
  dimensions: string[],
  attributes: AttributeValues,
  values: ArrayLike<number>,
): VariableDefinition {
  return { name, type: "double", dimensions, attributes, values };
}

function coordinateVariables(prepared: PreparedGrid, layers: number): VariableDefinition[] {
  const { domain, setup } = prepared.planner;
  const { latitude, longitude, width, depth } = domain.mesh;
  const axis = (
    name: string,
    edges: readonly number[],
    attributes: AttributeValues,
  ): VariableDefinition[] => {
    const cells = edges.slice(1).map((upper, at) => [edges[at], upper]);
    return [
      fixed(
        name,
        [name],
        { ...attributes, axis: name.toUpperCase(), bounds: `${name}_bounds` },
        cells.map(([a, b]) => (a + b) / 2),
      ),
      fixed(`${name}_bounds`, [name, "bounds"], {}, cells.flat()),
    ];
  };
  const horizontal = (name: "x" | "y"): VariableDefinition[] => {
    const { first, step, count } = domain.axes[name];
    return axis(
      name,
      Array.from({ length: count + 1 }, (_, at) => first + (at - 0.5) * step),
      coordinateAttributes(prepared, name),
    );
  };

  const long_name =
    "buffer" in prepared.plan.weather.layerTops
      ? "mean height above the ground"
      : "height above the ground";
  return [
    { name: "time", type: "double", dimensions: ["time"], attributes: timeAttributes(setup.start) },
    ...axis("z", [0, ...domain.tops.slice(0, layers)], {
      long_name,
      standard_name: "height",
      units: "m",
      positive: "up",
    }),
    ...horizontal("y"),
    ...horizontal("x"),
    ...(latitude && longitude && !domain.axes.inDegrees
      ? [
          fixed("latitude", ["y", "x"], NORTH, latitude),
          fixed("longitude", ["y", "x"], EAST, longitude),
        ]
      : []),
    fixed(
      "cell_area",
      ["y", "x"],
      { standard_name: "cell_area", units: "m2" },
      width.map((size, column) => size * depth[column]),
    ),
  ];
}

/** The centre of each site's cell. */
function siteCoordinates(prepared: PreparedGrid, { sites }: OutputSelection): VariableDefinition[] {
  const { domain } = prepared.planner;
  return (["x", "y"] as const).map((axis, at) =>
    fixed(
      `site_${axis}`,
      ["site"],
      coordinateAttributes(prepared, axis),
      sites.map(({ column }) => domain.mapAt(domain.centreOf(column))[at]),
    ),
  );
}
