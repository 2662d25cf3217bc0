// Scale factors on emissions, by sector, species and region.
import { didYouMean } from "../../../io/suggest.js";
import type { Path } from "../../../scenario/context.js";
import type { GridPoint } from "../domain/domain.js";
import { meanOver, type Region, type Regions } from "../domain/regions.js";
import type { Planner } from "../planner.js";

interface ScalingRule {
  readonly keys: Path;
  readonly factor: number;
  readonly sectors?: readonly string[];
  /** As written, and the members of the families among them. */
  readonly species?: readonly string[];
  readonly region?: Region;
}

/** Where a source emits: at `points`, or else over the part of each column that lies in `region`. */
export interface Outlets {
  readonly columns: Int32Array;
  readonly points?: readonly GridPoint[];
  readonly region?: Region;
}

const listOf = (names?: string | string[]): string[] | undefined =>
  names === undefined ? undefined : [names].flat();

export class Scaling {
  private readonly rules: ScalingRule[];
  private readonly used = new Set<ScalingRule>();
  private readonly sectors = new Set<string>();
  private readonly emitted = new Set<string>();
  private readonly regional = new WeakMap<Outlets, Map<string, Float64Array>>();

  constructor(
    private readonly planner: Planner,
    regions: Regions,
  ) {
    const members = (name: string): string[] =>
      planner.setup.families
        .find((family) => family.name === name)
        ?.members.map(([member]) => member) ?? [name];
    this.rules = Object.entries(planner.grid.scale ?? {}).map(
      ([name, { factor, sector, species, region }]) => {
        const keys = ["grid", "scale", name];
        return {
          keys,
          factor,
          sectors: listOf(sector),
          species: listOf(species)?.flatMap(members),
          region: region === undefined ? undefined : regions.named(region, [...keys, "region"]),
        };
      },
    );
  }

  /** For one species of a source. `names` are those of the species, and of what it is emitted as. */
  factorsFor(
    sector: string,
    names: readonly string[],
    outlets: Outlets,
  ): { factor: number; factors?: Float64Array } {
    this.sectors.add(sector);
    names.forEach((name) => this.emitted.add(name));
    const rules = this.rules.filter(
      ({ sectors, species }) =>
        (sectors?.includes(sector) ?? true) &&
        (species?.some((name) => names.includes(name)) ?? true),
    );
    rules.forEach((rule) => this.used.add(rule));
    const factor = rules.reduce((all, rule) => all * (rule.region ? 1 : rule.factor), 1);
    const local = rules.filter(({ region }) => region);
    if (local.length === 0) return { factor };
    if (!this.regional.has(outlets)) this.regional.set(outlets, new Map());
    const known = this.regional.get(outlets)!;
    const key = local.map((rule) => this.rules.indexOf(rule)).join();
    if (!known.has(key)) known.set(key, this.byOutlet(local, outlets));
    return { factor, factors: known.get(key) };
  }

  private byOutlet(
    rules: readonly ScalingRule[],
    { columns, points, region }: Outlets,
  ): Float64Array {
    const { domain } = this.planner;
    const factorAt = (point: GridPoint): number =>
      rules.reduce(
        (all, rule) =>
          all *
          (1 + (rule.factor - 1) * (rule.region === region ? 1 : rule.region!.weightAt(point))),
        1,
      );
    const inside = (point: GridPoint): number => region?.weightAt(point) ?? 1;
    return Float64Array.from(columns, (column, outlet) => {
      if (points) return factorAt(points[outlet]);
      const share = region ? meanOver(domain, column, inside) : 1;
      // A sliver of the region can lie between the samples.
      return share > 0
        ? meanOver(domain, column, (point) => inside(point) * factorAt(point)) / share
        : factorAt(domain.centreOf(column));
    });
  }

  /** Call it once all sources are read. Reports factors that apply to nothing, which a user would take for no effect. */
  check(): void {
    const { context, amounts } = this.planner;
    const { diagnostics, locate } = context;
    const known = new Set([...this.emitted, ...amounts.species.keys()]);
    for (const rule of this.rules) {
      const unknown = [
        ...(rule.sectors ?? []).map((name) => ({ name, key: "sector", among: this.sectors })),
        ...(rule.species ?? []).map((name) => ({ name, key: "species", among: known })),
      ].filter(({ name, among }) => !among.has(name));
      for (const { name, key, among } of unknown)
        diagnostics.report(
          "unknown-name",
          `there is no ${key} ${name}`,
          locate([...rule.keys, key]),
          { hint: didYouMean(name, among) },
        );
      if (unknown.length === 0 && !this.used.has(rule))
        diagnostics.report(
          "unused-input",
          "this factor applies to no emission",
          locate(rule.keys, "key"),
        );
    }
  }
}
