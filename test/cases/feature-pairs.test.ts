// Every study against every feature, from one table. A change that must not matter is made to a
// mechanism under each kind of scenario, and all numbers of all studies must stay as they were.
import { describe, expect, it } from "vitest";
import { load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { diffRuns } from "../../studies/index.js";
import { runOf } from "../support/runs.js";
import { inMemory } from "../support/sources.js";
import { resultsOf } from "../support/studies.js";

const MECHANISM = `.SPECIES
RH C3H8
TERP C10H16
HCHO CH2O
O3 O3
.RXN
1) PF=NO2 ;NO2 + HV = NO + O3
2) 1.8e-12 2.722 ;O3 + NO = NO2
3) PF=NO2 QY=1e-3 ;O3 + HV = #2 OH
4) 8e-12 1.2 ;RH + OH = RO2
5) 5e-11 ;TERP + OH = RO2 + HCHO
6) 8e-12 ;RO2 + NO = NO2 + HO2 + #0.5 HCHO
7) SAMEK 6 ;HO2 + NO = NO2 + OH
8) 1e-11 ;OH + NO2 = HNO3
9) 3e-12 ;HO2 + HO2 = H2O2
10) PF=HCHO ;HCHO + HV = #2 HO2 + CO
11) 1e-16 ;HCHO + HCHO = #0.5 HCHO + CO
12) 9e-12 ;HCHO + OH = HO2 + CO
.CONDENSE
P C=10 MW=170 KOM=0.2
Q C=10 MW=170 KOM=0.02
.YIELD BASIS=mass
5) #0.1 P + #0.3 Q
`;

const BASE = {
  time: "{ duration: 1 h, output: 20 min }",
  photolysis: "{ rates: { NO2: 8e-3 /s, HCHO: 3e-5 /s } }",
  initial: "{ NO: 20 ppb, NO2: 10 ppb, O3: 5 ppb, RH: 300 ppb, TERP: 20 ppb, HCHO: 10 ppb }",
  emissions: "{ HCHO: 2 ppb/h }",
  deposition: "{ HCHO: 1e-5 /s, O3: 2e-5 /s }",
  solver: "{ rtol: 1e-8 }",
};

const SCENARIOS = {
  "steady air": {},
  constraints: {
    constraints: "{ HCHO: 8 ppb }",
    initial: BASE.initial.replace(", HCHO: 10 ppb", ""),
    emissions: "{}",
    deposition: "{}",
  },
  "a held family": { families: "{ NOx: [NO, NO2] }", constraints: "{ NOx: 25 ppb }" },
  injections: {
    injections:
      "[{ at: 13 min, add: { TERP: 5 ppb } }, { at: 40 min, set: { HCHO: 3 ppb, NO2: 4 ppb } }]",
  },
  "light switches": {
    photolysis: "{ rates: { NO2: 8e-3 /s, HCHO: 3e-5 /s }, lights: { off: 22 min, on: 37 min } }",
  },
  "a spin-up": {
    time: "{ duration: 1 h, output: 20 min, spinUp: 30 min }",
    dilution: "0.2 /h",
    background: "{ O3: 40 ppb, HCHO: 1 ppb }",
  },
  "changing air": {
    temperature: "{ values: { 0 h: 285 K, 1 h: 305 K } }",
    pressure: "{ values: { 0 h: 1000 hPa, 25 min: 900 hPa }, between: steps }",
    mixingHeight: "{ values: { 0 h: 300 m, 1 h: 700 m } }",
    aloft: "{ O3: 50 ppb, HCHO: 1 ppb }",
  },
};

const PARTICLES = "{ number: 2e4 /cm3, diameter: 0.1 um, sections: 2, nucleation: false }";
const AEROSOL_METHODS = {
  oligomers: "{ primary: 5 ug/m3, oligomers: true }",
  yield: "{ method: yield, absorbingMass: 10 ug/m3 }",
  fixed: "{ method: fixed }",
  dynamic: `{ method: dynamic, primary: 5 ug/m3, particles: ${PARTICLES} }`,
};

const tag = (...names) => names.map((name) => `.TAG ${name} EMITTED FORMED\n`).join("");
const REWRITINGS = {
  tags: tag("HCHO", "TERP", "NO2", "O3", "OH", "RO2", "P"),
  counters: ".COUNTER\nLOST = LOSS HCHO\nCONVERTED = 6 + 7\nALL\n",
  "a lump of one": ".MIXTURE one BASIS=mole\nTERP 1\n.LUMP MIXTURE=one\nLUMPED = TERP\n",
};

const studyFor = (species) => `attribution: { species: ${species}, at: end, step: 20 min }
reactivity: { compounds: [TERP], at: end, step: 20 min, increment: 1e-3 }
budgets: { step: 20 min }
controls: { vary: { terpene: { scale: initial.TERP, by: [0.5] } } }
monteCarlo: { samples: 3, default: 1.3, uncertainty: { "5": 1.5, HCHO + hv: 1.4 }, species: ${species} }`;

const yamlOf = (keys) =>
  Object.entries({ ...BASE, ...keys })
    .map(([key, value]) => `${key}: ${value}\n`)
    .join("");

/** Every study, and a plain run. Closures and second-order remainders are rounding, and are left out. */
async function answersOf(mechanism, keys, species) {
  const results = await resultsOf(mechanism, yamlOf(keys), studyFor(species));
  expect(results.attribution.closure).toBeLessThan(1e-9);
  const run = await runOf(mechanism, yamlOf(keys));
  const columns = ["O3", "NO2", "HCHO", "OH"].map((name) => run.species.get(name));
  const text = JSON.stringify({ ...results, columns }, (key, value) =>
    ["hash", "closure"].includes(key) ? undefined : value,
  );
  return JSON.parse(text.replaceAll("LUMPED/OH", "5").replaceAll("LUMPED", "TERP"));
}

/** Lists by source are in the order of the species, which a rewriting changes. */
function bySourceName({ attribution, ...rest }) {
  const named = (values) =>
    Object.fromEntries(attribution.sources.map(({ name }, at) => [name, values[at]]));
  const byLabel = (rows) => Object.fromEntries(rows.map((row) => [row.label ?? row.name, row]));
  const { rates, species } = rest.monteCarlo;
  return {
    ...rest,
    attribution: {
      sources: named(attribution.sources),
      targets: attribution.targets.map((each) => ({
        ...each,
        bySource: named(each.bySource),
        productivity: named(each.productivity),
      })),
      species: Object.fromEntries(
        Object.entries(attribution.species).map(([name, values]) => [name, named(values)]),
      ),
      dominant: Object.fromEntries(
        attribution.dominant.map(({ label, reactant }) => [label, reactant]),
      ),
    },
    monteCarlo: {
      rates: byLabel(rates),
      species: species.map((each) => ({ ...each, correlations: undefined })),
    },
  };
}

/** The places where two results differ by more than the solver's error. */
function differences(actual, expected, path = "") {
  if (typeof expected === "number" && typeof actual === "number")
    return Math.abs(actual - expected) <= 2e-5 * Math.abs(expected) + 2e-6
      ? []
      : [`${path}: ${actual}, not ${expected}`];
  if (typeof expected !== "object" || !expected || typeof actual !== "object" || !actual)
    return actual === expected
      ? []
      : [`${path}: ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`];
  return Object.keys({ ...actual, ...expected }).flatMap((key) =>
    differences(actual[key], expected[key], `${path}.${key}`),
  );
}

const withAerosol = Object.entries(AEROSOL_METHODS).map(([name, aerosol]) => [
  `the method ${name}`,
  { aerosol },
]);

describe.each([...Object.entries(SCENARIOS), ...withAerosol])("with %s", (_, keys) => {
  const SPECIES = '[O3, HCHO, "particle:total"]';
  let plain;
  it.each(Object.entries(REWRITINGS))("%s change no answer", async (_, section) => {
    plain ??= bySourceName(await answersOf(MECHANISM, keys, SPECIES));
    const rewritten = bySourceName(await answersOf(MECHANISM + section, keys, SPECIES));
    expect(differences(rewritten, plain)).toEqual([]);
  });
});

describe.each(Object.entries(SCENARIOS))("with %s", (_, keys) => {
  const gasesOf = async (aerosol) => {
    const answers = bySourceName(await answersOf(MECHANISM, { ...keys, ...aerosol }, "[O3, HCHO]"));
    // What condenses is there after a spin-up, and so is a source, but it makes no ozone.
    const { carriers } = answers.reactivity.compounds[0];
    for (const name of ["P", "Q", "OLIGOMER"]) {
      expect(carriers[name] ?? 0).toBe(0);
      delete carriers[name];
      delete answers.attribution.species[name];
    }
    return answers;
  };
  let plain;
  it.each(Object.entries(AEROSOL_METHODS))("the method %s changes no gas", async (_, aerosol) => {
    plain ??= await gasesOf({});
    expect(differences(await gasesOf({ aerosol }), plain)).toEqual([]);
  });
});

it.each(Object.entries(REWRITINGS))("%s change no run of a diff", async (_, section) => {
  const { name, host } = inMemory({
    "s.yaml": `mechanism: a.rxn\n${yamlOf(SCENARIOS["changing air"])}`,
    "a.rxn": MECHANISM,
    "b.rxn": MECHANISM + section,
  });
  const mechanisms = [await load("a.rxn", { host }), await load("b.rxn", { host })];
  const { a, b } = (await diffRuns(...mechanisms, await readScenario(name, { host }))).scenario;
  expect(Object.keys(a)).toHaveLength(5);
  expect(differences(b, a)).toEqual([]);
});

it("ranks the changes of a tagged mechanism as those of the untagged one", async () => {
  const effectsWith = async (section) => {
    const { name, host } = inMemory({
      "s.yaml": `mechanism: a.rxn\n${yamlOf({})}`,
      "a.rxn": MECHANISM + section,
      "b.rxn": MECHANISM.replace("5) 5e-11", "5) 9e-11"),
    });
    const mechanisms = [await load("a.rxn", { host }), await load("b.rxn", { host })];
    const { effects } = (await diffRuns(...mechanisms, await readScenario(name, { host })))
      .scenario;
    return effects.map(({ a, rateRatio, shifts }) => ({ label: a.label, rateRatio, shifts }));
  };
  const plain = await effectsWith("");
  expect(plain).toHaveLength(1);
  expect(differences(await effectsWith(REWRITINGS.tags), plain)).toEqual([]);
});
