import { load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { readStudy, runStudy } from "../../studies/index.js";
import { inMemory } from "./sources.js";

/** The study `keys` of a mechanism under scenario lines, with any other files. */
export function studyOf(mechanism: string, scenario: string, keys: string, files = {}) {
  const { name, host } = inMemory({
    "study.yaml": `scenario: s.yaml\n${keys}`,
    "s.yaml": `mechanism: m.rxn\n${scenario}`,
    "m.rxn": mechanism,
    ...files,
  });
  return readStudy(name, { host });
}

/** The results of that study's first mechanism. */
export async function resultsOf(...args: Parameters<typeof studyOf>) {
  return (await runStudy(await studyOf(...args))).mechanisms[0];
}

/** A shipped scenario with its mechanism, as the functions of the library take them. */
export async function shippedRun(name: string) {
  const scenario = await readScenario(name);
  return [await load(scenario.mechanism), scenario] as const;
}

export const sum = (values) => values.reduce((a, b) => a + b, 0);
