// The runs at one level of NOx: the base run, and those with an addition.
import type { StudyContext } from "../analysis/context.js";
import { followSupply, type Supply } from "../analysis/fate.js";
import { integrateRates, type IntegratedRates } from "../analysis/integrated-rates.js";
import {
  coefficientsOf,
  dot,
  createRowFinder,
  sizeOfUnit,
  readTraceableMeasure,
  mergeFor,
  type Measure,
} from "../analysis/measure.js";
import type { MergedMechanism } from "../analysis/merged-mechanism.js";
import { ratioOf, sumOf } from "../analysis/statistics.js";
import { createCollector } from "../attribution/attribution.js";
import { chooseDominantReactants } from "../attribution/dominant.js";
import { findSources, traceSources } from "../attribution/sources.js";
import { differentiateByAdditions } from "./adjoint.js";
import { splitByCause, type SourceContributions } from "./causes.js";
import {
  prepareIncrements,
  type Addition,
  type Increments,
  type LocatedName,
} from "./increment.js";
import type { CompoundReactivity, PerAmount, PlainReactivity } from "./result.js";
import type { ReactivitySettings } from "./schema.js";

export type ReactivityOutput = {
  at: number;
  base: number;
  compound?: CompoundReactivity;
  others?: PlainReactivity[];
};

export const PATH = ["reactivity"];
/** The first addition, as a share of the supply, and the most that it is then changed by. */
const TRIAL = 1e-3;
const MAX_RESIZING = 1e4;

const named = (name: string, ...path: (string | number)[]): LocatedName => ({
  name,
  path: [...PATH, ...path],
});

export function listCompounds(keys: ReactivitySettings): LocatedName[] {
  return (["compounds", "others"] as const).flatMap((key) =>
    keys[key].map((name, at) => named(name, key, at)),
  );
}

export class NoxLevel {
  private constructor(
    private readonly context: StudyContext,
    private readonly keys: ReactivitySettings,
    readonly increments: Increments,
    readonly measure: Measure,
    private readonly merged: MergedMechanism,
    private readonly dominants: readonly (string | undefined)[],
    private readonly findRow: ReturnType<typeof createRowFinder>,
  ) {}

  static async at(
    context: StudyContext,
    keys: ReactivitySettings,
    factor: number,
  ): Promise<NoxLevel> {
    const { like, maximise: search } = keys;
    const compounds = listCompounds(keys);
    const sought = search && (search.of ?? like);
    if (sought !== undefined && !compounds.some(({ name }) => name === sought))
      compounds.push(named(sought, "maximise", "of"));
    const increments = await prepareIncrements(
      context,
      {
        compounds,
        like: like === undefined ? undefined : named(like, "like"),
        step: keys.step,
        stepPath: [...PATH, "step"],
      },
      (search?.scale ?? []).map((key, at) => ({
        key,
        factor,
        span: context.span([...PATH, "maximise", "scale", at]),
      })),
    );
    const { base } = increments;
    const measure = readTraceableMeasure(context, base, keys.measure, [...PATH, "measure"]);
    if (measure.phase !== "gas")
      context.refuse(
        "unsupported",
        "reactivity is measured by a gas",
        [...PATH, "measure"],
        "for particles, use `controls`",
      );
    const findRow = createRowFinder(context, base, keys.at, [...PATH, "at"]);
    const merged = mergeFor(base, [measure]);
    return new NoxLevel(
      context,
      keys,
      increments,
      measure,
      merged,
      chooseDominantReactants(context, base, merged, keys, PATH),
      findRow,
    );
  }

  private baseRun?: Promise<{ integrated: IntegratedRates; row: number; value: number }>;
  private baseReading?: SourceContributions;

  private valueOf(integrated: IntegratedRates, row: number): number {
    const coefficients = coefficientsOf(this.measure, integrated);
    const at = (each: number): number =>
      dot(coefficients[each], integrated.amounts[each]) * integrated.weights[each];
    return at(row) - (this.measure.isRise ? at(integrated.shown[0]) : 0);
  }

  private base(): NonNullable<NoxLevel["baseRun"]> {
    return (this.baseRun ??= integrateRates(this.context, this.increments.base, this.merged).then(
      (integrated) => {
        const row = this.findRow(integrated, this.measure);
        return { integrated, row, value: this.valueOf(integrated, row) };
      },
    ));
  }

  /** A run with an addition: the measure's gain, the moles added by then, and those that reacted. */
  private async withAddition(
    addition: Addition,
    size: number,
  ): Promise<{ integrated: IntegratedRates; gain: number; added: number; reacted: number }> {
    const { row, value } = await this.base();
    const { atOnce, gradually } = this.increments.supply;
    const supply: Supply = {
      atOnce: atOnce.map((each) => size * each),
      gradually: gradually.map((each) => size * each),
    };
    const integrated = await integrateRates(this.context, addition.withSize(size), this.merged);
    const added = suppliedBy(supply, row);
    // The parts of a mixture count by their carbon, where it is known.
    const shares = addition.parts.map(([name, moles]) => {
      const place = integrated.places.get(this.merged.nameOf(name)!)!;
      const carbon = addition.carbon
        ? integrated.species[place].composition?.atoms.get("C")
        : undefined;
      return {
        weight: moles * (carbon || 1),
        reacted: followSupply(integrated, place, supply).reacted[row],
      };
    });
    const reacted =
      sumOf(shares.map((each) => each.weight * each.reacted)) /
      sumOf(shares.map(({ weight }) => weight));
    return { integrated, gain: this.valueOf(integrated, row) - value, added, reacted };
  }

  /** Per mole, from one small addition. */
  async estimateReactivity(name: string): Promise<number> {
    const { gain, added } = await this.withAddition(this.increments.additions.get(name)!, TRIAL);
    return gain / added;
  }

  private read(integrated: IntegratedRates, row: number): SourceContributions {
    const sources = findSources(integrated, this.dominants);
    const { parts, onRow } = createCollector(this.measure, integrated, sources.length);
    traceSources(integrated, this.dominants, sources, { onRow });
    return new Map(
      sources.map((name, source) => {
        const fate =
          source > 0 && integrated.places.has(name)
            ? followSupply(integrated, integrated.places.get(name)!)
            : undefined;
        return [
          name,
          { part: parts[source][row], input: fate?.input[row], reacted: fate?.reacted[row] },
        ];
      }),
    );
  }

  private async readBase(): Promise<Pick<ReactivityOutput, "at" | "base">> {
    const { integrated, row, value } = await this.base();
    const at = integrated.times[row];
    if (!(suppliedBy(this.increments.supply, row) > 0))
      this.context.refuse(
        "invalid-scenario",
        `nothing has been added by ${at} s, when ${this.measure.name} is read`,
        [...PATH, "at"],
      );
    return {
      at,
      base: value / integrated.weights[row] / sizeOfUnit(this.measure, integrated, row),
    };
  }

  private perAmount({ carbon, molarMass }: Addition, mole: number): PerAmount {
    const masses = this.measure.terms
      .filter(([, weight]) => weight > 0)
      .map(([info]) => info.molarMass);
    const measureMass = (new Set(masses).size === 1 && masses[0]) || NaN;
    return {
      mole: ratioOf(mole, 1),
      carbon: ratioOf(mole, carbon ?? NaN),
      mass: ratioOf(mole * measureMass, molarMass ?? NaN),
    };
  }

  private referenceFor(name: string): Pick<CompoundReactivity, "reference"> {
    const values = this.keys.reference?.values ?? {};
    return Object.hasOwn(values, name) ? { reference: values[name] } : {};
  }

  async rankOthers(): Promise<ReactivityOutput> {
    const { context, increments, measure, keys } = this;
    const reading = await this.readBase();
    const gains = await differentiateByAdditions(
      context,
      increments,
      measure,
      reading.at,
      keys.others,
    );
    const added = suppliedBy(increments.supply, (await this.base()).row);
    const others = keys.others.map((name, at) => ({
      name,
      incremental: this.perAmount(increments.additions.get(name)!, gains[at] / added),
      ...this.referenceFor(name),
    }));
    return { ...reading, others: others.sort((a, b) => b.incremental.mole! - a.incremental.mole!) };
  }

  async analyseReactivity(name: string): Promise<ReactivityOutput> {
    const { keys } = this;
    const addition = this.increments.additions.get(name)!;
    const { integrated: base, row, value } = await this.base();
    const reading = await this.readBase();
    // Neither the gain nor the amount that reacts may pass the increment: a gain can be a small difference.
    const trial = await this.withAddition(addition, TRIAL);
    const resizing =
      (keys.increment * Math.abs(value)) / Math.max(Math.abs(trial.gain), trial.reacted);
    const size = TRIAL * Math.min(MAX_RESIZING, Math.max(1 / MAX_RESIZING, resizing || 1));
    const { integrated, gain, added, reacted } = await this.withAddition(addition, size);

    const before = (this.baseReading ??= this.read(base, row));
    const after = this.read(integrated, row);
    const perAmount = (mole: number): PerAmount => this.perAmount(addition, mole);
    const productivity = addition.parts.map(([part, moles]) => {
      const own = this.merged.nameOf(part)!;
      const source = [before.get(own), after.get(own)].find((each) => each?.input);
      return (moles * (source?.part ?? NaN)) / (source?.input ?? NaN);
    });
    const scaled = <Key extends string>(entries: [Key, number][]): Record<Key, number> =>
      Object.fromEntries(entries.map(([key, amount]) => [key, amount / added])) as Record<
        Key,
        number
      >;
    return {
      ...reading,
      compound: {
        name,
        incremental: perAmount(gain / added),
        kinetic: reacted / added,
        mechanistic: perAmount(gain / reacted),
        productivity: perAmount(sumOf(productivity)),
        carriers: scaled(
          Array.from(after, ([source, { part }]) => [
            source,
            part - (before.get(source)?.part ?? 0),
          ]),
        ),
        causes: scaled(
          Object.entries(splitByCause(before, after, gain)) as [
            keyof CompoundReactivity["causes"],
            number,
          ][],
        ),
        change: ratioOf(gain, value),
        ...this.referenceFor(name),
      },
    };
  }
}

function suppliedBy({ atOnce, gradually }: Supply, row: number): number {
  return sumOf(atOnce.slice(0, row + 1)) + sumOf(gradually.slice(0, row));
}
