import { airDensity, STANDARD_PRESSURE, STANDARD_TEMPERATURE } from "../../runtime/model.js";
import { evaluatorFor, type Evaluator } from "../ir/evaluate.js";
import { memoised, type Expression, type Leaf } from "../ir/expression.js";
import type { Mechanism, Reaction, Species } from "../ir/mechanism.js";
import { usualName } from "../ir/synonyms.js";

/** The gases that count as air, with the mole fractions that both sides are given. */
export const AIR_GASES = new Map([
  ["M", 1],
  ["O2", 0.2095],
  ["N2", 0.7809],
]);

export type ForcingLeaf = Extract<Leaf, { kind: "photolysis" | "input" }>;

/** A reaction in the terms in which mechanisms are compared. */
export interface ComparedChannel {
  readonly reaction: Reaction;
  /** What drives it. Only channels of one kind are parallel. */
  readonly kind: "thermal" | "light" | "input" | "state";
  /** Its reactants without the air, and with any other constant species that is a factor of its rate. */
  readonly reactants: readonly string[];
  /** The air gases among its reactants. */
  readonly air: readonly string[];
  /** The constant species that were moved from its rate into `reactants`. */
  readonly constantFactors: readonly string[];
  readonly forcings: readonly ForcingLeaf[];
}

/** What an expression takes from outside. Variable species are only noted, since sums hold thousands. */
interface RateInputs {
  readonly state: boolean;
  readonly constants: readonly string[];
  readonly forcings: readonly ForcingLeaf[];
}

const NO_RATE_INPUTS: RateInputs = { state: false, constants: [], forcings: [] };

/** One of the two mechanisms, prepared for comparison. */
export class ComparedMechanism {
  readonly species: ReadonlyMap<string, Species>;
  readonly channels: readonly ComparedChannel[];
  /** The mole fraction of each constant species that is air. */
  readonly airGases = new Map<string, number>();
  /** At 298.15 K and 1 atm, as `mechc rates` evaluates. */
  readonly standard: Evaluator;

  constructor(readonly mechanism: Mechanism) {
    this.species = new Map(mechanism.species.map((each) => [each.name, each]));
    for (const { name, constant } of mechanism.species) {
      const fraction = constant ? AIR_GASES.get(usualName(name)) : undefined;
      if (fraction) this.airGases.set(name, fraction);
    }
    const conditions = {
      temperature: STANDARD_TEMPERATURE,
      air: airDensity(STANDARD_TEMPERATURE, STANDARD_PRESSURE),
    };
    this.standard = evaluatorFor(mechanism, conditions);
    const needsOf = this.analyser();

    // A constant is a factor to the power n if doubling it multiplies the rate by 2^n.
    const doubled = new Map<string, Evaluator>();
    const withDoubled = (wanted: string): Evaluator => {
      if (!doubled.has(wanted)) {
        const given = ({ kind, name }: Leaf & { name: string }): number =>
          kind !== "concentration" ? 1 : name === wanted ? 2e17 : 1e17;
        doubled.set(wanted, evaluatorFor(mechanism, { ...conditions, given }));
      }
      return doubled.get(wanted)!;
    };
    this.channels = mechanism.reactions.map((reaction) => {
      const { state, constants, forcings } = needsOf(reaction.rate);
      const constantFactors = constants.flatMap((name) => {
        const power = Math.log2(
          withDoubled(name)(reaction.rate)! / withDoubled("")(reaction.rate)!,
        );
        const whole = Math.round(power);
        return whole > 0 && whole < 9 && Math.abs(power - whole) < 1e-9
          ? Array<string>(whole).fill(name)
          : [];
      });
      const isLit = reaction.photolytic || forcings.some(({ kind }) => kind === "photolysis");
      return {
        reaction,
        kind: isLit ? "light" : forcings.length > 0 ? "input" : state ? "state" : "thermal",
        reactants: [
          ...reaction.reactants.filter((name) => !this.airGases.has(name)),
          ...constantFactors,
        ],
        air: reaction.reactants.filter((name) => this.airGases.has(name)),
        constantFactors,
        forcings,
      };
    });
  }

  private analyser(): (expression: Expression) => RateInputs {
    const definitions = new Map<string, RateInputs>();
    const needsOf: (expression: Expression) => RateInputs = memoised((expression) => {
      if (expression.kind === "definition") return definitions.get(expression.name)!;
      if (expression.kind === "photolysis" || expression.kind === "input")
        return { ...NO_RATE_INPUTS, forcings: [expression] };
      if (expression.kind === "concentration" && !this.airGases.has(expression.name)) {
        const { name } = expression;
        return this.species.get(name)!.constant
          ? { ...NO_RATE_INPUTS, constants: [name] }
          : { ...NO_RATE_INPUTS, state: true };
      }
      const all =
        expression.kind === "operation"
          ? expression.operands.map(needsOf).filter((each) => each !== NO_RATE_INPUTS)
          : [];
      if (all.length < 2) return all.at(0) ?? NO_RATE_INPUTS;
      return {
        state: all.some(({ state }) => state),
        constants: [...new Set(all.flatMap(({ constants }) => constants))],
        forcings: [
          ...new Map(
            all.flatMap(({ forcings }) => forcings.map((each) => [each.name, each])),
          ).values(),
        ],
      };
    });
    for (const { name, value } of this.mechanism.definitions) definitions.set(name, needsOf(value));
    return needsOf;
  }
}
