import { didYouMean } from "../io/suggest.js";
import { airDensity, STANDARD_PRESSURE, STANDARD_TEMPERATURE } from "../runtime/model.js";
import { evaluatorFor } from "./ir/evaluate.js";
import { equationOf, type Mechanism } from "./ir/mechanism.js";
import { variablesOf } from "./kernel/variables.js";

export interface RateOptions {
  /** In kelvin; 298.15 by default. */
  readonly temperature?: number;
  /** In pascal. By default 101325, except that a KPP model keeps its own air density. */
  readonly pressure?: number;
  /** Values for the mechanism's inputs, such as SUN, and for those of .COE and .LET. */
  readonly inputs?: Readonly<Record<string, number>>;
}

export interface ReactionRate {
  readonly label: string;
  readonly reactants: readonly string[];
  readonly products: Readonly<Record<string, number>>;
  /**
   * In molecule, cm³, second, not multiplied by constant reactants. It is null where it needs light,
   * concentrations or an input.
   */
  readonly k: number | null;
  readonly equation: string;
}

export function conditionsFor(
  mechanism: Mechanism,
  options: RateOptions,
): { temperature: number; air: number } {
  const { temperature = STANDARD_TEMPERATURE, pressure } = options;
  if (!(temperature > 0 && (pressure ?? 1) > 0)) {
    throw new RangeError("The temperature and the pressure must be positive");
  }
  const stored = pressure === undefined ? mechanism.storedRun.air : undefined;
  return { temperature, air: stored ?? airDensity(temperature, pressure ?? STANDARD_PRESSURE) };
}

export function listRates(mechanism: Mechanism, options: RateOptions): ReactionRate[] {
  const inputs = new Map(Object.entries(options.inputs ?? {}));
  for (const name of inputs.keys()) {
    const known = variablesOf(mechanism).inputs.map((input) => input.name);
    if (known.includes(name)) continue;
    const hint = didYouMean(name, known);
    throw new RangeError(`The mechanism has no input ${name}${hint ? `; ${hint}` : ""}`);
  }
  const evaluate = evaluatorFor(mechanism, {
    ...conditionsFor(mechanism, options),
    given: ({ kind, name }) => (kind === "input" ? inputs.get(name) : undefined),
  });
  return mechanism.reactions.map((reaction) => ({
    label: reaction.label,
    reactants: reaction.reactants,
    products: Object.fromEntries(reaction.products.map((each) => [each.name, each.yield])),
    k: evaluate(reaction.rate) ?? null,
    equation: equationOf(reaction),
  }));
}
