import fc from "fast-check";
import { File, ready } from "h5wasm";
import { expect, it, onTestFinished } from "vitest";
import { legalNames } from "../../drivers/results/netcdf/names.js";
import { toNetcdf } from "../../studies/index.js";
import { ODD, RESULT } from "../support/result.js";

async function reopen(changes = {}) {
  const bytes = await toNetcdf({ ...RESULT, ...changes });
  (await ready).FS.writeFile("/read.nc", bytes);
  const file = new File("/read.nc", "r");
  onTestFinished(() => void file.close());
  return file;
}
const attribute = (file, name, key) => file.get(name).attrs[key]?.value;
const columns = (...names) => new Map(names.map((name) => [name, RESULT.times]));

it("holds every series to the bit, on a time axis in UTC", async () => {
  const file = await reopen();
  expect(attribute(file, "time", "units")).toBe("seconds since 2000-08-25 11:00:00");
  for (const [name, values] of RESULT.species) {
    const key = file.keys().find((each) => attribute(file, each, "original_name") === name);
    expect([...file.get(key).value]).toEqual(values);
    expect(file.get(key).get_attached_scales(0)).toEqual(["/time"]);
  }
  expect(RESULT.species.get(ODD)[0]).toBe(1e-100);
  expect([...file.get("observed_O3_time").value]).toEqual([600, 5000]);
  expect(["j_NO2", "zenith", "air"].map((name) => attribute(file, name, "units"))).toEqual([
    "s-1",
    "degree",
    "cm-3",
  ]);
  expect(JSON.parse(file.attrs.provenance.value)).toMatchObject({
    scenario: RESULT.scenario,
    solver: RESULT.solver,
    notes: RESULT.notes,
  });
});

it("holds flows with their labels, which may repeat", async () => {
  const file = await reopen();
  expect(file.get("flow_label").value.slice(0, 3)).toEqual(["1", "2", "2"]);
  expect(file.get("flow_process").value.slice(2, 4)).toEqual(["reaction", "deposition"]);
  expect(file.get("flow_counter").to_array()).toEqual(RESULT.flows.map(({ counter }) => counter));
  expect(file.get("flow_rate").to_array()).toEqual(RESULT.flows.map(({ rate }) => rate));
});

it("needs neither a start nor flows, and lets no species take the name of the axis", async () => {
  const file = await reopen({ start: undefined, flows: undefined, species: columns("time") });
  expect([attribute(file, "time", "units"), file.get("flow")]).toEqual(["s", null]);
  expect(attribute(file, "time_2", "original_name")).toBe("time");
});

it.each([
  ["ppb", "HO.", "nmol mol-1", "mole_fraction_of_hydroxyl_radical_in_air"],
  ["ug/m3", "FORM", "ug m-3", "mass_concentration_of_formaldehyde_in_air"],
  ["molec/cm3", "O3", "cm-3", "number_concentration_of_ozone_molecules_in_air"],
  ["molec/cm3", "NO", "cm-3", undefined],
  ["ppbC", "HCHO", "nmol mol-1", undefined],
  ["ppb", "NO3-", "nmol mol-1", undefined],
  ["ppb", "particle:HNO3", "nmol mol-1", undefined],
])("describes %s of %s", async (unit, name, ...expected) => {
  const file = await reopen({ unit, species: columns(name) });
  const [key] = legalNames([name]);
  expect([attribute(file, key, "units"), attribute(file, key, "standard_name")]).toEqual(expected);
});

it("makes names legal and distinct, and changes a legal one only for another legal one", () => {
  expect(legalNames(["RO2-R", "RO2_R", "RO2_R_2", "1,3-B", "CO", "Co"])).toEqual([
    "RO2_R_3",
    "RO2_R",
    "RO2_R_2",
    "X1_3_B",
    "CO",
    "Co_2",
  ]);
  const name = fc.string({ unit: fc.constantFrom(..."aA2_.é/"), maxLength: 3 });
  fc.assert(
    fc.property(fc.array(name, { maxLength: 40 }), (names) => {
      const legal = legalNames(names);
      expect(new Set(legal.map((each) => each.toLowerCase())).size).toBe(names.length);
      for (const each of legal) expect(each).toMatch(/^[A-Za-z]\w*$/);
    }),
  );
});
