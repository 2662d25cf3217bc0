// Gives converted mechanisms to CMAQ's CHEMMECH, and runs the Fortran that it writes. CHEMMECH_HOME is
// the folder UTIL/chemmech/src of CMAQ 5.5, after `make compiler=gcc`.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { convert, load } from "../../compiler/index.js";
import { evaluatorFor } from "../../compiler/ir/evaluate.js";
import { airDensity } from "../../runtime/model.js";
import { FIXTURES } from "../compiler/convert/fixtures.js";
import { folderWith } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";
import { irOf, loadText } from "../support/sources.js";

const HOME = process.env.CHEMMECH_HOME;
const TEMPERATURE = 280;
const PRESSURE = 8e4;
const WATER_PPM = 1e4;
const SPECIES_PPM = 1e-3;
const LIGHT = 1e-4;
const AIR = airDensity(TEMPERATURE, PRESSURE);

/** Prints each reaction's coefficient in ppm and minutes, with its constant reactants multiplied in. */
const HOST = `program host
  use rxns_data
  use rxns_function
  real(8) :: k(1, nrxns), y(1, numb_mech_spc), j(1, 999), het(1, 999), t(1)
  t = ${TEMPERATURE}d0; y = ${SPECIES_PPM}d0; j = 60*${LIGHT}d0; het = 0
  call calc_rconst(t, [${PRESSURE}d0/101325], [${WATER_PPM}d0], j, het, .true., [0d0], k, 1)
  if (nspecial > 0) call special_rates(1, y, t, [${AIR / 2.0793e19}d0], k)
  print "(es25.16e3)", k
end`;

function runChemmech(text) {
  const path = folderWith({ "mech.def": text, "host.f90": HOST });
  const files = {
    MECHDEF: "mech.def",
    SPCSDATX: "SPCS.ext",
    RXNS_DATA_MODULE: "data.F90",
    RXNS_FUNC_MODULE: "functions.F90",
    EQNS_KPP_FILE: "mech.eqn",
    SPCS_KPP_FILE: "mech.spc",
  };
  const env = {
    ...Object.fromEntries(Object.entries(files).map(([key, name]) => [key, path(name)])),
    OUTDIR: path(),
    MAPPING_ROUTINE: join(HOME, "map_chemistry_spc.F90"),
    USE_SPCS_NAMELISTS: "F",
    COMPUTE_DELTA_ATOMS: "F",
    NAME: "mechc",
  };
  const options = { cwd: path(), encoding: "utf8", maxBuffer: 1e9 } as const;
  const { stdout } = spawnSync(join(HOME, "CHEMMECH.exe"), { ...options, env });
  const functions = readFileSync(path("functions.F90"), "latin1");
  expect(functions, stdout.slice(-999)).toContain("END MODULE");
  // That function needs the rest of CMAQ.
  const mapping =
    /, MAP_CHEMISTRY_SPECIES|^ *FUNCTION MAP_CHEM[^]*END FUNCTION MAP_CHEMISTRY_SPECIES/gm;
  writeFileSync(path("functions.F90"), functions.replace(mapping, ""), "latin1");
  const sources = ["data.F90", "functions.F90", "host.f90"];
  execFileSync("gfortran", ["-ffree-line-length-none", ...sources, "-o", "host"], options);
  return execFileSync("./host", options).trim().split(/\s+/).map(Number);
}

/** Compares with the file as mechc reads it without its notes, which has the same reactions. */
async function expectSameRates(mechanism) {
  let warnings;
  const text = convert(mechanism, { to: "cmaq", onWarnings: (found) => (warnings = found) });
  expect(warnings).toEqual([]);
  const ir = await irOf(text.replace(/^!.*/gm, ""));
  const constants = new Set(ir.species.filter(({ constant }) => constant).map(({ name }) => name));
  const evaluate = evaluatorFor(ir, {
    temperature: TEMPERATURE,
    air: AIR,
    given: ({ kind, name }) => {
      if (kind !== "concentration") return kind === "photolysis" ? LIGHT : 0;
      if (name === "H2O") return WATER_PPM * 1e-6 * AIR;
      return constants.has(name) ? undefined : SPECIES_PPM * 1e-6 * AIR;
    },
  });
  const found = runChemmech(text);
  expect(found).toHaveLength(ir.reactions.length);
  ir.reactions.forEach(({ label, rate, reactants }, at) => {
    const factors = reactants.map((name) =>
      constants.has(name) ? evaluate({ kind: "concentration", name }) : 1e-6 * AIR,
    );
    const expected = factors.reduce(
      (k, factor) => k * factor,
      (60 * evaluate(rate)) / (1e-6 * AIR),
    );
    // CHEMMECH writes five digits of each number, which moves exp(−E/T) by up to 0.5 K / T.
    expectClose(found[at], expected, 2e-3, label);
  });
}

const WET = `.CON\nH2O 1e4\nO2 209500\n.LET\nRO2 = [A] + [B]\n.RXN
1) 2e-10*[H2O] ; A = B
2) 1e-13*(1 + 1e-18*[H2O] + 1e-36*[H2O]**2) ; A = B
3) 1e-50 ; A + B + H2O + O2 = C
4) 1e-13*RO2 ; A = C
5) 1e-30*O2*RO2 ; B = C
6) 1.5e-13*(1 + 0.6*PRESSURE/101325) ; A + B = C
8) 1e-3 + J(X) + 1e-13*[B] + 1e-20*[H2O] ; A = C
7) 1e5 ; #1 = C`;

it.runIf(HOME).each([WET, FIXTURES.rxn.text, FIXTURES.facsimile.text, FIXTURES.cmaq.text])(
  "CHEMMECH computes the rates of the fixture %#",
  async (source) => expectSameRates(await loadText(source)),
);

it.runIf(HOME).each(["cb4", "saprc90", "saprc99", "saprc07", "s99soa"])(
  "CHEMMECH computes the rates of %s",
  async (name) => expectSameRates(await load(name)),
);

describeShared("CHEMMECH computes the rates of", () => {
  it
    .runIf(HOME)
    .each([
      "facsimile/MCMv331_Methane.fac",
      "facsimile/atchem2-ethene/spec_model_1.fac",
      "cmaq/v5.5/cb6r5_ae7_aq/mech_cb6r5_ae7_aq.def",
      "cmaq/v5.5/cracmm2/mech_cracmm2.def",
      "kpp/stock/saprc99.def",
      "kpp/wrf-chem/racm/racm.kpp",
    ])("%s", async (file) => expectSameRates(await load(shared(`corpus/${file}`))));
});
