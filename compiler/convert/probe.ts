import { probeValue } from "../ir/probe-value.js";
import { evaluatorFor } from "../ir/evaluate.js";
import type { Expression } from "../ir/expression.js";
import type { Mechanism } from "../ir/mechanism.js";
import { isClose } from "./numbers.js";

const CONDITIONS = [
  { temperature: 243.7, air: 9.1e18 },
  { temperature: 307.3, air: 2.4e19 },
];

const TYPICAL = { photolysis: 1e-4, input: 1, concentration: 1e9, condition: 4e4, definition: NaN };

/** Evaluates expressions in two states, in which light, inputs and species have arbitrary values. */
export function createProbe(mechanism: Mechanism): (expression: Expression) => number[] {
  const known = new Set(mechanism.species.flatMap((s) => (s.constant && s.initial ? s.name : [])));
  const evaluators = CONDITIONS.map((conditions) =>
    evaluatorFor(mechanism, {
      ...conditions,
      given: ({ kind, name }) =>
        kind === "concentration" && known.has(name) ? undefined : TYPICAL[kind] * probeValue(name),
    }),
  );
  return (expression) => evaluators.map((evaluate) => evaluate(expression) ?? NaN);
}

/** Whether two probed values are the same but for rounding, which a difference can magnify. */
export function agree(a: readonly number[], b: readonly number[]): boolean {
  return a.every((value, index) => Object.is(value, b[index]) || isClose(value, b[index], 1e-9));
}
