// Incremental reactivity, with its parts by carrier and by cause (Bowman 1997, ch. 3 and 5).
import { listNames } from "../../io/suggest.js";
import type { Analysis } from "../analysis/analysis.js";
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
import {
  prepareIncrements,
  type Addition,
  type Increments,
  type LocatedName,
} from "./increment.js";
import type { ReactivitySettings } from "./schema.js";
import { maximise, type SearchPoint } from "./search.js";

/** The measure's gain for a mole of the compound, for a mole of its carbon, and in g/g. */
export type PerAmount = Readonly<Record<"mole" | "carbon" | "mass", number | null>>;

export interface CompoundReactivity {
  readonly name: string;
  readonly incremental: PerAmount;
  /** The share of the addition that reacted, and the gain for what did. */
  readonly kinetic: number;
  readonly mechanistic: PerAmount;
  /** What is assigned to the compound itself, for all its input. */
  readonly productivity: PerAmount;
  /** These two split `incremental.mole`: by the source that the gain is assigned to, and by cause. */
  readonly carriers: Readonly<Record<string, number>>;
  readonly causes: Readonly<
    Record<"own" | "kinetic" | "mechanistic" | "inorganic" | "remainder", number>
  >;
  /** By what share the addition changed the measure. */
  readonly change: number | null;
  readonly reference?: number;
}

export type PlainReactivity = Pick<CompoundReactivity, "name" | "incremental" | "reference">;

export interface ReactivityResult {
  readonly measure: string;
  /** The time in seconds, and the base run's measure then, in ppb. */
  readonly at: number;
  readonly base: number;
  /** The factor found, and the reactivity per mole at each one tried. */
  readonly maximum?: {
    readonly of: string;
    readonly factor: number;
    readonly points: readonly SearchPoint[];
  };
  readonly reference?: { readonly name: string; readonly basis: keyof PerAmount };
  readonly compounds: readonly CompoundReactivity[];
  /** Those under `others`, the most reactive first. */
  readonly others?: readonly PlainReactivity[];
}

/** The first task of a mechanism carries the search. One without a compound is for all of `others`. */
type ReactivityTask = { compound?: string; factor: number; maximum?: ReactivityResult["maximum"] };
type ReactivityOutput = {
  at: number;
  base: number;
  compound?: CompoundReactivity;
  others?: PlainReactivity[];
};

const PATH = ["reactivity"];
/** The first addition, as a share of the supply, and the most that it is then changed by. */
const TRIAL = 1e-3;
const MAX_RESIZING = 1e4;

/** A run at one time, as amount × weight. A source with no counted input has only its `part`. */
type SourceContributions = Map<string, { part: number; input?: number; reacted?: number }>;

const named = (name: string, ...path: (string | number)[]): LocatedName => ({
  name,
  path: [...PATH, ...path],
});

function listCompounds(keys: ReactivitySettings): LocatedName[] {
  return (["compounds", "others"] as const).flatMap((key) =>
    keys[key].map((name, at) => named(name, key, at)),
  );
}

/** The runs at one level of NOx. */
class NoxLevel {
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

/** With part = V Pk Pm for each source, the three terms of its first-order change (Bowman's eq. 3.9). */
function splitByCause(
  before: SourceContributions,
  after: SourceContributions,
  gain: number,
): CompoundReactivity["causes"] {
  const causes = { own: 0, kinetic: 0, mechanistic: 0, inorganic: 0 };
  for (const [name, now] of after) {
    const { part = 0, input = 0, reacted = 0 } = before.get(name) ?? {};
    if (now.input === undefined) causes.inorganic += now.part - part;
    else if (reacted === 0) causes.own += now.part - part;
    else {
      causes.own += (part / input) * (now.input - input);
      causes.kinetic += (part / reacted) * input * (now.reacted! / now.input - reacted / input);
      causes.mechanistic += reacted * (now.part / now.reacted! - part / reacted);
    }
  }
  return { ...causes, remainder: gain - sumOf(Object.values(causes)) };
}

export const reactivityAnalysis: Analysis<
  ReactivitySettings,
  ReactivityTask,
  ReactivityOutput,
  ReactivityResult
> = {
  async plan(context, keys) {
    const listed = listCompounds(keys);
    const names = listed.map(({ name }) => name);
    if (listed.length === 0)
      context.refuse("missing-input", "list the compounds under `compounds` or `others`", PATH);
    const twice = listed.find(({ name }, at) => names.indexOf(name) < at);
    if (twice) context.refuse("redeclared", `${twice.name} is listed twice`, twice.path);
    const strays = Object.keys(keys.reference?.values ?? {}).filter(
      (name) => !names.includes(name),
    );
    if (strays.length > 0)
      context.refuse("unknown-name", `\`compounds\` does not list ${listNames(strays)}`, [
        ...PATH,
        "reference",
        "values",
        strays[0],
      ]);
    await NoxLevel.at(context, keys, 1);
    const maximum = keys.maximise && (await findMaximum(context, keys, keys.maximise));
    return [...keys.compounds, ...(keys.others.length > 0 ? [undefined] : [])].map(
      (compound, at) => ({
        compound,
        factor: maximum?.factor ?? 1,
        ...(at === 0 && maximum && { maximum }),
      }),
    );
  },
  describe: ({ compound }) =>
    compound === undefined ? "the adjoint run" : `the run with ${compound}`,
  async run(context, keys, { compound, factor }) {
    const level = await context.once(`level ${factor}`, () => NoxLevel.at(context, keys, factor));
    return compound === undefined ? level.rankOthers() : level.analyseReactivity(compound);
  },
  combine: ({ measure, reference }, [{ maximum }], outputs) => ({
    measure,
    at: outputs[0].at,
    base: outputs[0].base,
    maximum,
    reference: reference && { name: reference.name, basis: reference.basis },
    compounds: outputs.flatMap(({ compound }) => compound ?? []),
    others: outputs.at(-1)!.others,
  }),
};

async function findMaximum(
  context: StudyContext,
  keys: ReactivitySettings,
  { of = keys.like, from, to }: NonNullable<ReactivitySettings["maximise"]>,
): Promise<ReactivityResult["maximum"]> {
  const path = [...PATH, "maximise"];
  if (of === undefined)
    context.refuse("missing-input", "say under `of` whose reactivity is to be largest", path);
  if (from >= to) context.refuse("invalid-scenario", "`from` must lie below `to`", path);
  const { best, points } = await maximise(
    async (factor) => (await NoxLevel.at(context, keys, factor)).estimateReactivity(of),
    from,
    to,
  );
  if (!best)
    context.refuse(
      "invalid-scenario",
      `the reactivity of ${of} has no maximum between the factors ${from} and ${to}`,
      path,
      "widen `from` and `to`",
    );
  return { of, factor: best.factor, points };
}
