// The emissions of a run: area, point and fire sources, and files of them.
import { MOL_M3_PER_MOLEC_CM3 } from "../../../physics/air.js";
import type { Portion } from "../../../scenario/amounts.js";
import type { Path } from "../../../scenario/context.js";
import type { SourceData } from "../../../scenario/schema/grid.js";
import { isSeries } from "../../../scenario/schema/shapes.js";
import { readQuantitySignal, readTime, readSignal } from "../../../scenario/series/series.js";
import {
  combine,
  constantSignal,
  piecewiseSignal,
  type Signal,
} from "../../../scenario/series/signal.js";
import { Regions, regionShare } from "../domain/regions.js";
import type { StartingAirReader } from "../inputs/starting-air.js";
import type { EmissionSource, EmissionStream } from "../plan.js";
import type { Planner } from "../planner.js";
import { readInventory, readStacks } from "./inventory.js";
import { Scaling, type Outlets } from "./scaling.js";

type WeightedOutlets = Outlets & Pick<EmissionSource, "weights" | "places" | "stacks">;

/** The sector of the scenario's own `emissions`. */
const UNIFORM_SECTOR = "emissions";

/** Keys that cannot go together, and keys that need another. */
const EXCLUSIVE_KEYS = [
  ["at", "region"],
  ["at", "file"],
  ["emit", "file"],
  ["stacks", "height"],
  ["stacks", "plumeHeight"],
  ["stacks", "region"],
] as const;
const FILE_ONLY_KEYS = ["stacks", "between", "speciation", "units"] as const;

export async function planSources(
  planner: Planner,
  readAir: StartingAirReader,
): Promise<EmissionSource[]> {
  const regions = await Regions.read(planner);
  const scaling = new Scaling(planner, regions);
  const builder = new SourceBuilder(planner, regions, scaling, readAir);
  const sources = builder.everywhere();
  for (const [name, data] of Object.entries(planner.grid.sources ?? {}))
    sources.push(await builder.source(data.sector ?? name, data, ["grid", "sources", name]));
  planner.context.diagnostics.throwIfErrors();
  scaling.check();
  return sources;
}

class SourceBuilder {
  constructor(
    private readonly planner: Planner,
    private readonly regions: Regions,
    private readonly scaling: Scaling,
    private readonly readAir: StartingAirReader,
  ) {}

  /** As in a box: a flux from the ground, or a rate in all the air. */
  everywhere(): EmissionSource[] {
    const { planner } = this;
    const portions = planner.amounts.portions(planner.context.data.emissions, [UNIFORM_SECTOR]);
    if (portions.length === 0) return [];
    const spread = this.over();
    const streams = portions.map((portion): EmissionStream => {
      const { isFlux, amount } = portion;
      const parts = this.resolveParts(
        portion,
        isFlux ? MOL_M3_PER_MOLEC_CM3 : 1,
        UNIFORM_SECTOR,
        spread,
      );
      return isFlux
        ? { rate: planner.scalar(amount), per: "area", parts }
        : { rate: planner.mixingRatio(amount), per: "air", parts };
    });
    return [
      {
        ...transferable(spread),
        heights: [0, 0],
        profile: planner.scalar(constantSignal(1)),
        streams,
      },
    ];
  }

  async source(sector: string, data: SourceData, keys: Path): Promise<EmissionSource> {
    const { planner } = this;
    const { files, context } = planner;
    for (const [one, other] of EXCLUSIVE_KEYS)
      if (data[one] !== undefined && data[other] !== undefined)
        files.refuse(`a source cannot have both ${one} and ${other}`, [...keys, other]);
    for (const key of FILE_ONLY_KEYS)
      if (data[key] !== undefined && data.file === undefined)
        files.refuse(`${key} goes with file`, [...keys, key]);
    if (!data.emit && data.file === undefined) files.refuse("a source needs emit or file", keys);
    const { height = 0, plumeHeight = height } = data;
    if (plumeHeight < height)
      files.refuse("the plume cannot end below the source's height", [...keys, "plumeHeight"]);

    const [from, until] = (["from", "until"] as const).map((key) =>
      data[key] === undefined ? undefined : readTime(context, data[key], [...keys, key]),
    );
    context.diagnostics.throwIfErrors();
    if (from !== undefined && until !== undefined && until <= from)
      files.refuse("a source must end after it begins", [...keys, "until"]);
    const begins = from ?? context.span[0];
    const ends = until ?? Infinity;
    if (begins >= context.span[1] || ends <= context.span[0])
      context.diagnostics.report(
        "unused-input",
        "this source emits only outside the run",
        context.locate(keys, "key"),
      );
    const isOn: Signal =
      ends > begins
        ? piecewiseSignal([begins - 1, begins, ends], [0, 1, 0], "steps")
        : constantSignal(0);
    const profile = combine(
      [isOn, readSignal(context, data.profile ?? 1, [...keys, "profile"])],
      (on, factor) => on * factor,
    );

    const spread =
      data.stacks === undefined
        ? this.resolveOutlets(data, keys)
        : await readStacks(planner, data.stacks, [...keys, "stacks"]);
    const streams =
      data.file === undefined
        ? this.stated(sector, data, keys, spread, (until ?? NaN) - (from ?? NaN))
        : (await readInventory(planner, this.readAir, data, keys, spread)).map(
            ({ portions, ...stream }) => ({
              ...stream,
              parts: portions.flatMap(({ portion, moles, variable }) =>
                this.resolveParts(portion, moles, sector, spread, variable),
              ),
            }),
          );
    return {
      ...transferable(spread),
      heights: [height, plumeHeight],
      profile: planner.scalar(profile),
      streams,
    };
  }

  private resolveOutlets({ at, region }: SourceData, keys: Path): WeightedOutlets {
    const { planner } = this;
    const { diagnostics, locate } = planner.context;
    let spread: WeightedOutlets;
    if (at) {
      const point = planner.resolvePoint(at, [...keys, "at"]);
      const columns = Int32Array.from([planner.domain.columnAt(point) ?? []].flat());
      spread = {
        columns,
        places: columns,
        weights: Float64Array.from(columns, () => 1),
        points: [point],
      };
    } else
      spread = this.over(
        region === undefined ? undefined : this.regions.named(region, [...keys, "region"]),
      );
    if (spread.columns.length === 0) {
      diagnostics.report(
        "unused-input",
        "this source covers no part of the grid",
        locate(keys, "key"),
        {
          hint: `the grid has ${planner.extent}`,
        },
      );
    }
    return spread;
  }

  private over(region?: Outlets["region"]): WeightedOutlets {
    const { domain } = this.planner;
    const shares = domain.mesh.width.map((_, column) =>
      regionShare(domain, region ? [region] : [], column),
    );
    const columns = Int32Array.from(shares.keys()).filter((column) => shares[column] > 0);
    return { columns, places: columns, weights: shares.filter((share) => share > 0), region };
  }

  /** `duration` is that of the source, in seconds; NaN if it has no start or no end. */
  private stated(
    sector: string,
    data: SourceData,
    keys: Path,
    spread: WeightedOutlets,
    duration: number,
  ): EmissionStream[] {
    const { planner } = this;
    const { context, files, amounts, domain } = planner;
    const { width, depth } = domain.mesh;
    const area = spread.weights.reduce(
      (sum, weight, at) => sum + weight * width[spread.columns[at]] * depth[spread.columns[at]],
      0,
    );
    return Object.entries(data.emit!).flatMap(([name, given]): EmissionStream[] => {
      const path = [...keys, "emit", name];
      const measured = readQuantitySignal(context, given, path);
      const { whole, isFlux } = measured.like;
      if (isFlux && data.at)
        files.refuse(
          "a point has no area, and so no flux",
          path,
          "give a rate, such as mol/s or kg/h",
        );
      if (
        whole === "total" &&
        (Number.isNaN(duration) || data.profile !== undefined || isSeries(given))
      )
        files.refuse(
          "a total is spread evenly over a time, so it needs from and until, and cannot vary",
          path,
        );
      const portion = amounts.portion(name, measured, path);
      if (!portion) return [];
      const moles =
        MOL_M3_PER_MOLEC_CM3 / (whole === "total" ? duration : 1) / (isFlux || data.at ? 1 : area);
      return [
        {
          rate: planner.scalar(portion.amount),
          per: data.at ? "outlet" : "area",
          parts: this.resolveParts(portion, moles, sector, spread),
        },
      ];
    });
  }

  /** `size` converts the stream's rate into moles of the portion. */
  private resolveParts(
    { name, parts, path }: Portion,
    size: number,
    sector: string,
    outlets: Outlets,
    variable = name,
  ): EmissionStream["parts"] {
    return parts.flatMap(([member, moles]) => {
      const species = this.planner.resolveTransported(member, path);
      const { factor, factors } = this.scaling.factorsFor(
        sector,
        [member, name, variable],
        outlets,
      );
      return species === undefined ? [] : { species, moles: size * moles * factor, factors };
    });
  }
}

/** Without what cannot be sent to a thread. */
function transferable({
  columns,
  weights,
  places,
  stacks,
}: WeightedOutlets): Pick<EmissionSource, "columns" | "weights" | "places" | "stacks"> {
  return { columns, weights, places, stacks };
}
