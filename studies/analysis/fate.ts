// Follows the molecules of a species that came from outside, apart from those that chemistry makes.
import type { IntegratedRates } from "./integrated-rates.js";

/** At each time of the ledger, as amount × weight. */
export interface Fate {
  readonly input: number[];
  readonly reacted: number[];
  readonly left: number[];
}

/** What came in: at the first time, and in each step. By default, all of the species. */
export interface Supply {
  readonly initial: number;
  readonly steps: readonly number[];
}

/** Gives the fate of any species' supply. Within a step, its loss frequency and its inflow are steady. */
export function fatesIn(integrated: IntegratedRates): (place: number, supply?: Supply) => Fate {
  const { times, amounts, weights, steps } = integrated;
  type Loss = readonly [moles: number, speeds: readonly number[]];
  const [chemical, surface] = [0, 1].map(() => integrated.species.map((): Loss[] => []));
  for (const { changes, rates: speeds, reactants } of integrated.reactions) {
    for (const [place, moles] of changes)
      if (moles < 0 && reactants.includes(integrated.species[place].name))
        chemical[place].push([-moles, speeds]);
  }
  for (const [place, speeds] of integrated.surfaceLosses) surface[place].push([1, speeds]);

  /** Of the loss frequency over a step, by the trapezoid rule. It is not known where there is nothing. */
  const integralOf = (losses: readonly Loss[], place: number, at: number): number => {
    const known = [at, at + 1].filter((row) => amounts[row][place] > 0);
    let sum = 0;
    for (const row of known)
      for (const [moles, speeds] of losses) sum += (moles * speeds[row]) / amounts[row][place];
    return (sum / (known.length || 1)) * (times[at + 1] - times[at]);
  };

  return (place, supply) => {
    const initial = supply?.initial ?? amounts[0][place] * weights[0];
    const fate: Fate = { input: [initial], reacted: [0], left: [initial] };
    steps.forEach(({ retained, weightedInputs }, at) => {
      const added = supply?.steps[at] ?? weightedInputs[place];
      const reacting = integralOf(chemical[place], place, at);
      const escaping = -Math.log((retained * weights[at + 1]) / weights[at]);
      const loss = reacting + integralOf(surface[place], place, at) + escaping;
      // The mean amount over the step, from the stock and from the inflow. A series spares small losses.
      const ofStock = loss === 0 ? 1 : -Math.expm1(-loss) / loss;
      const ofInflow = Math.abs(loss) < 1e-4 ? 0.5 - loss / 6 : (1 - ofStock) / loss;
      fate.input.push(fate.input[at] + added);
      fate.reacted.push(fate.reacted[at] + reacting * (fate.left[at] * ofStock + added * ofInflow));
      fate.left.push(fate.left[at] * Math.exp(-loss) + added * ofStock);
    });
    return fate;
  };
}
