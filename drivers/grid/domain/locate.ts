// Puts a grid on the Earth: by its meteorology, by the run that it nests in, or by the scenario's `place`.
import type { Diagnostics } from "../../../io/diagnostic.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import { DataError, numberAttribute } from "../../../io/netcdf/types.js";
import { resolvePath, type Scenario } from "../../../scenario/read.js";
import type { Axes } from "../inputs/axes.js";
import { asDataError, expandWildcards, type DataFiles } from "../inputs/data-files.js";
import { Dataset, type DatasetVariable } from "../inputs/dataset.js";
import { openDataFile } from "../inputs/open.js";
import { firstRecord, WEATHER_KEYS } from "../meteorology/variables.js";
import { cropToWindow, readMapIdentity, type MapIdentity } from "./alignment.js";
import { Domain, type Geolocation } from "./domain.js";
import { flatMap, middleOf, SPHERE, tabulatedMap } from "./earth-maps.js";
import { readFileMap } from "./file-places.js";
import { createProjection, type Coordinates, type EarthMap, type MapPoint } from "./projection.js";

/** In cells: how far a file's latitudes and longitudes may lie from where its projection puts them. */
const MAX_DISAGREEMENT = 0.1;

interface LocatingContext {
  readonly scenario: Scenario;
  readonly files: DataFiles;
  readonly diagnostics: Diagnostics;
}

/** The map of the file of `initial` or `boundaries`. */
interface ParentMap {
  readonly path: string;
  readonly identity: MapIdentity;
  readonly map: EarthMap;
  readonly middle?: MapPoint;
}

/** `plain` has the grid's axes and layers. */
export async function locateDomain(
  plain: Domain,
  meteorology: Dataset | undefined,
  context: LocatingContext,
): Promise<Domain> {
  const { scenario, files, diagnostics } = context;
  const { axes, tops } = plain;
  const { place } = scenario.data!;
  const centre = place && ([place.latitude, place.longitude] as Coordinates);
  const ground =
    meteorology && !axes.inDegrees
      ? await files.at(WEATHER_KEYS, () => readGeolocation(meteorology, plain, context))
      : {};
  if (ground.map ?? axes.inDegrees) {
    const domain = await files.at(WEATHER_KEYS, () => new Domain(axes, tops, ground));
    const point = centre && domain.pointAt!(centre);
    if (point?.every(Number.isFinite) && domain.columnAt(point) === undefined)
      diagnostics.report(
        "unused-input",
        "this place lies outside the grid, which is where its meteorology puts it",
        scenario.locate(["place"], "key"),
      );
    return domain;
  }
  const parent = await findParentMap(scenario);
  if (!parent) return new Domain(axes, tops, { ...ground, map: centre && flatMap(axes, centre) });
  const nested = { ...placeNest(axes, centre, parent, context), ...parent.identity };
  return files.at(["grid"], () => new Domain(nested, tops, { ...ground, map: parent.map }));
}

function findPlaces(dataset: Dataset): (DatasetVariable | undefined)[] {
  return [dataset.find(["LAT", "latitude", "lat"]), dataset.find(["LON", "longitude", "lon"])].map(
    (track) => (track && track.sizes.length >= 2 ? track : undefined),
  );
}

function readGeolocation(
  dataset: Dataset,
  plain: Domain,
  { scenario, diagnostics }: LocatingContext,
): Geolocation {
  const { axes } = plain;
  const read = (
    track: DatasetVariable | undefined,
    bases: Record<string, string>,
  ): Float64Array | undefined => {
    if (!track) return undefined;
    plain.check(track, [1]);
    track.measure(bases);
    const window = plain.windowIn(track);
    const all = firstRecord(track);
    const values = window ? cropToWindow(all, [1, ...track.sizes.slice(-2)], window) : all;
    if (values.some(Number.isNaN)) throw new DataError(`${track.label} has missing values`);
    return values;
  };
  const [north, east] = findPlaces(dataset);
  const latitude = read(north, { degree: "degrees_north" });
  const longitude = read(east, { degree: "degrees_east" });
  const scale = read(dataset.find(["MSFX2"]), { "m-2 m2": "m2 m-2", "": "1" });
  const table = latitude && longitude && tabulatedMap(axes, latitude, longitude);
  if (!axes.mapping) {
    const [file] = dataset.files;
    const type = isIoapi(file) ? numberAttribute(file, "GDTYP") : undefined;
    if (!table && type !== undefined && type > 0)
      throw new DataError(
        `${file.path} has the projection GDTYP=${type}, which mechc cannot compute`,
        "add the file with LAT, LON and MSFX2, which MCIP calls GRIDCRO2D",
      );
    const canMeasure = table && axes.x.count > 1 && axes.y.count > 1;
    return { map: canMeasure ? { ...table, ellipsoid: SPHERE } : table, scale };
  }
  const projection = createProjection(axes.mapping);
  if (!table) return { map: projection, scale };
  const disagreement = latitude.reduce((most, degrees, column) => {
    const [i, j] = plain.fromMap(...projection.toMap([degrees, longitude[column]]));
    const centre = plain.centreOf(column);
    return Math.max(most, Math.hypot(i - centre[0], j - centre[1]));
  }, 0);
  if (disagreement <= MAX_DISAGREEMENT) return { map: projection, scale };
  diagnostics.report(
    "doubtful-data",
    `${north!.label} and ${east!.name} lie up to ${disagreement.toPrecision(2)} cells from where the file's projection puts them`,
    scenario.locate(WEATHER_KEYS),
    { hint: "they give the cells' places, and the projection their sizes and directions" },
  );
  return { map: table, metric: projection, scale };
}

async function findParentMap({ file, data }: Scenario): Promise<ParentMap | undefined> {
  const { boundaries, initial } = data!.grid!;
  for (const written of [boundaries?.file ?? [], initial?.file ?? []].flat()) {
    try {
      const found = readParentMap(
        new Dataset([await openDataFile(expandWildcards(resolvePath(file, written))[0])]),
      );
      if (found) return found;
    } catch (error) {
      // The file's faults are reported when its species are read.
      if (!asDataError(error)) throw error;
    }
  }
  return undefined;
}

function readParentMap(dataset: Dataset): ParentMap | undefined {
  const { path } = dataset.files[0];
  const track = dataset.names
    .map((name) => dataset.track(name)!)
    .find(({ sizes, dimensions }) => sizes.length === 3 || dimensions.at(-1) === "PERIM");
  if (!track) return undefined;
  const axes = track.sizes.length === 3 ? track.axes() : undefined;
  const { projection, mapping, inDegrees } = axes ?? readMapIdentity(track, false);
  const common = {
    path,
    identity: { projection, mapping, inDegrees },
    middle: axes && middleOf(axes),
  };
  if (mapping) return { ...common, map: createProjection(mapping) };
  const map = axes && !inDegrees ? readFileMap(track, axes) : undefined;
  return map && { ...common, map };
}

/** A nest is on its parent's map. There `place` is its centre, unless it has an origin. */
function placeNest(
  axes: Axes,
  centre: Coordinates | undefined,
  parent: ParentMap,
  { scenario, files }: LocatingContext,
): Axes {
  if (!centre) return axes;
  const { origin, columns } = scenario.data!.grid!;
  const point = parent.map.toMap(centre);
  const middle = middleOf(axes);
  if (columns && !origin && point.every(Number.isFinite)) {
    // To the millimetre, so that the parent's own centre leaves the cells where they are.
    const [x, y] = [axes.x, axes.y].map((axis, at) => ({
      ...axis,
      first: axis.first + Math.round(1000 * (point[at] - middle[at])) / 1000,
    }));
    return { ...axes, x, y };
  }
  const isNear = (other: MapPoint | undefined, cells: readonly number[]): boolean =>
    other !== undefined &&
    [axes.x, axes.y].every(({ step }, at) => Math.abs(point[at] - other[at]) <= cells[at] * step);
  const isInNest = isNear(middle, [axes.x.count / 2, axes.y.count / 2]);
  if (isInNest || isNear(parent.middle, [1, 1]) || isNear([0, 0], [1, 1])) return axes;
  const [latitude, longitude] = parent.map.toEarth(middle).map((degrees) => degrees.toFixed(3));
  return files.refuse(
    `this place is neither in the grid nor the centre of ${parent.path}, on whose map the grid's centre has the latitude ${latitude} and the longitude ${longitude}`,
    ["place"],
    "leave it out: a nest takes its place from its parent",
  );
}
