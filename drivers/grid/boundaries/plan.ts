// The air at the start and beyond the edges: the scenario's, or that of another run.
import { readLayerBounds, readProjection, COORDINATE_TOLERANCE } from "../inputs/axes.js";
import type { Dataset, DatasetVariable } from "../inputs/dataset.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import { DataError, numberAttribute, textAttribute } from "../../../io/netcdf/types.js";
import { parseUnit } from "../../../io/units/parse.js";
import { listNames } from "../../../io/suggest.js";
import type { SpeciesInfo } from "../../../runtime/model.js";
import { PARTICLE, readoutsOf } from "../../../runtime/readout.js";
import { sumBySpecies } from "../../../scenario/amounts.js";
import type { Path } from "../../../scenario/context.js";
import { constantSignal, valueAt } from "../../../scenario/series/signal.js";
import { startingAmount } from "../../../scenario/setup.js";
import { neighbours, type Domain, type GridPoint } from "../domain/domain.js";
import { FileFieldReader, type Interpolation } from "../inputs/file-field.js";
import { MOL_M3_PER_MOLEC_CM3 } from "../meteorology/atmosphere.js";
import { recordsAt } from "../inputs/fields.js";
import type { GridField, Boundaries } from "../plan.js";
import type { FileFieldOptions, Planner } from "../planner.js";

/** The variable of a run's output with the number density of air. */
export const AIR = "air";

const UNITS = { "mol mol-1": "ppmV", "g m-3": "ug m-3", "m-3 mol": "mol m-3", "m-3": "cm-3" };
/** Another model may leave a mixing ratio a little below 0. */
const RANGE = [-Infinity, Infinity] as const;

interface SpeciesVariable {
  readonly species: number;
  readonly track: DatasetVariable;
  readonly options: FileFieldOptions;
}

export async function planBoundaries(planner: Planner): Promise<Boundaries> {
  const { context, amounts, grid, files, domain } = planner;
  const [background, aloft] = (["background", "aloft"] as const).map((key) => {
    const portions = amounts.portions(context.data[key], [key]);
    for (const { parts, path } of portions)
      for (const [name] of parts) planner.resolveTransported(name, path);
    return sumBySpecies(portions);
  });
  const transportedCount = planner.species.slice(0, planner.transportedCount);
  const stated = transportedCount.map((name) => {
    if (context.data.background)
      return background.has(name) ? planner.mixingRatio(background.get(name)!) : undefined;
    const ratio = initialRatio(planner, amounts.species.get(name)!);
    return ratio > 0 ? planner.scalar(constantSignal(ratio)) : undefined;
  });
  const none = planner.scalar(constantSignal(0));
  const top = transportedCount.map((name) => {
    if (!context.data.aloft) return undefined;
    return aloft.has(name) ? planner.mixingRatio(aloft.get(name)!) : none;
  });

  const nested: GridField[][] = transportedCount.map(() => []);
  if (grid.boundaries) {
    const { nx, ny } = domain.mesh;
    const along = (count: number, at: (place: number) => GridPoint): GridPoint[] =>
      Array.from({ length: count }, (_, place) => at(place + 0.5));
    const points = [
      along(ny, (j) => [-0.5, j]),
      along(ny, (j) => [nx + 0.5, j]),
      along(nx, (i) => [i, -0.5]),
      along(nx, (i) => [i, ny + 0.5]),
    ].flat();
    const keys = ["grid", "boundaries", "file"];
    const dataset = await files.open(grid.boundaries.file, keys);
    await files.at(keys, () => {
      for (const { species, track, options } of matchSpeciesVariables(
        planner,
        dataset,
        points,
        keys,
      ))
        nested.at(species)?.push(planner.addField(track, keys, options));
    });
  }
  return {
    top,
    sides: nested.map((buffers, at) =>
      buffers.length > 0 || !stated[at] ? buffers : [stated[at]],
    ),
  };
}

function initialRatio({ setup }: Planner, info: SpeciesInfo): number {
  return startingAmount(setup, info) / valueAt(setup.air, setup.first);
}

/** Checks the file now, and gives what fills the state of every cell. */
export async function planInitialState(
  planner: Planner,
): Promise<(state: Float64Array) => Promise<void>> {
  const { grid, files, domain, species, amounts, setup } = planner;
  const { nx, ny, nz } = domain.mesh;
  const keys = ["grid", "initial", "file"];
  const dataset = grid.initial && (await files.open(grid.initial.file, keys));
  const fileFields = await files.at(keys, () => {
    if (!dataset) return [];
    const points = Array.from({ length: nx * ny }, (_, column) => domain.centreOf(column));
    return matchSpeciesVariables(planner, dataset, points, keys).map(
      ({ species: place, track, options }) => {
        if (track.dimensions.at(-1) === "PERIM")
          throw new DataError(`${track.label} has only the boundary`);
        return { place, field: planner.describeField(track, options, [setup.first, setup.first]) };
      },
    );
  });
  const uniform = species.map((name, at) =>
    fileFields.some(({ place }) => place === at)
      ? 0
      : initialRatio(planner, amounts.species.get(name)!),
  );
  return (state) =>
    files.at(keys, async () => {
      for (let cell = 0; cell < nx * ny * nz; cell++) state.set(uniform, cell * species.length);
      const reader = new FileFieldReader();
      for (const { place, field } of fileFields) {
        const [before, after] = field.times;
        const share = field.times.length > 1 ? (setup.first - before) / (after - before) : 0;
        for (const record of recordsAt(field, setup.first)) {
          (await reader.read(field, record)).forEach((ratio, at) => {
            const cell = (at % (nx * ny)) * nz + Math.floor(at / (nx * ny));
            state[cell * species.length + place] += ratio * (record === 0 ? 1 - share : share);
          });
        }
      }
    });
}

/** The variables of a file that are species, or their parts in particles, as mixing ratios at `points`. */
function matchSpeciesVariables(
  planner: Planner,
  dataset: Dataset,
  points: readonly GridPoint[],
  keys: Path,
): SpeciesVariable[] {
  const { context, domain, amounts } = planner;
  const readouts = readoutsOf(context.model);
  const interpolations = new Map<string, Interpolation>();
  const unmatched: string[] = [];
  const byMass: string[] = [];
  const found = new Set<string>();
  const taken = dataset.names.flatMap((variable): SpeciesVariable[] => {
    const track = dataset.track(variable)!;
    const original = textAttribute(track.variable, "original_name");
    const name = original ?? variable;
    const isOwn = track.file.attributes.has("mechc_grid_format_version");
    if (isOwn && (original === undefined || track.dimensions.includes("site"))) return [];
    const isPart =
      amounts.species.has(name) || (name.startsWith(PARTICLE) && name !== `${PARTICLE}total`);
    const terms = readouts.get(name)?.terms;
    if (!terms) unmatched.push(name);
    const species = isPart && terms?.length === 1 ? planner.placeOf(terms[0][0].name) : undefined;
    if (species === undefined) return [];
    // CMAQ keeps its aerosol by mass, beside the gases, in files that do not have the air's density.
    if (isIoapi(track.file) && parseUnit(track.unit)?.base === "g m-3") {
      byMass.push(name);
      return [];
    }
    const [info, weight] = terms![0];
    found.add(name);
    const shape = `${track.file.path} ${track.dimensions.join()}`;
    if (!interpolations.has(shape))
      interpolations.set(shape, planInterpolation(domain, track, points));
    const { factor, perAir } = resolveConversion(dataset, track, info);
    return [
      {
        species,
        track,
        options: {
          factor: factor / weight,
          perAir,
          range: RANGE,
          interpolation: interpolations.get(shape),
        },
      },
    ];
  });
  if (taken.length === 0)
    throw new DataError(
      `no variable of ${dataset.files[0].path} is a species of ${context.model.name}`,
    );
  if (unmatched.length > 0)
    context.diagnostics.report(
      "left-out",
      `left out, as ${context.model.name} has no such species: ${listNames(unmatched)}`,
      context.locate(keys),
    );
  if (byMass.length > 0)
    context.diagnostics.report(
      "left-out",
      `left out, as they are no mixing ratios: ${listNames(byMass)}`,
      context.locate(keys),
    );
  const gasOnly = [...found].filter(
    (name) => readouts.has(PARTICLE + name) && !found.has(PARTICLE + name),
  );
  if (gasOnly.length > 0)
    context.diagnostics.report(
      "doubtful-data",
      `this file has the gas of ${listNames(gasOnly)}, but not what is in particles`,
      context.locate(keys),
    );
  const lacking = planner.species
    .slice(0, planner.transportedCount)
    .filter((name, at) => readouts.has(name) && !taken.some(({ species }) => species === at));
  if (lacking.length > 0)
    context.diagnostics.report(
      "default-input",
      `this file lacks ${listNames(lacking)}, for which the scenario's own amounts hold`,
      context.locate(keys),
    );
  return taken;
}

function resolveConversion(
  dataset: Dataset,
  track: DatasetVariable,
  { name, molarMass, carbon }: SpeciesInfo,
): Pick<FileFieldOptions, "perAir"> & { factor: number } {
  const { base, factor } = track.measure(UNITS);
  const asCarbon = textAttribute(track.variable, "long_name")?.endsWith(", as carbon");
  const size = base === "g m-3" ? molarMass : asCarbon ? carbon : 1;
  if (!size)
    throw new DataError(
      `the unit of ${track.label} needs the molar mass or carbon number of ${name}`,
    );
  if (base === "mol mol-1") return { factor: factor / size };
  if (dataset.track(AIR)?.unit !== "cm-3")
    throw new DataError(
      `${track.label} is no mixing ratio, and the file has no variable ${AIR} in cm-3 to make it one`,
    );
  return {
    factor: base === "m-3" ? factor / 1e6 : factor / size / MOL_M3_PER_MOLEC_CM3,
    perAir: AIR,
  };
}

function planInterpolation(
  domain: Domain,
  track: DatasetVariable,
  points: readonly GridPoint[],
): Interpolation {
  const corners =
    track.dimensions.at(-1) === "PERIM"
      ? perimeterStencil(domain, track)
      : bilinearStencil(domain, track);
  const all = points.flatMap(corners);
  return {
    places: Int32Array.from(all, ([place]) => place),
    weights: Float64Array.from(all, ([, weight]) => weight),
    layers: matchLayers(domain, track),
  };
}

type Stencil = (point: GridPoint) => [place: number, weight: number][];

/** Bilinear between the centres of the file's cells. */
function bilinearStencil(domain: Domain, track: DatasetVariable): Stencil {
  const axes = track.axes();
  if (!axes) domain.check(track, [track.layers]);
  else domain.checkMap(track, axes);
  const { x, y } = axes ?? domain.axes;
  const placeOf = (point: GridPoint): number[] =>
    domain.mapAt(point).map((value, axis) => (value - [x, y][axis].first) / [x, y][axis].step);
  const low = placeOf([0, 0]);
  const high = placeOf([domain.mesh.nx, domain.mesh.ny]);
  [x, y].forEach(({ count }, axis) => {
    if (!(
      low[axis] >= -0.5 - COORDINATE_TOLERANCE && high[axis] <= count - 0.5 + COORDINATE_TOLERANCE
    ))
      throw new DataError(`${track.label} does not cover the grid in ${"xy"[axis]}`);
  });
  return (point) => {
    const [[west, east, u], [south, north, v]] = placeOf(point).map((place, axis) => {
      const { count } = [x, y][axis];
      const snapped = Math.abs(place - Math.round(place)) < 1e-6 ? Math.round(place) : place;
      return neighbours(Math.max(0, Math.min(count - 1, snapped)), count);
    });
    return [
      [south * x.count + west, (1 - u) * (1 - v)],
      [south * x.count + east, u * (1 - v)],
      [north * x.count + west, (1 - u) * v],
      [north * x.count + east, u * v],
    ];
  };
}

/** The I/O API's ring: the south, east, north and west side, each from the south-west and with one corner. */
function perimeterStencil(domain: Domain, track: DatasetVariable): Stencil {
  const { nx, ny } = domain.mesh;
  const { x, y, inDegrees } = domain.axes;
  const [west, south] = domain.mapAt([0, 0]);
  domain.checkMap(track, { projection: readProjection(track.file), inDegrees });
  for (const [key, wanted] of Object.entries({
    NCOLS: nx,
    NROWS: ny,
    NTHIK: 1,
    XORIG: west,
    YORIG: south,
    XCELL: x.step,
    YCELL: y.step,
  })) {
    const found = numberAttribute(track.file, key);
    if (!(Math.abs(found! - wanted) <= (key.startsWith("N") ? 0 : COORDINATE_TOLERANCE * x.step)))
      throw new DataError(
        `${key} of ${track.file.path} is ${found ?? "missing"}, but the grid needs ${wanted}`,
      );
  }
  if (track.sizes.at(-1) !== 2 * (nx + ny + 2))
    throw new DataError(
      `the dimension PERIM of ${track.label} is ${track.sizes.at(-1)}, but ${2 * (nx + ny + 2)} cells are needed`,
    );
  return ([i, j]) => {
    const column = Math.floor(i);
    const row = Math.floor(j);
    const place =
      row < 0
        ? column
        : column === nx
          ? nx + 1 + row
          : row === ny
            ? nx + ny + 3 + column
            : 2 * nx + ny + 4 + row;
    return [1, 0, 0, 0].map((weight) => [place, weight]);
  };
}

/** By height where the file has heights, and else one for one. */
function matchLayers({ tops }: Domain, track: DatasetVariable): number[] {
  const isPerimeter = track.dimensions.at(-1) === "PERIM";
  const count = isPerimeter ? track.sizes[0] : track.layers;
  // Layers that follow the weather have only mean heights, which differ from one domain to the next.
  const areSame = count === tops.length && track.file.variables.has("layer_top");
  const own =
    track.sizes.length === 3 && !areSame ? readLayerBounds(track.file, track.variable) : undefined;
  if (!own && count !== tops.length)
    throw new DataError(`${track.label} has ${count} layers, but the grid has ${tops.length}`);
  return tops.map((top, z) => {
    const middle = (top + (tops[z - 1] ?? 0)) / 2;
    const layer = own ? own.findIndex((each) => each >= middle) : z;
    if (layer < 0)
      throw new DataError(
        `${track.label} ends at ${own!.at(-1)} m, below the grid's layer at ${middle} m`,
      );
    return layer;
  });
}
