// The mechanisms of the cell benchmark. Each is a KPP model that needs only TEMP and SUN, so that
// both sides read the same file.
import { copyFileSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { convert, load } from "mechc";

const corpus = (path) =>
  fileURLToPath(new URL(`../../../shared/corpus/kpp/${path}`, import.meta.url));

/** In s⁻¹ under a full sun, by reactant. The rest get 1e-5. */
const PHOTOLYSIS = {
  NO2: 8e-3,
  NO3: 0.1,
  O3: 3e-5,
  HONO: 1.5e-3,
  HNO2: 1.5e-3,
  HNO3: 5e-7,
  O2: 1e-20,
  NO: 1e-20,
  N2O: 1e-20,
};

/** In ppm, for whichever of these a mechanism has. */
const AIR = {
  O3: 0.04,
  NO: 0.005,
  NO2: 0.01,
  CO: 0.15,
  CH4: 1.8,
  H2O: 1.5e4,
  H2: 0.5,
  N2: 780900,
  O2: 209500,
  C5H8: 0.003,
  ISOP: 0.003,
  HCHO: 0.002,
  CH2O: 0.002,
  SO2: 0.001,
  ALK4: 0.005,
  PRPE: 0.001,
  C2H6: 0.002,
  TOLU: 0.001,
  XYLE: 0.001,
  MTPA: 5e-4,
  ACET: 0.001,
  HCl: 1e-4,
  HBr: 1e-6,
};

function stock(folder) {
  const source = [corpus("stock"), join(process.env.KPP_HOME ?? "", "models")].find((each) =>
    existsSync(join(each, "saprc99.def")),
  );
  if (!source)
    throw new Error("KPP's saprc99.def was not found. Set KPP_HOME to a build of KPP 3.5.");
  for (const name of ["saprc99.def", "saprc99.spc", "saprc99.eqn"])
    copyFileSync(join(source, name), join(folder, name));
  return { file: "saprc99.def" };
}

/** Light follows SUN, a host's inputs are negligible, and RO2 is constant, as KPP has it within a call. */
async function standAlone(path, folder) {
  const mechanism = await load(corpus(path));
  const amounts = Object.entries(AIR).filter(([name]) => mechanism.species.includes(name));
  const fortran = (value) => value.toExponential().replace("e", "d");
  const text = convert(mechanism, { to: "kpp" })
    .replace(/ *\/\/.*|^#(LANGUAGE|INTEGRATOR|DRIVER) .*|^ *REAL.* :: (J|IN)_.*/gm, "")
    .replace(/^ *RO2 = (.*&\n)*.*/m, "  RO2 = 5.0d8")
    .replace(/^<[^>]*> (\S+)[^;]*;/gm, (equation, reactant) =>
      equation.replace(/\bJ_\w+/g, `(${fortran(PHOTOLYSIS[reactant] ?? 1e-5)}*SUN)`),
    )
    .replace(/\bJ_\w+/g, "(1.0d-5*SUN)")
    .replace(/\bIN_\w+/g, "1.0d-25")
    .replace(/^ *CFACTOR = .*/m, (line) =>
      [line, ...amounts.map(([name, ppm]) => `  C(ind_${name}) = ${fortran(ppm)}*CFACTOR`)].join(
        "\n",
      ),
    );
  writeFileSync(join(folder, "stand-alone.def"), text);
  return { file: "stand-alone.def", spinUp: 7200 };
}

/** `write` puts the model in a folder. With `spinUp`, cells first run that many seconds, to have products. */
export const MECHANISMS = {
  saprc99: { title: "SAPRC-99", cells: 4096, write: stock },
  "geos-chem": {
    title: "GEOS-Chem",
    cells: 512,
    write: (folder) => standAlone("geos-chem/fullchem.kpp", folder),
  },
  isoprene: {
    title: "MCM isoprene",
    cells: 512,
    write: (folder) => standAlone("mcm/mcm_isoprene.eqn", folder),
  },
};
