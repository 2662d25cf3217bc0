// How high a file's levels lie: from the I/O API's VGLVLS, a CF vertical coordinate (section 4.3 and
// Appendix D), or the variables that the scenario names.
import { findBounds, readTerms, refuseAttribute } from "../../../io/netcdf/conventions.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import {
  DataError,
  numberAttribute,
  readValues,
  textAttribute,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import {
  checkAboveGround,
  findVerticalCoordinate,
  type VerticalCoordinate,
} from "../../../io/netcdf/vertical.js";
import { parseUnit } from "../../../io/units/parse.js";
import type { LevelsData } from "../../../scenario/schema/grid.js";
import type { Planner } from "../planner.js";
import type { Dataset, DatasetVariable } from "./dataset.js";
import { FileFieldReader } from "./file-field.js";
import type { Resampling } from "./resampling.js";
import type { AirColumn, StartingAirReader } from "./starting-air.js";

/** In metres above the ground. A level that is a point has no thickness. */
export type LevelExtent = readonly [bottom: number, top: number];

export interface Levels {
  /** They come from pressures, so their heights are good to a few per cent only. */
  readonly areEstimated: boolean;
  extentsAt(point: number, air: AirColumn): LevelExtent[];
}

export interface LevelsRequest {
  readonly planner: Planner;
  readonly readAir: StartingAirReader;
  readonly dataset: Dataset;
  readonly track: DatasetVariable;
  /** Interpolates the file's fields. Without it, the grid's surface pressure stands for the file's. */
  readonly sampling?: Pick<Resampling, "points" | "horizontal">;
  readonly stated?: LevelsData;
}

/** A term of a formula, in base units. */
type FormulaTerm = (level: number, point: number, air: AirColumn) => number;

/** The I/O API's VGTYP. MCIP gives hybrid levels none, which is −9999. */
const SIGMA_TYPES = [1, 2, 7, -9999];
const PRESSURE_TYPE = 4;
const HEIGHT_TYPE = 6;

const baseOf = (variable: NetcdfVariable): string | undefined =>
  parseUnit(textAttribute(variable, "units") ?? "")?.base;

/** The size of a variable's vertical dimension. The I/O API's boundary files have layers of one perimeter. */
export const countLevels = (track: DatasetVariable): number =>
  track.dimensions.at(-1) === "PERIM" ? track.sizes[0] : track.layers;

/** Undefined if the file does not say, or has the very layers of the grid. */
export function readLevels(request: LevelsRequest): Promise<Levels | undefined> {
  return new LevelsReader(request).read();
}

class LevelsReader {
  private readonly file: NetcdfFile;
  private readonly count: number;

  constructor(private readonly request: LevelsRequest) {
    this.file = request.track.file;
    this.count = countLevels(request.track);
  }

  async read(): Promise<Levels | undefined> {
    const { file, count } = this;
    const { dataset, track, stated, sampling } = this.request;
    if (stated?.height) {
      const source = dataset.track(stated.height)!;
      checkAboveGround(source.file, source.variable);
      return this.heights(await this.term(stated.height, "m"));
    }
    if (stated?.pressure) return this.pressures(await this.term(stated.pressure, "Pa"));
    if (stated)
      return this.hybrid(stated.a, stated.b!, stated.surfacePressure, stated.referencePressure);
    if (isIoapi(file)) return this.fromIoapi();
    if (track.dimensions[0]?.startsWith("emissions_zdim"))
      return count > 1 ? this.ofWeather() : undefined;
    // A run's output whose layers follow the weather has only their means as its coordinate.
    if (sampling && track.sizes.length === 3 && file.variables.has("layer_top")) {
      const top = await this.term("layer_top", "m");
      return this.heights((level, ...rest) => (level > 0 ? top(level - 1, ...rest) : 0), top);
    }
    const coordinate = findVerticalCoordinate(file, track.variable);
    if (coordinate?.kind === "parametric") return this.fromFormula(coordinate.variable);
    return coordinate && this.fromCoordinate(coordinate);
  }

  /** For a file on the lowest of the meteorology's own layers. */
  private async ofWeather(): Promise<Levels | undefined> {
    const { track, readAir } = this.request;
    const { isCollapsed, columnAt } = await readAir();
    if (!isCollapsed) return undefined;
    if (columnAt(0).weatherTops!.length < this.count)
      throw new DataError(`${track.label} has more layers than the meteorology`);
    return this.heights(
      (level, _, air) => air.weatherTops![level - 1] ?? 0,
      (level, _, air) => air.weatherTops![level],
    );
  }

  private heights(lower: FormulaTerm, upper = lower, areEstimated = false): Levels {
    return {
      areEstimated,
      extentsAt: (point, air) =>
        Array.from({ length: this.count }, (_, level) => {
          const ends = [lower(level, point, air), upper(level, point, air)];
          return [Math.min(...ends), Math.max(...ends)];
        }),
    };
  }

  private async pressures(lower: FormulaTerm, upper = lower): Promise<Levels> {
    if (!(await this.request.readAir()).isHydrostatic)
      throw new DataError(
        `the levels of ${this.request.track.label} are pressures, but all layers of the grid have the same pressure`,
        "give grid.lapseRate, or meteorology with the pressure of each layer",
      );
    return this.estimated(lower, upper);
  }

  private estimated(lower: FormulaTerm, upper: FormulaTerm): Levels {
    const toHeight =
      (pressure: FormulaTerm): FormulaTerm =>
      (level, point, air) =>
        air.heightOf(pressure(level, point, air));
    return this.heights(toHeight(lower), toHeight(upper), true);
  }

  /** A variable that is a constant, has a value for each level, or is a field. */
  private async term(name: string, base: "m" | "Pa" | ""): Promise<FormulaTerm> {
    const { planner, dataset, track, sampling } = this.request;
    const source = dataset.track(name);
    if (!source)
      throw new DataError(
        `the levels of ${track.label} need the variable ${name}, which is not there`,
        "add its file to the list, or name the variables under `levels`",
      );
    const { factor } = base ? source.measure({ [base]: base }) : { factor: 1 };
    if (source.sizes.length < 2) {
      // Files that were joined along time may repeat it in each record.
      const hasRecords = source.variable.shape.length > source.sizes.length;
      const values = readValues(source.variable, hasRecords ? 0 : undefined).map(
        (value) => value * factor,
      );
      if (values.some(Number.isNaN) || (source.sizes.length === 1 && values.length !== this.count))
        throw new DataError(
          `${source.label} must have a value for each of the ${this.count} levels of ${track.name}`,
        );
      // ECMWF's files keep the coefficients on a dimension of their own, which was not turned.
      const isTurned = (each: DatasetVariable): boolean =>
        each.file.reversed?.has(each.dimensions[0]) ?? false;
      if (isTurned(source) !== isTurned(track)) values.reverse();
      return (level) => values[values.length > 1 ? level : 0];
    }
    const { layers } = source;
    if (
      !sampling ||
      source.sizes.slice(-2).join() !== track.sizes.slice(-2).join() ||
      ![1, this.count].includes(layers)
    )
      throw new DataError(
        `${source.label} cannot give the levels of ${track.name}, as it varies over ${sampling ? "other cells" : "the map"}`,
      );
    const { first } = planner.setup;
    const field = planner.describeField(
      source,
      { factor, range: [-Infinity, Infinity], resampling: { ...sampling, layers } },
      [first, first],
    );
    const values = await new FileFieldReader(planner.files.opened).read(field, 0);
    return (level, point) => values[(layers > 1 ? level : 0) * sampling.points + point];
  }

  private async surfacePressure(name: string | undefined): Promise<FormulaTerm> {
    if (name && this.request.sampling) return this.term(name, "Pa");
    return (_level, _point, air) => air.surfacePressure;
  }

  /** p = a p₀ + b pₛ, or a + b pₛ where a is a pressure. */
  private async hybrid(
    aName: string | undefined,
    bName: string,
    surfaceName?: string,
    referenceName?: string,
  ): Promise<Levels> {
    const own = aName ? this.request.dataset.track(aName) : undefined;
    const isRatio = referenceName !== undefined && !(own && baseOf(own.variable) === "Pa");
    const a = aName ? await this.term(aName, isRatio ? "" : "Pa") : () => 0;
    const reference = isRatio ? await this.term(referenceName, "Pa") : () => 1;
    const b = await this.term(bName, "");
    const surface = await this.surfacePressure(surfaceName);
    return this.pressures((...at) => a(...at) * reference(...at) + b(...at) * surface(...at));
  }

  private async fromFormula(coordinate: NetcdfVariable): Promise<Levels> {
    const terms = readTerms(coordinate, "formula_terms");
    const refuse = (): never =>
      refuseAttribute(
        this.file,
        coordinate,
        terms.size > 0 ? "formula_terms" : "standard_name",
        "that does not give the heights or pressures of its levels: name their variables under `levels`",
      );
    const needed = (term: string): string => terms.get(term) ?? refuse();
    switch (textAttribute(coordinate, "standard_name")) {
      case "atmosphere_hybrid_sigma_pressure_coordinate":
      case "hybrid_sigma_pressure":
        return this.hybrid(
          terms.get("ap") ?? needed("a"),
          needed("b"),
          needed("ps"),
          terms.get("p0"),
        );
      case "atmosphere_sigma_coordinate": {
        const sigma = await this.term(needed("sigma"), "");
        const surface = await this.surfacePressure(needed("ps"));
        const top = terms.has("ptop") ? await this.term(needed("ptop"), "Pa") : () => 0;
        return this.pressures((...at) => top(...at) + sigma(...at) * (surface(...at) - top(...at)));
      }
      case "atmosphere_ln_pressure_coordinate": {
        const reference = await this.term(needed("p0"), "Pa");
        const log = await this.term(needed("lev"), "");
        return this.pressures((...at) => reference(...at) * Math.exp(-log(...at)));
      }
      case "atmosphere_hybrid_height_coordinate": {
        const a = await this.term(needed("a"), "m");
        const b = await this.term(needed("b"), "");
        const ground = await this.term(needed("orog"), "m");
        return this.heights((...at) => a(...at) + (b(...at) - 1) * ground(...at));
      }
      default:
        return refuse();
    }
  }

  private async fromCoordinate({
    variable: coordinate,
    kind,
    factor,
  }: VerticalCoordinate): Promise<Levels> {
    const { file } = this;
    const base = kind === "pressure" ? "Pa" : "m";
    if (base === "m") checkAboveGround(file, coordinate);
    const bounds = coordinate.shape.length < 2 ? findBounds(file, coordinate) : undefined;
    const edges = bounds && readValues(bounds);
    if (edges?.some(Number.isNaN)) refuseAttribute(file, coordinate, "bounds", "some are missing");
    const [lower, upper]: FormulaTerm[] = edges
      ? [0, 1].map((side) => (level: number) => factor * edges[2 * level + side])
      : [await this.term(coordinate.name, base)];
    return base === "m" ? this.heights(lower, upper) : this.pressures(lower, upper);
  }

  private async fromIoapi(): Promise<Levels | undefined> {
    const { file, count } = this;
    const { readAir, track } = this.request;
    const edges = file.attributes.get("VGLVLS");
    // SMOKE's layered files may have no more than zeros here.
    if (typeof edges !== "object" || edges.length <= count || edges[0] === edges[1])
      return undefined;
    const type = numberAttribute(file, "VGTYP");
    const top = numberAttribute(file, "VGTOP") ?? 0;
    const weather = (await readAir()).layersFile;
    const own = weather?.attributes.get("VGLVLS");
    const areSame =
      typeof own === "object" &&
      numberAttribute(weather!, "VGTOP") === top &&
      edges.slice(0, count + 1).every((edge, at) => Math.abs(edge - own[at]) < 1e-5);
    if (areSame) return this.ofWeather();
    const sides = (of: (edge: number, air: AirColumn) => number): [FormulaTerm, FormulaTerm] => [
      (level, _, air) => of(edges[level], air),
      (level, _, air) => of(edges[level + 1], air),
    ];
    if (type === HEIGHT_TYPE) return this.heights(...sides((edge) => edge));
    if (type === PRESSURE_TYPE) return this.pressures(...sides((edge) => edge));
    if (SIGMA_TYPES.includes(type!) && edges[0] <= 1 && edges[1] < edges[0])
      return this.estimated(...sides((sigma, air) => top + sigma * (air.surfacePressure - top)));
    throw new DataError(
      `${track.label} has other VGLVLS than the meteorology, and its VGTYP is ${type}`,
      "only sigma-pressure levels, pressures and heights above the ground can be matched to the grid's layers",
    );
  }
}
