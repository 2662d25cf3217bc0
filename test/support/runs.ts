import { load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { runScenario } from "../../studies/index.js";
import { inMemory } from "./sources.js";

/** Runs a mechanism, given as text or as files of which it is the first, under scenario lines. */
export async function runOf(mechanism, scenario: string, options = {}) {
  const files = typeof mechanism === "string" ? { m: mechanism } : mechanism;
  const { name, host } = inMemory({
    "s.yaml": `mechanism: ${Object.keys(files)[0]}\n${scenario}`,
    ...files,
  });
  const read = await readScenario(name, { host });
  const settings = { rtol: 1e-9, backend: options.target ?? "ts", ...options };
  return runScenario(await load(read.mechanism, { host }), read, settings);
}

/** The last value of each column of such a run. */
export async function finalValues(mechanism, scenario: string, options = {}) {
  const result = await runOf(mechanism, scenario, options);
  if (result.status !== "ok") throw new Error(result.failures[0].message);
  return {
    ...Object.fromEntries(
      Array.from(result.species, ([column, values]) => [column, values.at(-1)]),
    ),
    $work: result.work,
  };
}

/** A small photochemical smog with parallel channels, a self-reaction and a catalyst. */
export const SMOG = `.SPECIES
RH C3H8
HCHO CH2O
.RXN
1) PF=NO2 ;NO2 + HV = NO + O3
2) 1.8e-12 2.722 ;O3 + NO = NO2
3) PF=NO2 QY=1e-3 ;O3 + HV = #2 OH
4) 8e-12 1.2 ;RH + OH = RO2
5) 2e-12 0.3 1 ;RH + OH = RO2 + HCHO
6) 8e-12 ;RO2 + NO = NO2 + HO2 + #0.5 HCHO
7) 8e-12 ;HO2 + NO = NO2 + OH
8) 1e-11 ;OH + NO2 = HNO3
9) 3e-12 ;HO2 + HO2 = H2O2
10) PF=HCHO ;HCHO + HV = #2 HO2 + CO
11) 1e-16 ;HCHO + HCHO = #0.5 HCHO + CO
12) 1e-16 ;HCHO + O3 = HCHO
`;

export const SMOG_DAY = `time: { duration: 3 h }
temperature: 285 K
photolysis: { rates: { NO2: 8e-3 /s, HCHO: 3e-5 /s } }
initial: { NO: 20 ppb, NO2: 10 ppb, RH: 300 ppb, HCHO: 10 ppb }
`;
