// Amounts of species, compounds and mixtures, in molecules cm⁻³ of model species.
import { didYouMean } from "../io/suggest.js";
import type { Concentration } from "../io/units/quantities.js";
import type { CompoundInfo, SpeciesInfo } from "../runtime/model.js";
import { unitSize } from "../runtime/units.js";
import type { ScenarioContext, Parts, Path } from "./context.js";
import { splitMixture } from "./mixtures.js";
import { successorsIn } from "./model-description.js";
import type { Varying } from "./schema/shapes.js";
import { readQuantitySignal, type QuantitySignal } from "./series/series.js";
import { combine, type Signal } from "./series/signal.js";

/** Each species gets `amount` times its moles. */
export interface Portion {
  readonly name: string;
  readonly parts: Parts;
  readonly amount: Signal;
  readonly isFlux: boolean;
  readonly path: Path;
}

const WATER_MASS = 18.015;
const PROPERTY = { mole: "number of moles", mass: "molar mass", carbon: "carbon number" };

export class Amounts {
  private readonly known = new Map<string, CompoundInfo>();
  readonly species: ReadonlyMap<string, SpeciesInfo>;
  readonly constants: ReadonlySet<string>;
  /** The species that make up one that was tagged, or lumped by itself. */
  readonly successors: ReadonlyMap<string, readonly string[]>;
  /** The model's name for water. */
  readonly water?: string;

  constructor(
    private readonly context: ScenarioContext,
    private readonly air: Signal,
  ) {
    const { compounds, species, constants } = context.model;
    this.species = new Map([...species, ...constants].map((info) => [info.name, info]));
    this.successors = successorsIn(context.mechanism);
    this.constants = new Set(constants.map(({ name }) => name));
    this.water = [...this.species.keys()].find((name) => name.toUpperCase() === "H2O");
    for (const compound of compounds) this.known.set(compound.name, compound);
    for (const [name, info] of this.species) {
      const molarMass = info.molarMass ?? (name === this.water ? WATER_MASS : undefined);
      this.known.set(name, { ...info, molarMass, species: [[name, 1]] });
    }
  }

  /** The model's species that make up the one that the scenario names; none after a message. */
  resolveSpecies(written: string, path: Path): readonly string[] {
    const span = this.context.locate(path, "key");
    const name = this.context.translateName(written, span);
    if (name === undefined) return [];
    if (this.species.has(name)) return [name];
    if (this.successors.has(name)) return this.successors.get(name)!;
    const isCompound = this.known.has(name);
    this.context.diagnostics.report(
      "unknown-species",
      `${this.context.model.name} has no species ${name}`,
      span,
      {
        hint: isCompound
          ? "name the species that represents this compound"
          : didYouMean(name, this.species.keys()),
      },
    );
    return [];
  }

  /** The entries of the map at `path`. */
  portions(
    given: Record<string, Varying<Concentration>> | null | undefined,
    path: Path,
  ): Portion[] {
    return Object.entries(given ?? {}).flatMap(([name, amount]) => {
      const place = [...path, name];
      return this.portion(name, readQuantitySignal(this.context, amount, place), place) ?? [];
    });
  }

  /** A real compound or a mixture counts as the species that represent it. */
  portion(
    written: string,
    { signal, like }: QuantitySignal<Concentration>,
    path: Path,
  ): Portion | undefined {
    const { context, known } = this;
    const { locate, diagnostics } = context;
    const name = context.translateName(written, locate(path, "key"));
    if (name === undefined) return undefined;
    const { unit, ofCarbon, isFlux = false } = like;
    const basis = unit === "ug/m3" ? "mass" : unit === "ppbC" || ofCarbon ? "carbon" : "mole";
    const mixture = known.has(name) ? undefined : splitMixture(name, context);
    // The parts of a mixture are per gram or per mole of carbon already.
    const info = mixture
      ? { name, molarMass: 1, carbon: 1, species: mixture[basis] }
      : known.get(name);
    if (!info) {
      diagnostics.report(
        "unknown-species",
        `${context.model.name} has no species ${name}`,
        locate(path, "key"),
        {
          hint: didYouMean(name, [...known.keys(), ...Object.keys(context.data.mixtures ?? {})]),
        },
      );
      return undefined;
    }
    const atoms = ofCarbon ? info.carbon : 1;
    if (!info.species || !atoms || unitSize(unit, info, 1) === undefined) {
      const message = `${ofCarbon ? "this unit" : unit} needs the ${PROPERTY[basis]} of ${name}, which the mechanism does not give`;
      diagnostics.report("invalid-scenario", message, locate(path));
      return undefined;
    }
    const amount = combine(
      [signal, this.air],
      (value, air) => (value * unitSize(unit, info, air)!) / atoms,
    );
    return { name, parts: info.species, amount, isFlux, path };
  }
}

/** What the portions add up to, for each species. */
export function sumBySpecies(portions: readonly Portion[]): Map<string, Signal> {
  const terms = new Map<string, { amount: Signal; moles: number }[]>();
  for (const { parts, amount } of portions)
    for (const [name, moles] of parts)
      terms.set(name, [...(terms.get(name) ?? []), { amount, moles }]);
  return new Map(
    Array.from(terms, ([name, own]) => [
      name,
      combine(
        own.map(({ amount }) => amount),
        (...values) => values.reduce((sum, value, at) => sum + value * own[at].moles, 0),
      ),
    ]),
  );
}
