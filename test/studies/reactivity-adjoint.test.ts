import { expect, it } from "vitest";
import { expectClose } from "../support/numbers.js";
import { SMOG, SMOG_DAY } from "../support/runs.js";
import { resultsOf } from "../support/studies.js";

const MECHANISM = `${SMOG}13) 1e-14 ;FAST + O3 = RO2 + OH\n14) 6e-15 ;CH4 + OH = RO2\n.CON\nCH4 1.8\n`;
const COMPOUNDS = "[RH, HCHO, FAST, CH4]";

it.each([
  ["at the start", SMOG_DAY, "measure: O3 - NO, at: 1 h"],
  [
    "after a spin-up, in a rising layer, with NOx held",
    `${SMOG_DAY.replace("3 h }", "3 h, spinUp: 20 min }")}emissions: { RH: { values: { -1 h: 0 ppb/h, 3 h: 40 ppb/h } } }
mixingHeight: { values: { -1 h: 300 m, 3 h: 900 m } }
families: { NOx: [NO, NO2] }
constraints: { NOx: 20 ppb }`,
    "like: RH, at: 2 h",
  ],
])("the adjoint gives the reactivities of small additions %s", async (_, scenario, keys) => {
  const [runs, adjoint] = await Promise.all(
    ["compounds", "others"].map(
      async (key) =>
        (await resultsOf(MECHANISM, scenario, `reactivity: { ${key}: ${COMPOUNDS}, ${keys} }`))
          .reactivity,
    ),
  );
  const ranked = runs.compounds.toSorted((a, b) => b.incremental.mole - a.incremental.mole);
  expect(adjoint).toMatchObject({ at: runs.at, base: runs.base, compounds: [] });
  expect(adjoint.others.map(({ name }) => name)).toEqual(ranked.map(({ name }) => name));
  ranked.forEach(({ incremental }, at) =>
    expectClose(adjoint.others[at].incremental.mole, incremental.mole, 1e-3),
  );
});
