// Radical budgets, OH reactivity and ozone production (Bowman 1997, ch. 2; Li 2010, §2.3.2 and eq. E3.1).
import { equationOf } from "../../compiler/ir/mechanism.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import type { PreparedBox } from "../../drivers/box/run.js";
import { single } from "../analysis/analysis.js";
import { isOrganic, isPrecursor, readRadicals } from "../analysis/chemistry.js";
import type { StudyContext } from "../analysis/context.js";
import { fatesIn } from "../analysis/fate.js";
import {
  integrateRates,
  withTimeStep,
  type IntegratedRates,
} from "../analysis/integrated-rates.js";
import {
  netReactions,
  CLASSES,
  radicalEffects,
  netExtent,
  type RadicalClass,
} from "../analysis/radical-flows.js";
import { meanOf, ratioOf, sumOf } from "../analysis/statistics.js";
import type { AnalysisSettings } from "../file/schema.js";

type ByClass<T> = Readonly<Record<RadicalClass, T>>;

/** What chemistry did in a span of time, in ppb. A ratio is null where its divisor is 0. */
export interface Budget {
  readonly new: ByClass<number>;
  readonly terminated: ByClass<number>;
  /** From one class to another. */
  readonly propagated: ByClass<ByClass<number>>;
  /** All OH that was made, over that which was new or came from new radicals on their first pass. */
  readonly chainLength: number | null;
  /** The share of the RO2 that reacted which became OH or HO2. */
  readonly ro2Efficiency: number | null;
  readonly oh: Readonly<Record<"withOrganics" | "withInorganics" | "regenerated", number>> & {
    readonly propagation: number | null;
  };
  readonly no: Readonly<
    Record<"withOrganics" | "withInorganics" | "fromPhotolysis" | "fromOther", number>
  > & { readonly propagation: number | null };
  /** Production and loss are those of odd oxygen. `net` is their difference, and `netO3` that of O3 alone. */
  readonly ozone: Readonly<Record<"production" | "loss" | "net" | "netO3", number>>;
}

export interface BudgetsResult {
  readonly time_s: readonly number[];
  readonly total: Budget;
  /** One from each time to the next. */
  readonly steps: readonly Budget[];
  /** The reactions that make and end radicals, with their ppb over the run, the largest first. */
  readonly origins: readonly { label: string; equation: string; amount: number }[];
  readonly sinks: BudgetsResult["origins"];
  /** In s⁻¹ at each time, and null where there is no OH to tell by. `organic` leaves out CO and CH4. */
  readonly ohReactivity: {
    readonly total: readonly (number | null)[];
    readonly organic: readonly (number | null)[];
    readonly species: readonly { name: string; mean: number; values: readonly (number | null)[] }[];
  };
  /** The species that count as RO2, with their weights. */
  readonly radicals: Readonly<Record<string, number>>;
}

/** By usual name: the ozone that each stands for. */
const ODD_OXYGEN = new Map(Object.entries({ O3: 1, O3P: 1, O1D: 1, NO2: 1, NO3: 2, N2O5: 3 }));

const byClass = <T>(values: readonly T[]): ByClass<T> => ({
  OH: values[0],
  HO2: values[1],
  RO2: values[2],
});

/** The extent of each reaction in ppb, with equilibria at their net, and the part that emitted species ran. */
interface Extents {
  readonly net: Float64Array;
  readonly primary: Float64Array;
}

function extentsOf(integrated: IntegratedRates, radicals: ReadonlyMap<string, number>): Extents[] {
  const { reactions, places, species, amounts, weights, air } = integrated;
  const channels = netReactions(integrated, radicals);
  const fateOf = fatesIn(integrated);
  const primaryShares = reactions.map(({ photolytic, reactants }) => {
    const place = places.get(reactants[0]);
    if (!photolytic || place === undefined || !isOrganic(species[place])) return undefined;
    const { left } = fateOf(place);
    const all = amounts.map((each, row) => each[place] * weights[row]);
    return left
      .slice(1)
      .map((end, at) => Math.min(1, (left[at] + end) / (all[at] + all[at + 1]) || 0));
  });
  return integrated.steps.slice(integrated.origin).map(({ extents }, offset) => {
    const at = integrated.origin + offset;
    const net = new Float64Array(reactions.length);
    for (const [index, extent] of channels.map((channel) => netExtent(channel, extents)))
      net[index] = (2e9 * extent) / (air[at] + air[at + 1]);
    return { net, primary: net.map((extent, index) => extent * (primaryShares[index]?.[at] ?? 0)) };
  });
}

function createBudgetCalculator(
  integrated: IntegratedRates,
  radicals: ReadonlyMap<string, number>,
): (extents: Extents) => Budget {
  const { reactions } = integrated;
  const effects = radicalEffects(integrated, radicals);
  const usual = integrated.species.map(({ name }) => usualName(name));
  const precursors = new Set(
    integrated.prepared.counted!.species.filter(isPrecursor).map(({ name }) => name),
  );
  const facts = reactions.map(({ changes, reactants, photolytic }) => {
    const netOfAll = (weightOf: (name: string) => number): number =>
      sumOf(changes.map(([place, moles]) => moles * weightOf(usual[place])));
    const [oh, no, o3] = ["OH", "NO", "O3"].map((wanted) =>
      netOfAll((name) => Number(name === wanted)),
    );
    return {
      oh,
      no,
      o3,
      ox: netOfAll((name) => ODD_OXYGEN.get(name) ?? 0),
      isOrganic: reactants.some((name) => precursors.has(name)),
      isNo2Light: photolytic && reactants.some((name) => usualName(name) === "NO2"),
    };
  });
  return ({ net, primary }) => {
    const over = (amountOf: (index: number) => number, extents = net): number =>
      extents.reduce((sum, extent, index) => sum + extent * amountOf(index), 0);
    const gross = (
      key: "oh" | "no" | "ox",
      sign: number,
      only: (fact: (typeof facts)[number]) => boolean = () => true,
    ): number => over((index) => (only(facts[index]) ? Math.max(0, sign * facts[index][key]) : 0));
    const made = CLASSES.map((_, at) => over((index) => effects[index].made[at]));
    const ended = CLASSES.map((_, at) => over((index) => effects[index].ended[at]));
    const passed = CLASSES.map((_, from) =>
      CLASSES.map((_, to) => over((index) => effects[index].passed[from][to])),
    );
    const lost = ended.map((each, from) => each + sumOf(passed[from]));

    // The chance that an HO2 or an RO2 becomes OH before it ends: f = direct + (to the other) × its f.
    const [[ho2ToOh, , ho2ToRo2], [ro2ToOh, ro2ToHo2]] = [1, 2].map((from) =>
      passed[from].map((each) => each / lost[from] || 0),
    );
    const fromHo2 = (ho2ToOh + ho2ToRo2 * ro2ToOh) / (1 - ho2ToRo2 * ro2ToHo2);
    const firstPass = made[0] + made[1] * fromHo2 + made[2] * (ro2ToOh + ro2ToHo2 * fromHo2);
    const recycled = passed[1][0] + passed[2][0];

    const primaryShare =
      over((index) => effects[index].made[1], primary) / (made[1] + passed[0][1] + passed[2][1]) ||
      0;
    const regenerated = recycled - passed[1][0] * primaryShare;
    const production = gross("ox", 1);
    const loss = gross("ox", -1);
    const lossOf = (key: "oh" | "no"): Record<"withOrganics" | "withInorganics", number> => ({
      withOrganics: gross(key, -1, (fact) => fact.isOrganic),
      withInorganics: gross(key, -1, (fact) => !fact.isOrganic),
    });
    return {
      new: byClass(made),
      terminated: byClass(ended),
      propagated: byClass(passed.map(byClass)),
      chainLength: ratioOf(made[0] + recycled, firstPass),
      ro2Efficiency: ratioOf(sumOf(passed[2]), lost[2]),
      oh: { ...lossOf("oh"), regenerated, propagation: ratioOf(regenerated, lost[0]) },
      no: {
        ...lossOf("no"),
        fromPhotolysis: gross("no", 1, (fact) => fact.isNo2Light),
        fromOther: gross("no", 1, (fact) => !fact.isNo2Light),
        propagation: ratioOf(gross("no", 1), gross("no", -1)),
      },
      ozone: { production, loss, net: production - loss, netO3: over((index) => facts[index].o3) },
    };
  };
}

/** k [X] is the speed of X + OH divided by [OH]. All channels of a species are added. */
function ohReactivityOf({
  reactions,
  species,
  amounts,
  origin,
  prepared,
}: IntegratedRates): BudgetsResult["ohReactivity"] {
  const isOh = (name: string): boolean => usualName(name) === "OH";
  const place = species.findIndex(({ name }) => isOh(name));
  const all = new Map(prepared.counted!.species.map((each) => [each.name, each]));
  const speeds = new Map<string, (readonly number[])[]>();
  for (const reaction of reactions.filter(({ reactants }) => reactants.some(isOh))) {
    const others = reaction.reactants.toSpliced(reaction.reactants.findIndex(isOh), 1);
    const partner =
      others.find((name) => !/^(M|O2|N2|H2O)$/.test(usualName(name))) ??
      others.at(0) ??
      "first order";
    speeds.set(partner, [...(speeds.get(partner) ?? []), reaction.rates]);
  }
  const seriesOf = (names: readonly string[]): (number | null)[] => {
    const channels = names.flatMap((name) => speeds.get(name)!);
    return amounts
      .map((each, row) => ratioOf(sumOf(channels.map((values) => values[row])), each[place]))
      .slice(origin);
  };
  const names = [...speeds.keys()];
  return {
    total: seriesOf(names),
    organic: seriesOf(
      names.filter(
        (name) => all.has(name) && isOrganic(all.get(name)!) && usualName(name) !== "CH4",
      ),
    ),
    species: names
      .map((name) => ({ name, values: seriesOf([name]) }))
      .map(({ name, values }) => ({
        name,
        mean: meanOf(values.filter((value) => value !== null)),
        values,
      }))
      .filter(({ mean }) => mean > 0)
      .sort((a, b) => b.mean - a.mean),
  };
}

async function prepareBudgets(
  context: StudyContext,
  { step }: AnalysisSettings<"budgets">,
): Promise<PreparedBox> {
  readRadicals(context);
  return withTimeStep(context, await context.prepare([], { flows: true }), step, [
    "budgets",
    "step",
  ]);
}

export const budgets = single(prepareBudgets, async (context, settings): Promise<BudgetsResult> => {
  const integrated = await integrateRates(context, await prepareBudgets(context, settings));
  const radicals = readRadicals(context);
  const budgetOf = createBudgetCalculator(integrated, radicals);
  const steps = extentsOf(integrated, radicals);
  const [net, primary] = (["net", "primary"] as const).map((key) =>
    steps[0][key].map((_, index) => sumOf(steps.map((step) => step[key][index]))),
  );
  const effects = radicalEffects(integrated, radicals);
  const ranked = (key: "made" | "ended"): BudgetsResult["origins"] =>
    integrated.reactions
      .map((reaction, index) => ({
        label: reaction.label,
        equation: equationOf(reaction),
        amount: net[index] * sumOf(effects[index][key]),
      }))
      .filter(({ amount }) => amount > 0)
      .sort((a, b) => b.amount - a.amount);
  return {
    time_s: integrated.times.slice(integrated.origin),
    total: budgetOf({ net, primary }),
    steps: steps.map(budgetOf),
    origins: ranked("made"),
    sinks: ranked("ended"),
    ohReactivity: ohReactivityOf(integrated),
    radicals: Object.fromEntries([...radicals].filter(([, weight]) => weight > 0)),
  };
});
