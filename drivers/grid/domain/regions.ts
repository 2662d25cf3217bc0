// Parts of the grid: rectangles, circles and masks.
import { didYouMean } from "../../../io/suggest.js";
import type { Path } from "../../../scenario/context.js";
import type { RegionData } from "../../../scenario/schema/grid.js";
import { FileFieldReader } from "../inputs/file-field.js";
import type { Planner } from "../planner.js";
import type { Domain, GridPoint } from "./domain.js";

/** A cell's share is taken from this many points along each side. */
const SAMPLES = 10;

export interface Region {
  /** 1 inside and 0 outside; for a mask, its value. */
  weightAt(point: GridPoint): number;
  /** Exact where that is simple. */
  shareOf?(column: number): number;
}

/** The share of a column that lies in all of `regions`. */
export function regionShare(domain: Domain, regions: readonly Region[], column: number): number {
  if (regions.length === 0) return 1;
  if (regions.length === 1 && regions[0].shareOf) return regions[0].shareOf(column);
  return meanOver(domain, column, (point) =>
    regions.reduce((all, region) => all * region.weightAt(point), 1),
  );
}

export function meanOver(
  domain: Domain,
  column: number,
  valueAt: (point: GridPoint) => number,
): number {
  const [i, j] = domain.centreOf(column);
  const offset = (sample: number): number => (sample + 0.5) / SAMPLES - 0.5;
  let sum = 0;
  for (let row = 0; row < SAMPLES; row++)
    for (let at = 0; at < SAMPLES; at++) sum += valueAt([i + offset(at), j + offset(row)]);
  return sum / SAMPLES ** 2;
}

export class Regions {
  private readonly all = new Map<string, Region>();

  private constructor(private readonly planner: Planner) {}

  static async read(planner: Planner): Promise<Regions> {
    const regions = new Regions(planner);
    for (const [name, data] of Object.entries(planner.grid.regions ?? {}))
      regions.all.set(name, await regions.shape(data, ["grid", "regions", name]));
    return regions;
  }

  named(name: string, keys: Path): Region {
    const { diagnostics, locate } = this.planner.context;
    return (
      this.all.get(name) ??
      diagnostics.abort("unknown-name", `there is no region ${name}`, locate(keys), {
        hint: didYouMean(name, this.all.keys()) ?? "add it under grid.regions",
      })
    );
  }

  private async shape(data: RegionData, keys: Path): Promise<Region> {
    const { planner } = this;
    const { domain, files } = planner;
    const given = Object.keys(data).sort().join(" ");
    const longitude = data.longitude && acrossDateLine(data.longitude);
    const ranges = [data.x, data.y, data.latitude, longitude];
    if (ranges.some((range) => range && range[0] >= range[1]))
      files.refuse("a range must go from its lower end to its upper one", keys);
    if (/^(x|y|x y)$/.test(given) && !domain.axes.inDegrees) return rectangle(domain, data);
    if (/^(latitude|longitude|latitude longitude)$/.test(given)) {
      const [south, north] = data.latitude ?? [-90, 90];
      const [west, east] = longitude ?? [-360, 360];
      const locate =
        domain.coordinatesAt ??
        files.refuse("a latitude needs `place`, the centre of the grid", keys);
      return {
        weightAt(point) {
          const [latitude, meridian] = locate(point);
          const eastward = (((meridian - west) % 360) + 360) % 360;
          return Number(latitude >= south && latitude < north && eastward < east - west);
        },
      };
    }
    if (given === "centre radius") {
      const [i, j] = planner.resolvePoint(data.centre!, [...keys, "centre"]);
      const [width, depth] = domain.cellSize;
      return {
        weightAt: ([u, v]) =>
          Number(((u - i) * width) ** 2 + ((v - j) * depth) ** 2 <= data.radius! ** 2),
      };
    }
    if (given === "file variable") return this.mask(data, keys);
    const forms = `${domain.axes.inDegrees ? "" : "x and y, "}latitude and longitude, centre and radius, or file and variable`;
    return files.refuse(`a region of this grid needs ${forms}`, keys);
  }

  private async mask({ file, variable }: RegionData, keys: Path): Promise<Region> {
    const { planner } = this;
    const { domain, files, context } = planner;
    const track = files.named(await files.open(file!, [...keys, "file"]), variable!, [
      ...keys,
      "variable",
    ]);
    const shares = await files.at(keys, () => {
      domain.check(track, [1]);
      const field = planner.describeField(track, { range: [0, 1.001] }, [
        context.span[0],
        context.span[0],
      ]);
      return new FileFieldReader(planner.files.opened).read(field, 0);
    });
    const shareOf = (column: number): number => Math.min(1, shares[column]);
    return { shareOf, weightAt: (point) => shareOf(domain.columnAt(point)!) };
  }
}

/** From 179 E to 179 W is to 181 E. A range of more than half the Earth has its ends mixed up. */
function acrossDateLine([west, east]: readonly number[]): number[] {
  return [west, west - east > 180 ? east + 360 : east];
}

function rectangle(
  domain: Domain,
  { x = [-Infinity, Infinity], y = [-Infinity, Infinity] }: RegionData,
): Region {
  const low = domain.fromMap(x[0], y[0]);
  const high = domain.fromMap(x[1], y[1]);
  return {
    weightAt: ([i, j]) => Number(i >= low[0] && i < high[0] && j >= low[1] && j < high[1]),
    shareOf: (column) =>
      domain
        .centreOf(column)
        .map(
          (centre, axis) => Math.min(centre + 0.5, high[axis]) - Math.max(centre - 0.5, low[axis]),
        )
        .reduce((area, side) => area * Math.max(0, side), 1),
  };
}
