// What the parts of a grid's set-up share, and the inputs that they register.
import { Amounts } from "../../scenario/amounts.js";
import type { ScenarioContext, Path } from "../../scenario/context.js";
import type { GridData, PositionData } from "../../scenario/schema/grid.js";
import { combine, type Signal } from "../../scenario/series/signal.js";
import type { Setup } from "../../scenario/setup.js";
import type { Domain, GridPoint } from "./domain/domain.js";
import type { DataFiles } from "./inputs/data-files.js";
import type { DatasetVariable } from "./inputs/dataset.js";
import type { TimeWindow } from "./inputs/records.js";
import type { FileField } from "./inputs/file-field.js";
import type { UniformField, GriddedField } from "./plan.js";

export type FileFieldOptions = Pick<FileField, "range"> &
  Partial<
    Pick<
      FileField,
      "factor" | "offset" | "rises" | "perAir" | "padding" | "resampling" | "cellArea" | "inSteps"
    >
  > &
  Pick<TimeWindow, "isConserved" | "loneDuration">;

export class Planner {
  readonly grid: GridData;
  readonly amounts: Amounts;
  readonly signals: Signal[] = [];
  /** Each with the scenario's keys that name its file. */
  readonly fileFields: { field: FileField; keys: Path }[] = [];
  private readonly places: Map<string, number>;

  /** `species` are those of a cell's state, of which the first `transportedCount` are transported. */
  constructor(
    readonly context: ScenarioContext,
    readonly setup: Setup,
    readonly domain: Domain,
    readonly files: DataFiles,
    readonly species: readonly string[],
    readonly transportedCount: number,
  ) {
    this.grid = context.data.grid!;
    this.amounts = new Amounts(context, setup.air);
    this.places = new Map(species.map((name, place) => [name, place]));
  }

  scalar(signal: Signal): UniformField {
    const known = this.signals.indexOf(signal);
    return { scalar: known < 0 ? this.signals.push(signal) - 1 : known };
  }

  /** From molecules cm⁻³ in the scenario's own air. */
  mixingRatio(amount: Signal): UniformField {
    return this.scalar(combine([amount, this.setup.air], (density, air) => density / air));
  }

  describeField(
    track: DatasetVariable,
    options: FileFieldOptions,
    span: TimeWindow["span"] = this.context.span,
  ): FileField {
    const epoch = this.context.calendar?.toSeconds();
    const { resampling, inSteps, isConserved, loneDuration } = options;
    const [columns, rows = 1, layers = 1] = track.sizes.toReversed();
    // The I/O API's boundary files have layers of one perimeter.
    const isPerimeter = track.dimensions.at(-1) === "PERIM";
    const stored = isPerimeter ? ([rows, 1, columns] as const) : ([layers, rows, columns] as const);
    const window = resampling?.horizontal ? undefined : this.domain.windowIn(track);
    const { overridden, ...records } = track.records({
      span,
      epoch,
      inSteps,
      isConserved,
      loneDuration,
    });
    for (const path of overridden) this.files.warnOverridden(path, track.name);
    return {
      name: track.name,
      window,
      factor: 1,
      offset: 0,
      stored,
      epoch,
      ...options,
      ...records,
      shape: resampling
        ? [resampling.layers, 1, resampling.points]
        : [stored[0], window?.rows ?? stored[1], window?.columns ?? stored[2]],
    };
  }

  addField(track: DatasetVariable, keys: Path, options: FileFieldOptions): GriddedField {
    return {
      buffer: this.fileFields.push({ field: this.describeField(track, options), keys }) - 1,
    };
  }

  /** Undefined for a species that is constant or held. */
  placeOf(species: string): number | undefined {
    return this.places.get(species);
  }

  /** The place of a species that the scenario's line at `keys` would change; undefined if it cannot. */
  resolveTransported(species: string, keys: Path): number | undefined {
    const { diagnostics, locate } = this.context;
    const place = this.placeOf(species);
    if (place !== undefined && place < this.transportedCount) return place;
    const cause = place === undefined ? "whose amount is not free" : "which is not transported";
    diagnostics.report(
      "unused-input",
      `this cannot change ${species}, ${cause}`,
      locate(keys, "key"),
    );
    return undefined;
  }

  resolvePoint(position: PositionData, keys: Path): GridPoint {
    const point = this.domain.resolvePoint(position);
    if (typeof point === "string") return this.files.refuse(point, keys);
    return point.every(Number.isFinite)
      ? point
      : this.files.refuse("this cannot be placed on the grid's map", keys);
  }

  /** Such as "x from -40 to 40 km and y from 0 to 60 km". */
  get extent(): string {
    const { domain } = this;
    const corners = [domain.mapAt([0, 0]), domain.mapAt([domain.mesh.nx, domain.mesh.ny])];
    const [names, size, unit] = domain.axes.inDegrees
      ? [["longitude", "latitude"], 1, "deg"]
      : [["x", "y"], 1000, "km"];
    const shown = (corner: number, axis: number): number =>
      Number((corners[corner][axis] / size).toPrecision(7));
    return names
      .map((name, axis) => `${name} from ${shown(0, axis)} to ${shown(1, axis)} ${unit}`)
      .join(" and ");
  }
}
