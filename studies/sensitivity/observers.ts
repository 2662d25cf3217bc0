// A result is read as the rate of a reaction that changes nothing. The kernel then differentiates it as
// it does any rate, also through the partitioning of aerosol.
import { AIR, number, product, quotient, type Expression } from "../../compiler/ir/expression.js";
import type { Mechanism, Reaction } from "../../compiler/ir/mechanism.js";
import { counterSpecies } from "../../compiler/transform/count.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import type { Span } from "../../io/source.js";
import { micrograms } from "../../runtime/model.js";
import { valueAt } from "../../scenario/series/signal.js";
import type { Measure } from "../analysis/measure.js";

/** Its rate is `factor` times the gas-phase amount of the species. */
export function observerOf(species: string, factor: Expression, span: Span): Reaction {
  return {
    label: `reading of ${species}`,
    role: { kind: "counting" },
    reactants: [species],
    products: [{ name: species, yield: 1 }],
    rate: factor,
    photolytic: false,
    span,
  };
}

/** `series` has the observers of each measure, and then with `withIntegrals` that of each one's integral over time. */
export function addObservers(
  { program, setup, scenario }: PreparedBox,
  measures: readonly Measure[],
  withIntegrals: boolean,
): { mechanism: Mechanism; series: number[][] } {
  const span = scenario.locate(["mechanism"]);
  const species = [...program.mechanism.species];
  const reactions = [...program.mechanism.reactions];
  const add = (reaction: Reaction): number => reactions.push(reaction) - 1;
  const air = valueAt(setup.air, setup.first);

  // An integral is kept in molecules cm⁻³ or thereabouts, so that the absolute tolerance suits it.
  const integralSize = air / 1e9;
  const integralName = (index: number): string => `integral ${index}`;
  const series = measures.map(({ terms, phase }, index) =>
    terms.map(([{ name, molarMass, volatility }, weight]) => {
      const perUnit = phase === "gas" ? quotient(number(1e9), AIR) : number(micrograms(molarMass!));
      const compression = setup.scaledCounters?.includes(name) ? [quotient(AIR, number(air))] : [];
      const isAbsent = phase === "gas" && volatility?.form === "inorganic";
      const observer = observerOf(
        name,
        product(number(isAbsent ? 0 : weight), perUnit, ...compression),
        span,
      );
      const integral = withIntegrals ? [{ name: integralName(index), yield: integralSize }] : [];
      return add({
        ...observer,
        products: [...observer.products, ...integral],
        inParticles: phase === "particle",
      });
    }),
  );
  for (const index of withIntegrals ? measures.keys() : []) {
    species.push(counterSpecies(integralName(index), { kind: "flow" }, span));
    series.push([add(observerOf(integralName(index), number(1 / integralSize), span))]);
  }
  return { mechanism: { ...program.mechanism, species, reactions }, series };
}
