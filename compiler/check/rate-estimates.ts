import {
  airDensity,
  rateAtZenith,
  STANDARD_PRESSURE,
  STANDARD_TEMPERATURE,
  type PhotolysisInfo,
} from "../../runtime/model.js";
import { evaluatorFor, type RateConditions, type Evaluator } from "../ir/evaluate.js";
import type { Expression } from "../ir/expression.js";
import type { Mechanism, Reaction } from "../ir/mechanism.js";

/** A thermal rate coefficient, in molecule, cm³, second, for `order` molecules. */
export interface RateEstimate {
  readonly k: number;
  readonly order: number;
}

/** In molecules cm⁻³: so small that a rate is either independent of it or proportional to it. */
const TRACE_CONCENTRATION = 1e3;
/** Per second: a slow photolysis. Mechanisms multiply such rates by factors above 1000. */
const SLOW_PHOTOLYSIS = 1e-4;

/** The terms of a sum of concentrations; none for any other expression. */
export function concentrationsInSum(
  value: Expression,
): Extract<Expression, { kind: "concentration" }>[] {
  const members: Extract<Expression, { kind: "concentration" }>[] = [];
  for (const open = [value]; open.length > 0;) {
    const term = open.pop()!;
    if (term.kind === "concentration") members.push(term);
    else if (term.kind === "operation" && term.operator === "add") {
      for (const operand of term.operands.toReversed()) open.push(operand);
    } else return [];
  }
  return members;
}

/** In s⁻¹ under an overhead sun, if the mechanism has data for it. */
function overheadRate({ fit, table }: PhotolysisInfo): number | undefined {
  return fit ? rateAtZenith(fit, 0) : table?.rates[0];
}

function onFirstUse(create: () => Evaluator): Evaluator {
  let evaluate: Evaluator | undefined;
  return (expression) => (evaluate ??= create())(expression);
}

/** The sizes of a mechanism's rates at the ground, for judging them. */
export class RateEstimates {
  /** In molecules cm⁻³. */
  readonly air = airDensity(STANDARD_TEMPERATURE, STANDARD_PRESSURE);
  /** Evaluates without light and inputs, with a trace of every variable species. */
  readonly evaluate: Evaluator;
  private readonly withTwiceTheTrace: Evaluator;
  private readonly withHalfTheAir: Evaluator;
  private readonly withSlowForcing: Evaluator;
  private readonly withOverheadSun: Evaluator;

  constructor(mechanism: Mechanism) {
    const fixed = new Set(
      mechanism.species.filter((s) => s.constant && s.initial?.value).map((s) => s.name),
    );
    // A sum such as RO2 stands for one reaction partner.
    const definitions = mechanism.definitions.map((each) => ({
      ...each,
      value: concentrationsInSum(each.value).find(({ name }) => !fixed.has(name)) ?? each.value,
    }));
    const createEvaluator = (
      concentration: number | undefined,
      forcing?: RateConditions["given"],
      air = this.air,
    ): Evaluator =>
      onFirstUse(() =>
        evaluatorFor(
          { ...mechanism, definitions },
          {
            temperature: STANDARD_TEMPERATURE,
            air,
            given: (leaf) => {
              if (leaf.kind !== "concentration") return forcing?.(leaf);
              return fixed.has(leaf.name) ? undefined : concentration;
            },
          },
        ),
      );
    this.evaluate = createEvaluator(TRACE_CONCENTRATION);
    this.withTwiceTheTrace = createEvaluator(2 * TRACE_CONCENTRATION);
    this.withHalfTheAir = createEvaluator(TRACE_CONCENTRATION, undefined, this.air / 2);
    this.withSlowForcing = createEvaluator(TRACE_CONCENTRATION, ({ name }) =>
      name === "SUN" ? 1 : SLOW_PHOTOLYSIS,
    );
    this.withOverheadSun = createEvaluator(undefined, (leaf) => {
      if (leaf.kind === "photolysis") return overheadRate(leaf) ?? SLOW_PHOTOLYSIS;
      return leaf.name === "SUN" ? 1 : undefined;
    });
  }

  /** Undefined if the rate needs light or an input. A concentration in it counts towards the order. */
  thermal({ rate, reactants }: Reaction): RateEstimate | undefined {
    const k = this.evaluate(rate);
    if (k === undefined || !(k > 0 && k < Infinity)) return undefined;
    const partners = Math.log2(this.withTwiceTheTrace(rate)! / k);
    const whole = Math.round(partners);
    if (!(whole >= 0 && Math.abs(partners - whole) < 0.01)) return undefined;
    return { k: k / TRACE_CONCENTRATION ** whole, order: reactants.length + whole };
  }

  /** The rate at noon, if the photolysis rates and inputs that a scenario gives are slow. */
  withTypicalInputs({ rate }: Reaction): number | undefined {
    return this.withSlowForcing(rate);
  }

  /** The rate under an overhead sun. Undefined if it needs an input or a variable species. */
  sunlit({ rate }: Reaction): number | undefined {
    return this.withOverheadSun(rate);
  }

  /** d ln k / d ln M: 0 for a rate free of the air, 1 at the low-pressure limit. */
  orderInAir({ rate }: Reaction): number {
    return Math.log2((this.evaluate(rate) ?? NaN) / (this.withHalfTheAir(rate) ?? NaN));
  }
}
