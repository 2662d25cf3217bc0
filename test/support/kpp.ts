// Small KPP models for tests.
import { evaluatorFor } from "../../compiler/ir/evaluate.js";
import { diagnosticsOf, irOf, kpp } from "./sources.js";

export const inline = (type: string, body: string) => `#INLINE ${type}\n${body}\n#ENDINLINE\n`;

/** A model of the one reaction A = B. */
export const withRate = (rate: string, rest = "") => kpp("A B", `A = B : ${rate};`, rest);

/** The first rate coefficient at 280 K. `given` has concentrations, inputs and photolysis rates. */
export async function firstRate(files, given = {}, temperature = 280) {
  const mechanism = await irOf(files);
  const conditions = { temperature, air: 2e19, given: ({ name }) => given[name] };
  return evaluatorFor(mechanism, conditions)(mechanism.reactions[0].rate);
}

/** What reading a file finds, as "line code". */
export const findingsOf = (files) =>
  diagnosticsOf(files, "kpp").map(({ line, code }) => `${line} ${code}`);
