// Several NetCDF files as one: each may have other variables, or other days of the same ones.
import { checkAttributes } from "../../../io/netcdf/conventions.js";
import { findAxisRole } from "../../../io/netcdf/orientation.js";
import { hasRecords } from "../../../io/netcdf/times.js";
import {
  DataError,
  describeVariable,
  textAttribute,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import { parseUnit, type ParsedUnit } from "../../../io/units/parse.js";
import { readAxes, type Axes } from "./axes.js";
import { RecordFinder, type Records, type TimeWindow } from "./records.js";

/** A variable, in all the files that have it. */
export class DatasetVariable {
  readonly file: NetcdfFile;
  readonly variable: NetcdfVariable;
  /** Without that of time. */
  readonly dimensions: readonly string[];
  readonly sizes: readonly number[];
  readonly unit: string;

  constructor(
    readonly name: string,
    readonly files: readonly NetcdfFile[],
  ) {
    [this.file] = files;
    this.variable = this.file.variables.get(name)!;
    const first = Number(hasRecords(this.file, this.variable));
    this.dimensions = this.variable.dimensions.slice(first);
    this.sizes = this.variable.shape.slice(first);
    this.unit = textAttribute(this.variable, "units") ?? "";
  }

  /** Such as "TA in met.nc". */
  get label(): string {
    return `${describeVariable(this.variable)} in ${this.file.path}`;
  }

  get layers(): number {
    return this.sizes.at(-3) ?? 1;
  }

  /** Checks that it has layers, rows and columns, or the last two. */
  checkDimensions(): void {
    const { dimensions, file, variable } = this;
    checkAttributes(file, variable);
    const roles = ["z", "y", "x"].slice(-dimensions.length);
    const isMisplaced = dimensions.some(
      (name, at) => (findAxisRole(file, name) ?? roles[at]) !== roles[at],
    );
    if (dimensions.length < 2 || dimensions.length > 3 || isMisplaced) {
      throw new DataError(
        `${this.label} has the dimensions (${variable.dimensions.join(", ")})`,
        "expected (time, z, y, x), where time and z may be absent",
      );
    }
  }

  /** Checks its dimensions, and that they are the same in every file. */
  axes(): Axes | undefined {
    const { file, variable } = this;
    this.checkDimensions();
    const axes = readAxes(file, variable);
    for (const other of this.files.slice(1)) {
      if (JSON.stringify(readAxes(other, other.variables.get(this.name)!)) !== JSON.stringify(axes))
        throw new DataError(
          `${this.name} lies on another grid in ${other.path} than in ${file.path}`,
        );
    }
    return axes;
  }

  /** `bases` are those of `ParsedUnit`, each with an example of its units. */
  measure(bases: Readonly<Record<string, string>>, unit = this.unit): ParsedUnit {
    const measure = parseUnit(unit);
    if (measure && Object.hasOwn(bases, measure.base)) return measure;
    if (unit === "" && Object.hasOwn(bases, "")) return { base: "", factor: 1, offset: 0 };
    throw new DataError(
      unit ? `${this.label} has the unit '${unit}'` : `${this.label} has no unit`,
      `expected one such as ${Object.values(bases).join(" or ")}`,
    );
  }

  records(window: TimeWindow): Records {
    for (const file of this.files) this.checkSameIn(file);
    return new RecordFinder(this.name, this.files).find(window);
  }

  private checkSameIn(file: NetcdfFile): void {
    const other = new DatasetVariable(this.name, [file]);
    const aspects = {
      size: (track: DatasetVariable) => track.sizes.join(" × "),
      unit: (track: DatasetVariable) => track.unit,
    };
    for (const [aspect, of] of Object.entries(aspects)) {
      if (of(other) !== of(this))
        throw new DataError(
          `${other.label} has the ${aspect} ${of(other)}, but ${of(this)} in ${this.file.path}`,
        );
    }
  }
}

export class Dataset {
  constructor(readonly files: readonly NetcdfFile[]) {}

  /** The variables that are fields: neither coordinates, nor their bounds, nor the I/O API's times. */
  get names(): string[] {
    const names = this.files.flatMap(({ variables }) => {
      const all = [...variables.values()];
      const auxiliary = all.flatMap((each) =>
        ["bounds", "coordinates", "climatology"].flatMap(
          (key) => textAttribute(each, key)?.split(/\s+/) ?? [],
        ),
      );
      return all
        .filter(
          (each) => !/^(latitude|longitude)$/.test(textAttribute(each, "standard_name") ?? ""),
        )
        .flatMap(({ name, shape }) =>
          shape.length < 2 || name === "TFLAG" || auxiliary.includes(name) ? [] : name,
        );
    });
    return [...new Set(names)];
  }

  track(name: string): DatasetVariable | undefined {
    const files = this.files.filter(({ variables }) => variables.has(name));
    return files.length > 0 ? new DatasetVariable(name, files) : undefined;
  }

  /** The first that is there of `names`, each a variable's name or else its CF standard name. */
  find(names: readonly string[]): DatasetVariable | undefined {
    for (const wanted of names) {
      const standard = this.files.flatMap(({ variables }) =>
        [...variables.values()].filter(
          (each) => textAttribute(each, "standard_name") === wanted && each.shape.length > 1,
        ),
      );
      // Temperatures at 2 m and in every layer share a standard name.
      const most = Math.max(...standard.map(({ shape }) => shape.length));
      const candidates = [
        ...new Set(standard.filter(({ shape }) => shape.length === most).map(({ name }) => name)),
      ];
      if (candidates.length > 1 && !this.track(wanted))
        throw new DataError(
          `${candidates.join(" and ")} both have the standard name ${wanted}`,
          "say which to use under `variables`",
        );
      const track = this.track(wanted) ?? this.track(candidates[0]);
      if (track) return track;
    }
    return undefined;
  }
}
