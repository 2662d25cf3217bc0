// Follows the molecules of a species that came from outside, apart from those that chemistry makes.
import type { IntegratedRates } from "./integrated-rates.js";
import { sumOf } from "./statistics.js";

/** At each time of the run, as amount × weight. */
export interface Fate {
  readonly input: number[];
  readonly reacted: number[];
  readonly left: number[];
}

/** What came in, as amount × weight: all at once at each time, and spread over each step. */
export interface Supply {
  readonly atOnce: readonly number[];
  readonly gradually: readonly number[];
}

/** For dc/dt = −λ c over a step of length 1: the mean of c, for c = 1 at first. */
const meanOfStock = (loss: number): number => (loss === 0 ? 1 : -Math.expm1(-loss) / loss);

/** For dc/dt = 1 − λ c: the mean of c, for c = 0 at first. The series avoids cancellation. */
const meanOfInflow = (loss: number): number =>
  Math.abs(loss) < 1e-4 ? 0.5 - loss / 6 : (1 - meanOfStock(loss)) / loss;

/** Of a species' balance in one step, relative to its amount. */
const ROUNDING = 1e-12;

/** The species with what it has in particles or on a wall, if that can come back to the gas. */
function reservoirOf({ species, reactions }: IntegratedRates, place: number): Set<number> {
  const copies = [...species.keys()].filter((other) => {
    const { name, role, copyOf } = species[other];
    const isCondensed = role?.kind === "condensed" && copyOf === species[place].name;
    return isCondensed && reactions.some(({ reactants }) => reactants.includes(name));
  });
  return new Set([place, ...copies]);
}

/** The fate of a supply of one species; by default of all that there was at first or came from outside. */
export function followSupply(integrated: IntegratedRates, place: number, supply?: Supply): Fate {
  const { species, reactions, amounts, weights, steps } = integrated;
  const reservoir = reservoirOf(integrated, place);
  const total = (values: Float64Array): number =>
    sumOf(Array.from(reservoir, (each) => values[each]));
  const affecting = reactions.flatMap(({ changes, reactants, role }, index) => {
    const moles = sumOf(changes.map(([each, net]) => (reservoir.has(each) ? net : 0)));
    // A negative yield takes from what is made, and is no loss of the molecules that are there.
    const isLoss = moles < 0 && reactants.includes(species[place].name);
    return moles === 0 ? [] : { index, moles, isLoss, isChemistry: role === undefined };
  });

  const initial = supply?.atOnce[0] ?? amounts[0][place] * weights[0];
  const fate: Fate = { input: [initial], reacted: [0], left: [initial] };
  steps.forEach((step, at) => {
    const sumOver = (test: (reaction: (typeof affecting)[number]) => boolean): number =>
      sumOf(affecting.filter(test).map(({ index, moles }) => moles * step.extents[index]));
    const reacted = -sumOver(({ isLoss, isChemistry }) => isLoss && isChemistry);
    const removed =
      total(step.deposited) - sumOver(({ isLoss, isChemistry }) => isLoss && !isChemistry);
    const start = total(amounts[at]);
    const end = total(step.end.amounts);
    const isClosed =
      Math.abs(start - reacted - removed - end) <= ROUNDING * start && start > end && end > 0;
    // With nothing but these losses, ln(start / end) is their integrated frequency, however that varies.
    const mean = isClosed ? (start - end) / Math.log1p((start - end) / end) : total(step.means);
    const integratedFrequency = (lost: number): number => (mean > 0 && lost > 0 ? lost / mean : 0);

    const escaping = -Math.log((step.retained * step.end.weight) / weights[at]);
    const loss = integratedFrequency(reacted) + integratedFrequency(removed) + escaping;
    const gradual = supply?.gradually[at] ?? step.weightedInputs[place];
    const sudden = supply?.atOnce[at + 1] ?? step.injected[place] * weights[at + 1];
    const meanLeft = fate.left[at] * meanOfStock(loss) + gradual * meanOfInflow(loss);
    const leftAtEnd = fate.left[at] * Math.exp(-loss) + gradual * meanOfStock(loss);
    fate.input.push(fate.input[at] + gradual + sudden);
    fate.reacted.push(fate.reacted[at] + integratedFrequency(reacted) * meanLeft);
    fate.left.push((leftAtEnd * step.kept[place] * weights[at + 1]) / step.end.weight + sudden);
  });
  return fate;
}
