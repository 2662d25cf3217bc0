import type { Diagnostic, Diagnostics } from "../../io/diagnostic.js";
import { LIMITS } from "../../io/limits.js";
import { startOf, type Source } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { airDensity, STANDARD_PRESSURE, STANDARD_TEMPERATURE } from "../../runtime/model.js";
import { evaluatorFor, type Evaluator } from "../ir/evaluate.js";
import type { Mechanism, Reaction } from "../ir/mechanism.js";
import { AllowComments } from "./allow-comments.js";
import { equationKey } from "./duplicates.js";
import { activationEnergyHint } from "./rate-ranges.js";

/**
 * The checks that every load needs, in any dialect. `sources` start with the root file. Returns all
 * that has been reported, less the warnings that the sources allow.
 */
export function validateMechanism(
  mechanism: Mechanism,
  sources: readonly Source[],
  diagnostics: Diagnostics,
): Diagnostic[] {
  const { reactions } = mechanism;
  if (reactions.length === 0 && diagnostics.errorCount === 0) {
    diagnostics.report("no-reactions", "this mechanism has no reactions", startOf(sources[0]));
  }
  if (reactions.length > LIMITS.reactions) {
    const message = `a mechanism can have at most ${LIMITS.reactions} reactions`;
    diagnostics.abort("limit-exceeded", message, reactions[LIMITS.reactions].span);
  }
  checkRates(mechanism, diagnostics);
  const allowances = new AllowComments(sources, mechanism, diagnostics);
  checkLabels(reactions, allowances, diagnostics);
  return diagnostics.sorted().filter((diagnostic) => !allowances.silences(diagnostic));
}

/**
 * Every rate must be a number that is not negative, with light and inputs at 1. A negative term is
 * sound where the same equation is written again, and the rates add up to zero or more.
 */
function checkRates(mechanism: Mechanism, diagnostics: Diagnostics): void {
  const temperature = mechanism.storedRun.temperature ?? STANDARD_TEMPERATURE;
  const evaluate = evaluatorFor(mechanism, {
    temperature,
    air: airDensity(temperature, STANDARD_PRESSURE),
    given: ({ kind, name }) => (kind === "photolysis" || name === "SUN" ? 1 : undefined),
  });
  let byEquation: Map<string, number> | undefined;
  for (const reaction of mechanism.reactions) {
    const { label, rate, span } = reaction;
    const k = evaluate(rate);
    if (k === undefined || (k >= 0 && k < Infinity)) continue;
    byEquation ??= sumRatesByEquation(mechanism.reactions, evaluate);
    if (k < 0 && byEquation.get(equationKey(reaction))! >= 0) {
      const message = `the rate of reaction ${label} is negative, and so lessens that of its duplicate`;
      diagnostics.report("implausible-rate", message, rate.span ?? span);
      continue;
    }
    const fault = k < 0 ? "negative" : Number.isNaN(k) ? "not a number" : "infinite";
    const message = `the rate of reaction ${label} is ${fault} at ${temperature} K`;
    diagnostics.report("invalid-rate", message, rate.span ?? span, {
      hint: activationEnergyHint(rate),
    });
  }
}

/** A rate that cannot be evaluated counts as 0. */
function sumRatesByEquation(
  reactions: readonly Reaction[],
  evaluate: Evaluator,
): Map<string, number> {
  const sums = new Map<string, number>();
  for (const reaction of reactions) {
    const key = equationKey(reaction);
    sums.set(key, (sums.get(key) ?? 0) + (evaluate(reaction.rate) ?? 0));
  }
  return sums;
}

function checkLabels(
  reactions: readonly Reaction[],
  allowances: AllowComments,
  diagnostics: Diagnostics,
): void {
  const firsts = new Map<string, Reaction>();
  const repeats = new Map<string, Reaction>();
  for (const reaction of reactions) {
    const first = firsts.get(reaction.label);
    if (!first) firsts.set(reaction.label, reaction);
    else if ([first, reaction].some(({ span }) => allowances.covers("duplicate-label", span)))
      continue;
    else if (!repeats.has(reaction.label)) repeats.set(reaction.label, reaction);
  }
  const [repeat] = repeats.values();
  if (!repeat) return;
  const message = `more than one reaction is labelled ${listNames([...repeats.keys()])}`;
  diagnostics.report("duplicate-label", message, repeat.span, {
    hint: "all are kept; a reference means the first",
    related: [{ message: `the first ${repeat.label}`, span: firsts.get(repeat.label)!.span }],
  });
}
