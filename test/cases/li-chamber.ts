// Li's chamber runs, set up from the two files in docs/explicit-soa.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { parseDocument } from "yaml";
import { load } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { buildRunnable } from "../../drivers/aerosol/select.js";
import { prepareBox, integrateBox } from "../../drivers/box/run.js";
import { readScenario } from "../../drivers/results/index.js";
import { ROOT, shared } from "../support/shared.js";
import { inMemory } from "../support/sources.js";

export const page = () => readFileSync(join(ROOT, "docs/explicit-soa.md"), "utf8");
const fileOf = (name) => page().split(`file=${name}\n`)[1].split("```")[0];

export const thesisTable = (name) =>
  parse(readFileSync(shared(`science/data/${name}.csv`)), { columns: true, cast: true });

/** Table 5-3 of Li (2014), and the assumptions of the manual. */
const GROUPS = {
  S1: { kelvin: 299.5, j: 0.24, H2O2: 6, HONO: 0, walls: [7e-3, 0, 0, 0], asNO: 1 },
  S2: { kelvin: 299.5, j: 0.1, H2O2: 5, HONO: 0, walls: [6e-3, 1.6e-5, 0.0063, 0.06], asNO: 1 },
  S3: { kelvin: 293, j: 0.09, H2O2: 0, HONO: 0.1, walls: [7e-3, 1.4e-5, 0.009, 0.036], asNO: 0.5 },
};

export const documentedScenario = () => parseDocument(fileOf("s2-3.yaml")).toJS();

export function scenarioOf(run) {
  const { kelvin, j, H2O2, HONO, walls, asNO } = GROUPS[run.experiment.slice(0, 2)];
  const isDry = run.rh_percent === "<10";
  const area = isDry ? 0 : (6 * run.inorganic_particle_volume_um3_cm3) / 0.1;
  return {
    mechanism: "chamber.rxn",
    time: { duration: `${run.duration_h} h`, output: "30 min" },
    temperature: `${kelvin} K`,
    humidity: `${isDry ? 5 : run.rh_percent} %`,
    photolysis: { zenith: "33 deg", jNO2: `${j} /min` },
    aerosol: { primary: "0.1 ug/m3", primaryMolarMass: "238 g/mol", oligomers: true },
    inputs: { wet: `${area} um2/cm3`, H_MOLALITY: 1e-5, NO2_WALL: `${walls[1]} /min` },
    walls: {
      sinks: { O3: `${walls[0]} /min` },
      sources: { HONO: `${walls[2]} ppb/min`, NO2: `${walls[3]} ppb/min` },
    },
    initial: {
      C5H8: `${run.isoprene_ppb} ppb`,
      NO: `${asNO * run.nox_ppb} ppb`,
      NO2: `${(1 - asNO) * run.nox_ppb} ppb`,
      H2O2: `${H2O2} ppm`,
      HONO: `${HONO} ppm`,
    },
  };
}

/** Compiles the chamber's mechanism, after `edit`, and gives a function that runs a scenario on it. */
export async function chamber(edit = (text) => text) {
  const corpus = (name) => readFileSync(shared(`corpus/facsimile/${name}`));
  const { name, host } = inMemory({
    "chamber.rxn": edit(fileOf("chamber.rxn")),
    "mcm-isoprene.fac": corpus("MCMv331_Inorg_Isoprene.fac"),
    "mcm_species.tsv": corpus("mcm_3-3-1_species_complete.tsv"),
  });
  const program = programOf(await load(name, { host }));
  let model;
  return async (data) => {
    const files = inMemory({ "s.yaml": JSON.stringify(data), "chamber.rxn": "" });
    const scenario = await readScenario("s.yaml", files);
    const prepared = await prepareBox(program, scenario);
    model ??= await buildRunnable(prepared.program, scenario, "wasm");
    const result = integrateBox(prepared, model, { units: "ug/m3", rtol: 1e-4, atol: 100 });
    if (result.status !== "ok") throw new Error(result.failures[0].message);
    const [isoprene, aerosol] = ["C5H8", "particle:total"].map((each) => result.species.get(each));
    const mass = aerosol.at(-1);
    return { result, mass, percent: (100 * mass) / (isoprene[0] - isoprene.at(-1)) };
  };
}
