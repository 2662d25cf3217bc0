// Radical budgets, OH reactivity and ozone production (Bowman 1997, ch. 2; Li 2010, §2.3.2 and eq. E3.1).
import { equationOf, netChanges } from "../../compiler/ir/mechanism.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import { isOrganic, isPrecursor, readRadicals } from "../analysis/chemistry.js";
import type { StudyContext } from "../analysis/context.js";
import { followSupply } from "../analysis/fate.js";
import { integrateRates, type IntegratedRates } from "../analysis/integrated-rates.js";
import {
  netReactions,
  CLASSES,
  radicalEffects,
  netExtent,
  type RadicalClass,
} from "../analysis/radical-flows.js";
import { ratioOf, sumOf } from "../analysis/statistics.js";
import { withTimeStep, type SteppedBox } from "../analysis/time-steps.js";
import { computeOhReactivity, type OhReactivity } from "./oh-reactivity.js";
import type { BudgetsSettings } from "./schema.js";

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
  readonly ohReactivity: OhReactivity;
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

/** One for each step that the result shows. */
function sumExtents(integrated: IntegratedRates, radicals: ReadonlyMap<string, number>): Extents[] {
  const { reactions, places, held, merged, amounts, weights, air, shown, steps } = integrated;
  const channels = netReactions(integrated, radicals);
  const primaryShares = reactions.map(({ photolytic, reactants }) => {
    const place = places.get(reactants[0]);
    if (!photolytic || reactants.length === 0 || !isOrganic(merged.species.get(reactants[0])!))
      return undefined;
    // All of a constant or held species is given from outside.
    if (place === undefined || held.has(place)) return steps.map(() => 1);
    const { left } = followSupply(integrated, place);
    return steps.map(({ end, kept, injected }, at) => {
      const atEnd = (left[at + 1] - injected[place] * weights[at + 1]) / kept[place] || 0;
      const all = amounts[at][place] * weights[at] + end.amounts[place] * weights[at + 1];
      return Math.min(1, (left[at] + atEnd) / all || 0);
    });
  });
  return shown.slice(1).map((last, index) => {
    const gross = new Float64Array(reactions.length);
    const primary = new Float64Array(reactions.length);
    for (let at = shown[index]; at < last; at++) {
      const perPpb = (air[at] + steps[at].end.air) / 2e9;
      steps[at].extents.forEach((extent, reaction) => {
        gross[reaction] += extent / perPpb;
        primary[reaction] += (extent / perPpb) * (primaryShares[reaction]?.[at] ?? 0);
      });
    }
    const net = new Float64Array(reactions.length);
    for (const [reaction, extent] of channels.map((channel) => netExtent(channel, gross)))
      net[reaction] = extent;
    return { net, primary };
  });
}

function createBudgetCalculator(
  integrated: IntegratedRates,
  radicals: ReadonlyMap<string, number>,
): (extents: Extents) => Budget {
  const { reactions, merged } = integrated;
  const effects = radicalEffects(integrated, radicals);
  const precursors = new Set(merged.mechanism.species.filter(isPrecursor).map(({ name }) => name));
  const facts = reactions.map((reaction) => {
    const { reactants, photolytic } = reaction;
    const netOfAll = (weightOf: (name: string) => number): number =>
      sumOf(
        netChanges(reaction).map((each) => each.yield * weightOf(merged.usualNameOf(each.name))),
      );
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

export async function prepareBudgets(
  context: StudyContext,
  { step }: BudgetsSettings,
): Promise<SteppedBox> {
  readRadicals(context);
  return withTimeStep(context, await context.prepare([], { flows: true }), step, [
    "budgets",
    "step",
  ]);
}

export async function computeBudgets(
  context: StudyContext,
  settings: BudgetsSettings,
): Promise<BudgetsResult> {
  const integrated = await integrateRates(context, await prepareBudgets(context, settings));
  const radicals = readRadicals(context);
  const budgetOf = createBudgetCalculator(integrated, radicals);
  const steps = sumExtents(integrated, radicals);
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
    time_s: integrated.box.shownTimes,
    total: budgetOf({ net, primary }),
    steps: steps.map(budgetOf),
    origins: ranked("made"),
    sinks: ranked("ended"),
    ohReactivity: computeOhReactivity(integrated),
    radicals: Object.fromEntries([...radicals].filter(([, weight]) => weight > 0)),
  };
}
