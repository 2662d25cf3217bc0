import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { variablesOf } from "../../compiler/kernel/variables.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { diskHost, readSource } from "../../io/files.js";
import { readCrossSections } from "../../io/light/cross-sections.js";
import { entryFor, shippedLight, shippedSunlight } from "../../io/light/library.js";
import { readSunlight } from "../../io/light/sunlight.js";
import { tableUnder } from "../../physics/light/spectrum.js";
import { folderWith, mechc } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { describeShared, ROOT, shared } from "../support/shared.js";
import { errorsOf, irOf } from "../support/sources.js";
import { mechanismOf, sharedText } from "./compare.js";

const read = (reader, path) => reader(readSource(diskHost, path), new Diagnostics());
const lightOf = (mechanism) =>
  new Map(variablesOf(mechanism).photolysis.map(({ name, ...data }) => [name, data]));

it.each(["cb4", "saprc90", "saprc99", "saprc07", "s99soa", "s99soa2"])(
  "gives every photolysis rate of %s a table that falls as the sun sinks",
  async (name) => {
    const light = lightOf(await mechanismOf(name));
    expect(light.size).toBeGreaterThan(5);
    for (const [rate, { table }] of light) {
      expect(table.angles, rate).toEqual([0, 10, 20, 30, 40, 50, 60, 70, 78, 86]);
      expect(table.rates.slice(1), rate).toEqual(table.rates.slice(1).sort((a, b) => b - a));
    }
  },
);

it("gives SAPRC-99 the ratios overhead that Russell's listing has", async () => {
  const light = lightOf(await mechanismOf("saprc99"));
  const overhead = (name) => light.get(`${name}_SAPRC99`).table.rates[0];
  for (const [name, ratio] of Object.entries({ NO3NO: 2.379, NO3NO2: 21.99, HONO_NO: 0.1923 }))
    expectClose(overhead(name) / overhead("NO2"), ratio, 0.02, name);
});

it("lets the last of several tables and fits hold, also for an included CMAQ file", async () => {
  const light = lightOf(
    await irOf({
      m: `.PHOTOLYSIS TABLE=saprc07\n.PHOTOLYSIS TABLE=own.csv\nHNO3 L=1 M=0 N=0\n@mech.def
.RXN\n1) PF=PAN ;A + HV = B\n2) PF=HNO3 ;B + HV = A\n3) PF=OTHER ;A + HV =`,
      "own.csv": "zenith,PAN,HNO3\n0,2,2\n80,1,1\n",
      "mech.def": "REACTIONS[CM] =\n<R> A = B # 1.0/<NO2_06>;\nEND MECH\n",
    }),
  );
  expectClose(light.get("NO2_06").table.rates[0], 0.7226 / 60, 1e-3);
  expect([light.get("PAN"), light.get("HNO3"), light.get("OTHER")]).toEqual([
    { table: { angles: [0, 80], rates: [2, 1] } },
    { fit: { l: 1, m: 0, n: 0 } },
    {},
  ]);
  expect(errorsOf(".PHOTOLYSIS TABLE=none.csv\n.RXN\n1) PF=X ;A + HV =")).toEqual([
    "1:19 file-not-found",
  ]);
});

it.each(["rxn", "kpp", "cmaq", "facsimile"])(
  "keeps the tables in a conversion to %s",
  async (to) => {
    const path = folderWith({
      m: ".PHOTOLYSIS TABLE=saprc07\n.RXN\n1) PF=NO2-06 QY=0.5 ;A + HV = B",
    });
    expect((await mechc("convert", path("m"), "--to", to, "-o", path("out"))).status).toBe(0);
    const original = lightOf(await mechanismOf(path("m")));
    expect(original.get("NO2-06").table).toBeDefined();
    expect(lightOf(await mechanismOf(path("out")))).toEqual(original);
  },
);

describeShared("the published photolysis data", () => {
  const path = (file) => shared(`corpus/photolysis/${file}`);
  const spectraIn = (folder) =>
    readdirSync(path(folder))
      .filter((file) => !file.endsWith(".dat"))
      .map((file) => [file, read(readCrossSections, path(`${folder}/${file}`))]);

  it("give Carter's SAPRC-07 rates at all ten angles, and so does the shipped table", async () => {
    const sunlight = read(readSunlight, path("STDZA640.JZS"));
    const spectra = new Map(spectraIn("phf").flatMap(([, each]) => [...each]));
    const light = lightOf(await mechanismOf("saprc07"));
    const rows = parse(sharedText("corpus/photolysis/saprc07_photolysis_by_zenith.csv"))
      .slice(4, 52)
      .filter(([name]) => entryFor(spectra, name));
    expect(rows).toHaveLength(47);
    expect(rows.filter(([name]) => light.has(name))).toHaveLength(light.size);
    for (const [name, ...cells] of rows) {
      const computed = tableUnder(sunlight, entryFor(spectra, name));
      for (const { rates } of [computed, light.get(name)?.table ?? computed])
        rates.forEach((rate, at) => expectClose(60 * rate, +cells[4 + at], 0.01, `${name} ${at}`));
    }
  });

  it("are all read, but for two CMAQ tables whose wavelengths are out of order", () => {
    const all = spectraIn("csqy");
    expect(all.length).toBeGreaterThan(250);
    expect(all.filter(([, each]) => !each).map(([file]) => file)).toEqual([
      "HOBR",
      "HOBR_IUPAC2014",
    ]);
    for (const file of ["PETERSON.JZS", "STDZA000.JZS"])
      expect(read(readSunlight, path(file)).angles).toHaveLength(10);
  });

  it("give the shipped files again", () => {
    const folder = folderWith({});
    execFileSync(process.execPath, ["scripts/light/tables.js", folder()], { cwd: ROOT });
    const files = [
      ...shippedLight("table").values(),
      ...shippedLight("crossSections").values(),
      shippedSunlight(),
    ];
    expect(files).toHaveLength(13);
    for (const file of files) {
      const computed = file.replace(join(ROOT, "mechanisms"), folder());
      expect(readFileSync(computed, "utf8"), file).toBe(readFileSync(file, "utf8"));
    }
  });

  it("give the same rates as the shipped cross sections", async () => {
    const sunlight = read(readSunlight, shippedSunlight());
    for (const [name, file] of shippedLight("crossSections")) {
      const spectra = read(readCrossSections, file);
      for (const [rate, { table }] of lightOf(await mechanismOf(name))) {
        const { rates } = tableUnder(sunlight, spectra.get(rate));
        for (const at of [0, 6]) expectClose(rates[at], table.rates[at], 0.01, `${name} ${rate}`);
      }
    }
  });

  it("let diff compare files that have only the names of their rates", async () => {
    const files = ["v5.0.2/saprc99_ae6_aq/mech.def", "SAPRC07B.MEC"];
    const { stdout } = await mechc("diff", ...files.map((file) => shared(`corpus/cmaq/${file}`)));
    expect(stdout).toMatch(/table of saprc99 for A,\sand\sof\ssaprc07 for B[^]*HCHO \+ hv +1\.08/);
  });
});
