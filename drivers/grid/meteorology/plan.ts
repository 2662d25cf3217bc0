// The meteorology of a run: from files, and from the scenario's own lines.
import { DataError, textAttribute } from "../../../io/netcdf/types.js";
import { windVector } from "../../../physics/wind.js";
import { BOLTZMANN } from "../../../runtime/model.js";
import type { Path } from "../../../scenario/context.js";
import type { WeatherField } from "../../../scenario/schema/grid.js";
import type { Varying } from "../../../scenario/schema/shapes.js";
import { readSignal } from "../../../scenario/series/series.js";
import { combine, constantSignal, valueAt } from "../../../scenario/series/signal.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import type { FileField } from "../inputs/file-field.js";
import type { LayerMatching } from "../inputs/layer-means.js";
import type {
  Acm2Weather,
  WindComponent,
  GridField,
  SeaBreeze,
  GriddedField,
  Transport,
  Weather,
} from "../plan.js";
import type { FileFieldOptions, Planner } from "../planner.js";
import { LevelMatcher, readLevelValues } from "./levels.js";
import {
  describeWrfNeeds,
  WEATHER_VARIABLES,
  WEATHER_KEYS,
  type WeatherVariables,
} from "./variables.js";

/** In m/s and m²/s. */
const DEFAULT_FRICTION_VELOCITY = 0.3;
const DEFAULT_MIN_DIFFUSIVITY = 0.1;
/** In radians. A grid that is turned by less has x to the east. */
const MIN_ROTATION = 1e-4;
/** In kelvin, as for a file's temperatures. */
const [MIN_TEMPERATURE] = WEATHER_VARIABLES.temperature.range;

const LAYERED_FIELDS: readonly WeatherField[] = [
  "eastWind",
  "northWind",
  "temperature",
  "pressure",
  "water",
  "cloudWater",
  "diffusivity",
  "lightFactor",
];

/** The input that takes the relative humidity, if the model has one and the scenario leaves it. */
export function findHumidityInput({
  model,
  data,
}: Pick<Planner["context"], "model" | "data">): string | undefined {
  const isOpen = !Object.hasOwn(data.inputs ?? {}, "RH");
  return isOpen && model.inputs.some(({ name, unit }) => name === "RH" && unit === "%")
    ? "RH"
    : undefined;
}

export class WeatherPlanner {
  private readonly tracks: WeatherVariables["tracks"];
  private readonly nz: number;
  private readonly levels: LevelMatcher;

  constructor(
    private readonly planner: Planner,
    private readonly found: WeatherVariables,
  ) {
    this.tracks = found.tracks;
    this.nz = planner.domain.mesh.nz;
    this.levels = new LevelMatcher(planner, found);
  }

  /** Throws a `DataError` for a fault of the files. */
  plan({ advection, mixing }: Transport): Weather {
    const { planner, nz, tracks } = this;
    const { grid, setup, domain, context } = planner;
    const mixingHeight =
      this.stated(context.data.mixingHeight, ["mixingHeight"]) ?? this.read("mixingHeight", [1]);
    const diffusivity = mixing ? this.diffusivity() : undefined;
    if (mixing && nz > 1 && !mixingHeight && !diffusivity)
      this.refuseMissing(
        "mixingHeight",
        "give mixingHeight or grid.diffusivity, or set grid.transport.mixing to false",
      );
    const ofLevels = this.pressureOfLevels();
    for (const key of ["temperature", "pressure"] as const) {
      if (this.found.dataset && !tracks[key] && !ofLevels && context.data[key] === undefined)
        this.refuseMissing(key, `give ${key} in the scenario`);
    }
    this.checkLapseRate();
    const acm2 = mixing && nz > 1 ? this.acm2(diffusivity !== undefined, ofLevels) : undefined;
    const pressure = combine(
      [setup.temperature, setup.air],
      (kelvin, air) => air * 1e6 * BOLTZMANN * kelvin,
    );
    const speed = (key: "frictionVelocity" | "convectiveVelocity"): GridField | undefined =>
      this.stated(grid[key], ["grid", key]) ?? this.read(key, [1]);
    return {
      layerTops: this.read("layerTop", [nz], { rises: true }) ?? { heights: domain.tops },
      temperature: this.read("temperature", [nz]) ?? planner.scalar(setup.temperature),
      pressure: this.read("pressure", [nz]) ?? ofLevels ?? planner.scalar(pressure),
      lapseRate: grid.lapseRate,
      water: this.water(acm2 !== undefined),
      ...this.wind(advection),
      seaBreeze: this.seaBreeze(),
      mixingHeight,
      frictionVelocity:
        speed("frictionVelocity") ?? planner.scalar(constantSignal(DEFAULT_FRICTION_VELOCITY)),
      convectiveVelocity: acm2 ? undefined : speed("convectiveVelocity"),
      acm2,
      diffusivity,
      leastDiffusivity: grid.leastDiffusivity ?? DEFAULT_MIN_DIFFUSIVITY,
      lightFactor: this.read("lightFactor", [...new Set([1, nz])]),
    };
  }

  private stated(given: Varying<number> | undefined, keys: Path): GridField | undefined {
    return given === undefined
      ? undefined
      : this.planner.scalar(readSignal(this.planner.context, given, keys));
  }

  private read(
    key: WeatherField,
    layers: readonly number[],
    options: Partial<FileFieldOptions> = {},
  ): GriddedField | undefined {
    const track = this.tracks[key];
    if (!track) return undefined;
    const { units, range } = WEATHER_VARIABLES[key];
    const matching = LAYERED_FIELDS.includes(key) ? this.levels.match(key, track) : undefined;
    this.planner.domain.check(track, matching ? [track.layers] : layers, key.endsWith("Wind"));
    const { factor, offset } = track.measure(units);
    return this.add(track, { factor, offset, range, ...options }, matching);
  }

  private add(
    track: DatasetVariable,
    options: FileFieldOptions,
    matching?: LayerMatching<FileField>,
  ): GriddedField {
    const own = this.planner.describeField(track, options);
    const [, rows, columns] = own.shape;
    const field = matching ? { ...own, matching, shape: [this.nz, rows, columns] as const } : own;
    return { buffer: this.planner.fileFields.push({ field, keys: WEATHER_KEYS }) - 1 };
  }

  /** For weather on pressure levels, which has no variable of pressure. */
  private pressureOfLevels(): GriddedField | undefined {
    const { temperature, pressure } = this.tracks;
    if (pressure ?? this.planner.context.data.pressure !== undefined) return undefined;
    if (!temperature || readLevelValues(temperature)?.kind !== "pressure") return undefined;
    const matching = this.levels.match("temperature", temperature);
    if (matching?.levels.at !== "pressures") return undefined;
    return this.add(
      temperature,
      { range: [-Infinity, Infinity] },
      { ...matching, result: "pressure" },
    );
  }

  private refuseMissing(key: WeatherField, remedy: string): never {
    const { context } = this.planner;
    const [message, keys, hint] = this.found.dataset
      ? [
          `the meteorology has no ${describeWrfNeeds(this.found.dataset, key) ?? WEATHER_VARIABLES[key].names.join(" or ")}`,
          WEATHER_KEYS,
          `name its variable under variables.${key}, or ${remedy}`,
        ]
      : [`the grid has no ${key.endsWith("Wind") ? "wind" : key}`, ["grid"], remedy];
    return context.diagnostics.abort("missing-input", message, context.locate(keys, "key"), {
      hint,
    });
  }

  private checkLapseRate(): void {
    const { grid, files, setup, domain, context } = this.planner;
    if (grid.lapseRate === undefined) return;
    const keys = ["grid", "lapseRate"];
    if (this.tracks.temperature ?? this.tracks.pressure)
      files.refuse("the meteorology has the air of every layer already", keys);
    const ground = Math.min(
      ...[context.span[0], ...setup.temperature.breaks.slice(0, 1e4)].map((time) =>
        valueAt(setup.temperature, time),
      ),
    );
    if (ground - grid.lapseRate * domain.tops.at(-1)! < MIN_TEMPERATURE)
      files.refuse(`the top of the grid would be below ${MIN_TEMPERATURE} K`, keys);
  }

  private water(isForMixing: boolean): Weather["water"] {
    const { context, amounts } = this.planner;
    const users = { species: amounts.water, input: findHumidityInput(context) };
    if (!users.species && !users.input && !isForMixing) return undefined;
    const relative = this.stated(context.data.humidity, ["humidity"]);
    if (relative) return { field: relative, measure: "relative", ...users };
    const track = this.tracks.water;
    if (!track) return undefined;
    const standard = textAttribute(track.variable, "standard_name") ?? track.name;
    const { base, factor } = track.measure(WEATHER_VARIABLES.water.units);
    const isRelative = standard === "relative_humidity" || (base === "" && factor !== 1);
    if (base === "" && !isRelative && !WEATHER_VARIABLES.water.names.includes(standard))
      throw new DataError(
        `${track.label} has no unit or standard name that tells what humidity it is`,
      );
    const measure = isRelative
      ? "relative"
      : standard === "specific_humidity"
        ? "specific"
        : "mixingRatio";
    // No air holds a tenth of its mass as vapour: that would be g/kg.
    return {
      field: this.read("water", [this.nz], isRelative ? {} : { range: [0, 0.1] })!,
      measure,
      ...users,
    };
  }

  /** Undefined if Kz is given, or is to follow Troen and Mahrt. */
  private acm2(hasDiffusivity: boolean, ofLevels?: GriddedField): Acm2Weather | undefined {
    const { grid, files } = this.planner;
    const { tracks } = this;
    const { mixingScheme, meteorology } = grid;
    const keys = ["grid", "mixingScheme"];
    if (hasDiffusivity && mixingScheme) files.refuse("the diffusivity is given already", keys);
    if (hasDiffusivity || mixingScheme === "troen-mahrt") return undefined;
    const named = meteorology?.variables ?? {};
    if ((grid.convectiveVelocity ?? named.convectiveVelocity) !== undefined) {
      if (mixingScheme) files.refuse("acm2 takes no convectiveVelocity", keys);
      return undefined;
    }
    const needs = {
      heatFlux: tracks.heatFlux ?? tracks.inverseObukhovLength,
      frictionVelocity: tracks.frictionVelocity ?? grid.frictionVelocity,
      temperature: tracks.temperature,
      pressure: tracks.pressure ?? ofLevels,
    };
    const missing = Object.entries(needs).find(([, found]) => found === undefined)?.[0];
    if (missing && (mixingScheme ?? named.heatFlux ?? named.inverseObukhovLength))
      files.refuse(
        `acm2 needs ${missing} from the meteorology`,
        mixingScheme ? keys : WEATHER_KEYS,
      );
    if (missing) return undefined;
    // The weather model's own L goes with its u*, so the fluxes count only without it, or if they are named.
    const takesFluxes = !tracks.inverseObukhovLength || (named.heatFlux ?? named.latentHeatFlux);
    if (takesFluxes && named.inverseObukhovLength)
      files.refuse("name the heat fluxes or inverseObukhovLength, and not both", WEATHER_KEYS);
    const heatFlux = takesFluxes ? this.read("heatFlux", [1]) : undefined;
    return {
      stability: heatFlux
        ? { heatFlux, latentHeatFlux: this.read("latentHeatFlux", [1]) }
        : { inverseObukhovLength: this.read("inverseObukhovLength", [1])! },
      cloudWater: this.read("cloudWater", [this.nz]),
      urbanFraction: this.read("urbanFraction", [1]),
      background: grid.leastDiffusivity,
    };
  }

  private diffusivity(): Weather["diffusivity"] {
    const { nz } = this;
    const stated = this.stated(this.planner.grid.diffusivity, ["grid", "diffusivity"]);
    if (stated) return { field: stated, at: "tops" };
    const track = this.tracks.diffusivity;
    if (!track) return undefined;
    const field = this.read("diffusivity", [nz - 1, nz, nz + 1])!;
    const { matching } = this.planner.fileFields[field.buffer].field;
    if (matching) return { field, at: matching.result === "atTops" ? "tops" : "centres" };
    const isCentred = track.layers === nz && track.dimensions[0] !== "LAY";
    return { field, at: track.layers > nz ? "faces" : isCentred ? "centres" : "tops" };
  }

  private wind(isNeeded: boolean): Pick<Weather, "east" | "north" | "rotation"> {
    const east = this.component(0, isNeeded);
    const north = this.component(1, isNeeded);
    const { normals } = this.planner.domain;
    const { eastWind, northWind } = this.tracks;
    const [isEastTrue, isNorthTrue] = [eastWind, northWind].map(
      (track) =>
        !track ||
        /^(east|north)ward_wind$/.test(
          textAttribute(track.variable, "standard_name") ?? track.name,
        ),
    );
    const isTurned = normals?.some((angles, axis) =>
      angles.some((angle) => Math.abs(angle - (axis * Math.PI) / 2) > MIN_ROTATION),
    );
    if (!normals || !isTurned || !(isEastTrue || isNorthTrue)) return { east, north };
    if (eastWind && northWind) {
      const both = `${eastWind.label} and ${northWind.label}`;
      if (isEastTrue !== isNorthTrue)
        throw new DataError(`of ${both}, one is along the grid and one is true east or north`);
      if (east.at === "faces" || east.at !== north.at)
        throw new DataError(
          `${both} are true east and north, but lie at different points, so they cannot be turned to the grid`,
          "if they are along the grid, give them the standard names x_wind and y_wind",
        );
    } else if (eastWind ?? northWind) return { east, north };
    const rotation = normals.map((angles) => [angles.map(Math.cos), angles.map(Math.sin)] as const);
    return { east, north, rotation };
  }

  private component(axis: 0 | 1, isNeeded: boolean): WindComponent {
    const { planner } = this;
    const { grid, context, domain } = planner;
    const key = axis ? "northWind" : "eastWind";
    const track = this.tracks[key];
    if (!track) {
      if (isNeeded && !grid.wind && (this.found.dataset ?? !grid.seaBreeze))
        this.refuseMissing(key, "give grid.wind, or set grid.transport.advection to false");
      const { speed = 0, from = 0 } = grid.wind ?? {};
      const parts = [
        readSignal(context, speed, ["grid", "wind", "speed"]),
        readSignal(context, from, ["grid", "wind", "from"], 360),
      ];
      return {
        field: planner.scalar(combine(parts, (size, bearing) => size * windVector(bearing)[axis])),
        at: "faces",
      };
    }
    domain.check(track, [track.layers], true);
    const { columns = track.sizes.at(-1)!, rows = track.sizes.at(-2)! } =
      domain.windowIn(track) ?? {};
    const hasMore = [columns > domain.mesh.nx, rows > domain.mesh.ny];
    const along = hasMore[axis];
    const across = hasMore[1 - axis];
    // MCIP keeps the winds of the faces in arrays of the size of those at the corners.
    const isPadded = across && /^[UV]WINDC$/.test(track.name);
    const field = this.read(key, [this.nz], {
      padding: isPadded ? (axis ? "column" : "row") : undefined,
    })!;
    if (across && !along)
      throw new DataError(`${track.label} is staggered across its direction, and not along it`);
    return { field, at: !along ? "centres" : across && !isPadded ? "corners" : "faces" };
  }

  private seaBreeze(): SeaBreeze | undefined {
    const { planner } = this;
    const breeze = planner.grid.seaBreeze;
    const keys = ["grid", "seaBreeze"];
    if (!breeze) return undefined;
    const { domain } = planner;
    const speed = planner.scalar(readSignal(planner.context, breeze.speed, [...keys, "speed"]));
    const coast = planner.resolvePoint(breeze.coast, [...keys, "coast"]);
    const column =
      domain.columnAt(coast) ?? domain.columnAt([domain.mesh.nx / 2, domain.mesh.ny / 2])!;
    // A bearing is from true north, and the grid's x is turned anticlockwise from east by this.
    const turn = ((domain.normals?.[0][column] ?? 0) * 180) / Math.PI;
    const inland = windVector(breeze.from + turn);
    return { speed, coast, inland, depth: breeze.depth, reach: breeze.reach };
  }
}
