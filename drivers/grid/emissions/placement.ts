// The columns and layers into which a gridded file's emissions go.
import { readTerms, refuseAttribute } from "../../../io/netcdf/conventions.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import { DataError, textAttribute } from "../../../io/netcdf/types.js";
import { countOf } from "../../../io/suggest.js";
import type { Path } from "../../../scenario/context.js";
import type { SourceData } from "../../../scenario/schema/grid.js";
import { DatasetVariable, type Dataset } from "../inputs/dataset.js";
import {
  readGeographicGrid,
  requireCoordinates,
  type GeographicGrid,
} from "../inputs/geographic.js";
import { shareAmongLayers, weighLevels } from "../inputs/layer-weights.js";
import { readLevels } from "../inputs/levels.js";
import { packSums, type Resampling, type WeightedSums } from "../inputs/resampling.js";
import type { StartingAirReader } from "../inputs/starting-air.js";
import type { Planner } from "../planner.js";
import { planRegridding } from "./regrid.js";
import { fitsUnplacedGrid } from "./wrfchemi.js";

interface Placement {
  readonly resampling?: Resampling;
  /** The variable by which the values are multiplied, and the size of its unit in m². */
  readonly cellArea?: string;
  readonly factor: number;
  /** What is read is still to be multiplied by the area of the column. */
  readonly perArea: boolean;
}

/** A file that covers less of the grid than this share gets a warning. */
const FULL_COVERAGE = 0.999;

export class EmissionPlacer {
  /** The variables of a file mostly share their cells, and so their weights. */
  private readonly known = new Map<string, Resampling | undefined>();

  constructor(
    private readonly planner: Planner,
    private readonly readAir: StartingAirReader,
    private readonly dataset: Dataset,
    private readonly data: SourceData,
    private readonly keys: Path,
  ) {}

  async place(track: DatasetVariable, isFlux: boolean): Promise<Placement> {
    const area = isFlux ? findCellArea(track) : undefined;
    const perArea = isFlux && !area;
    const grid = readGeographicGrid(track);
    if (!grid) this.checkOnGrid(track);
    const paths = track.files.map(({ path }) => path);
    const key = JSON.stringify([
      paths,
      track.dimensions,
      textAttribute(track.variable, "coordinates"),
      perArea,
    ]);
    if (!this.known.has(key)) {
      const { nx, ny, nz } = this.planner.domain.mesh;
      const horizontal = grid && this.regrid(track, grid, perArea);
      const hasSectors = /^sectors?$/i.test(track.dimensions.at(-3) ?? "");
      const sectors = Array.from({ length: track.layers }, (_, sector) => [sector, 1] as const);
      const vertical = hasSectors
        ? packSums(nx * ny, () => sectors)
        : await this.matchLayers(track, grid);
      const layers = hasSectors ? 1 : vertical ? nz : track.layers;
      this.known.set(
        key,
        (horizontal ?? vertical) && { points: nx * ny, layers, horizontal, vertical },
      );
    }
    return {
      resampling: this.known.get(key),
      cellArea: area?.name,
      factor: area?.measure({ m2: "m2" }).factor ?? 1,
      perArea: perArea && !grid,
    };
  }

  private checkOnGrid(track: DatasetVariable): void {
    const { domain } = this.planner;
    if (track.sizes.at(-1) === 1 && domain.mesh.nx > 1 && track.dimensions.at(-1) === "COL")
      throw new DataError(
        `the dimension COL of ${track.label} is 1, but ${domain.mesh.nx} columns are needed`,
        "for point sources, name their file of `stacks`",
      );
    if (!fitsUnplacedGrid(domain, track)) domain.check(track, [track.layers]);
  }

  private regrid(track: DatasetVariable, grid: GeographicGrid, perArea: boolean): WeightedSums {
    const { domain, context } = this.planner;
    requireCoordinates(domain, track);
    const { horizontal, coverage } = planRegridding(domain, grid, perArea);
    if (coverage === 0) throw new DataError(`${track.label} covers no part of the grid`);
    if (coverage < FULL_COVERAGE)
      context.diagnostics.report(
        "doubtful-data",
        `${track.file.path} covers ${Number((100 * coverage).toPrecision(3))} % of the grid, and gives the rest no emissions`,
        context.locate(this.keys),
      );
    return horizontal;
  }

  /** Undefined where the file's layers are the grid's lowest ones. */
  private async matchLayers(
    track: DatasetVariable,
    grid?: GeographicGrid,
  ): Promise<WeightedSums | undefined> {
    const { planner, readAir, dataset, data } = this;
    const { nx, ny, nz } = planner.domain.mesh;
    // SMOKE writes VGLVLS also into files of emissions at the ground.
    const isSurface = track.layers === 1 && isIoapi(track.file);
    const levels = isSurface ? undefined : await readLevels({ planner, readAir, dataset, track });
    if ((levels || track.layers > 1) && (data.height ?? data.plumeHeight) !== undefined)
      throw new DataError(
        `${track.label} has layers of its own, so the source cannot have a height`,
      );
    if (levels) {
      const columns = Array.from({ length: nx * ny }, (_, column) => column);
      return weighLevels(levels, await readAir(), columns, shareAmongLayers);
    }
    if (grid && track.layers > 1 && !planner.domain.axes.inDegrees)
      throw new DataError(
        `the dimension ${track.dimensions[0]} of ${track.label} has no heights or pressures`,
        "give it a coordinate, or name it `sector` to have it added up",
      );
    if (track.layers > nz)
      throw new DataError(
        `the dimension ${track.dimensions[0]} of ${track.label} is ${track.layers}, but the grid has ${countOf(nz, "layer")}`,
      );
    return undefined;
  }
}

/** The areas to which a flux refers (CF section 7.2). Those in another file are taken to be the cells' own. */
function findCellArea({
  file,
  variable,
  dimensions,
}: DatasetVariable): DatasetVariable | undefined {
  const name = readTerms(variable, "cell_measures").get("area");
  if (name === undefined || !file.variables.has(name)) return undefined;
  const area = new DatasetVariable(name, [file]);
  if (area.variable.dimensions.join() !== dimensions.slice(-2).join())
    refuseAttribute(file, variable, "cell_measures", "the areas must have its rows and columns");
  return area;
}
