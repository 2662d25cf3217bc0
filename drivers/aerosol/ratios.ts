// The elemental ratios of secondary organic aerosol (Li 2014, section 4.4.2.3).
import type { Species } from "../../compiler/ir/mechanism.js";
import { isSemiVolatile } from "../../compiler/ir/volatility.js";
import { CARBON_MASS, OLIGOMER } from "./oligomers.js";

function atomsIn({ composition }: Species, element: string): number | undefined {
  return composition?.atoms.get(element) ?? (composition?.complete ? 0 : undefined);
}

/**
 * O/C, H/C, N/C and OM/OC at each time, from each organic species' µg m⁻³ in particles. A ratio is
 * absent if some species does not say what it takes, and null while there is no aerosol.
 */
export function elementalRatios(
  organics: readonly Species[],
  masses: ReadonlyMap<string, readonly number[]>,
): Map<string, (number | null)[]> {
  const rows = masses.get("total")!.map((_, row) => row);
  const present = organics.filter(({ name }) => masses.get(name)?.some((mass) => mass > 0));
  const totals = (of: readonly Species[], perMole: (species: Species) => number): number[] =>
    rows.map((row) =>
      of.reduce(
        (sum, each) => sum + (masses.get(each.name)![row] / each.molarMass!) * perMole(each),
        0,
      ),
    );
  const moles = (of: readonly Species[], element: string): number[] =>
    totals(of, (species) => atomsIn(species, element) ?? NaN);
  const carbon = moles(present, "C");
  const perCarbon = (amounts: number[]): (number | null)[] =>
    amounts.map((amount, row) => (carbon[row] === 0 ? null : amount / carbon[row]));

  // Oligomers are taken to have the composition of the semi-volatile species.
  const oligomers = moles(
    present.filter(({ name }) => name === OLIGOMER),
    "C",
  );
  const others = present.filter(({ name }) => name !== OLIGOMER);
  const volatile = others.filter(isSemiVolatile);
  const volatileCarbon = moles(volatile, "C");
  const ofElement = (element: string): number[] => {
    const like = moles(volatile, element);
    return moles(others, element).map(
      (amount, row) =>
        amount + (oligomers[row] && (oligomers[row] * like[row]) / volatileCarbon[row]),
    );
  };
  const ratios: [string, (number | null)[]][] = [
    ...["O", "H", "N"].map((element): [string, (number | null)[]] => [
      `${element}/C`,
      perCarbon(ofElement(element)),
    ]),
    ["OM/OC", perCarbon(totals(present, ({ molarMass }) => molarMass! / CARBON_MASS))],
  ];
  return new Map(ratios.filter(([, values]) => present.length > 0 && !values.some(Number.isNaN)));
}
