// KPP itself builds our KPP output, with its own Makefile and driver, and must get our answer.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { listHostValues } from "../../compiler/convert/survey.js";
import { convert, load } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { FIXTURES } from "../compiler/convert/fixtures.js";
import { folderWith, mechc } from "../support/cli.js";
import { columnsOf } from "../support/numbers.js";
import { describeShared, shared } from "../support/shared.js";
import { loadText } from "../support/sources.js";

const HOME = process.env.KPP_HOME;
if (!HOME) console.warn('Skipping "KPP runs our output": KPP_HOME is not set');

/** Concentrations by the names of the converted file, at each output time, in units of CFACTOR. */
function runWithKpp(text: string, init: string[]) {
  const settings = ["RTOL(:) = 1.0d-8", "ATOL(:) = 1.0d-3", ...init].join("\n");
  const path = folderWith({ "model.kpp": `${text}#INLINE F90_INIT\n${settings}\n#ENDINLINE\n` });
  const options = { cwd: path(), encoding: "utf8", stdio: "pipe" } as const;
  // KPP's exit status is not 0 after a mere warning, such as of a duplicate reaction.
  const kpp = spawnSync(join(HOME, "bin/kpp"), ["model.kpp"], options);
  expect(kpp.stdout, kpp.stderr).toContain("successfully created");
  execFileSync("make", ["-f", "Makefile_model"], options);
  execFileSync(path("model.exe"), { ...options, stdio: "ignore" });
  const indices = [
    ...readFileSync(path("model_Parameters.f90"), "utf8").matchAll(/ ind_(\w+) = (\d+)/g),
  ];
  const values = readFileSync(path("model.dat"), "utf8").trim().split(/\s+/);
  // Fortran drops the E from an exponent of three digits.
  const numbers = values.map((value) => Number(value.replace(/(?<=\d)(?=[+-])/, "E")));
  return new Map(
    indices.map(([, name, at]) => [
      name,
      numbers.filter((_, k) => k % (indices.length + 1) === Number(at)),
    ]),
  );
}

/** `ppb` start a run of 6 h in steady light. Without them, the model has its own. */
async function worstError(file: string, ppb?: Record<string, number>) {
  const mechanism = await load(file);
  const text = convert(mechanism, { to: "kpp" });
  const plain = await loadText(text.replace(/^\/\/.*/gm, ""));
  const restored = await loadText(text);
  const legal = new Map(restored.species.map((name, at) => [name, plain.species[at]]));
  const path = folderWith();
  let init = [];
  let target = file;
  let units = [];
  if (ppb) {
    const light = [...listHostValues(programOf(mechanism).mechanism).photolysis.keys()];
    const rateOf = (name) => (/^(J_?)?(NO2|4)([_-]|$)/.test(name) ? 8e-3 : 2e-5);
    const variables = [...listHostValues(programOf(plain).mechanism).input.keys()];
    init = [
      "TEND = 21600.0d0",
      "DT = 3600.0d0",
      ...variables.map((name) => `${name} = ${rateOf(name).toExponential().replace("e", "d")}`),
      ...Object.entries(ppb).map(
        ([name, value]) => `C(ind_${legal.get(name)}) = ${value}d-3*CFACTOR`,
      ),
    ];
    const scenario = {
      mechanism: file,
      time: { duration: "6 h", output: "1 h" },
      photolysis: { rates: Object.fromEntries(light.map((name) => [name, `${rateOf(name)} /s`])) },
      initial: Object.fromEntries(
        Object.entries(ppb).map(([name, value]) => [name, `${value} ppb`]),
      ),
    };
    writeFileSync((target = path("run.yaml")), JSON.stringify(scenario));
    units = ["--units", "ppm"];
  }
  const ours = await mechc("run", target, "--rtol", "1e-9", ...units);
  expect(ours.status, ours.stderr).toBe(0);
  const theirs = runWithKpp(text, init);
  const floor = 1e3 / (programOf(plain).mechanism.storedRun.unitSize ?? 1);
  const errors = [...columnsOf(ours.stdout)].flatMap(([name, values]) =>
    legal.has(name)
      ? values.flatMap((value, row) =>
          Math.abs(value) > floor ? Math.abs(theirs.get(legal.get(name))[row] / value - 1) : [],
        )
      : [],
  );
  expect(errors.length).toBeGreaterThan(10);
  console.info(
    `${mechanism.name}: ${errors.length} values, worst ${Math.max(...errors).toExponential(1)}`,
  );
  return Math.max(...errors);
}

const AIR = { NO: 10, NO2: 20, O3: 30, CO: 200, H2O: 1.5e7 };

describeShared("KPP runs our output", () => {
  // KPP's yields have six digits, so each may be off by 5e-6.
  it.runIf(HOME).each([
    ["s99soa", { ...AIR, "A-PINENE": 5, AR1H: 10, ALK4: 20, ISOPRENE: 3 }],
    ["cmaq/v5.5/cb6r5_ae7_aq/mech_cb6r5_ae7_aq.def", { ...AIR, PAR: 100, TOL: 10, ISOP: 3 }],
    ["kpp/stock/saprc99.def", undefined],
    ["kpp/stock/small_strato.def", undefined],
  ])("%s", async (file, ppb) => {
    const path = file.includes("/") ? shared(`corpus/${file}`) : file;
    expect(await worstError(path, ppb)).toBeLessThan(1e-5);
  });

  // KPP leaves the concentrations in a rate out of its Jacobian, which makes its steps first order.
  it.runIf(HOME).each([
    ["facsimile/atchem2-ethene/spec_model_1.fac", { ...AIR, C2H4: 50 }],
    ["cmaq/SAPRC07B.MEC", { ...AIR, ALK4: 20, ISOP: 3 }],
  ])("%s", async (file, ppb) => {
    expect(await worstError(shared(`corpus/${file}`), ppb)).toBeLessThan(1e-3);
  });

  it.runIf(HOME)("a model with awkward names and numbers", async () => {
    expect(await worstError(folderWith({ own: FIXTURES.kpp.text })("own"))).toBeLessThan(1e-5);
  });
});
