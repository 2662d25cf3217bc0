// The size of every unit, from its definition.
import { describe, expect, it } from "vitest";
import { parseUnit } from "../../io/units/parse.js";
import { findConverter } from "../../io/units/quantity.js";
import { unitSize } from "../../runtime/units.js";
import { expectClose } from "../support/numbers.js";
import * as quantities from "../../io/units/quantities.js";

const AVOGADRO = 6.02214076e23;
const convert = (kind, unit) => findConverter(quantities[kind].kind, unit)(2);

it.each(
  Object.entries({
    duration: { s: 2, min: 120, h: 7200, d: 172800 },
    temperature: { K: 2, degC: 275.15 },
    pressure: { Pa: 2, hPa: 200, kPa: 2000, bar: 2e5, atm: 202650, Torr: 266.644736842105 },
    frequency: { "/s": 2, "/min": 1 / 30, "/h": 1 / 1800, "/d": 1 / 43200 },
    height: { m: 2, km: 2000, cm: 0.02 },
    factor: { "": 2, "%": 0.02 },
    humidity: { "%": 0.02 },
    zenith: { deg: 2, rad: 114.591559026165 },
    latitude: { N: 2, S: -2 },
    longitude: { E: 2, W: -2 },
    molarMass: { "g/mol": 2 },
    massConcentration: { "ug/m3": 2, "ng/m3": 2e-3, "mg/m3": 2000 },
    loss: { "m/s": 2, "cm/s": 0.02, "mm/s": 2e-3, "m/h": 1 / 1800, "/h": 1 / 1800 },
    inputValue: { "cm2/cm3": 2, "m2/m3": 0.02, "um2/cm3": 2e-8, "/min": 1 / 30, "%": 2 },
  }),
)("two of each unit of %s", (kind, sizes) => {
  for (const [unit, expected] of Object.entries(sizes)) {
    const value = convert(kind, unit);
    expectClose(value.value ?? value, expected, 1e-13, unit);
  }
});

describe("amounts of a gas with 5 carbon atoms and 80 g/mol, in 2e19 molecules/cm³ of air", () => {
  const GRAM = AVOGADRO / 80;
  /** In molecules cm⁻³, and each second. A flux is for a layer of 1 m, and a source for 1 m³. */
  const SIZES = {
    concentration: {
      ppm: 2e13,
      ppb: 2e10,
      ppt: 2e7,
      "umol/mol": 2e13,
      "nmol/mol": 2e10,
      "pmol/mol": 2e7,
      ppbC: 4e9,
      ppmC: 4e12,
      "molec/cm3": 1,
      "cm-3": 1,
      "mol/m3": AVOGADRO / 1e6,
      "ug/m3": GRAM / 1e12,
      "mg/m3": GRAM / 1e9,
    },
    emission: {
      "ppb/s": 2e10,
      "ppb/min": 2e10 / 60,
      "ppb/h": 2e10 / 3600,
      "ppb/d": 2e10 / 86400,
      "molec/cm2/s": 0.01,
      "mmol/m2/h": AVOGADRO / 1e9 / 3600,
      "umol/m2/s": AVOGADRO / 1e12,
      "nmol/m2/s": AVOGADRO / 1e15,
      "molC/km2/s": AVOGADRO / 1e12 / 5,
      "kg/km2/d": GRAM / 1e9 / 86400,
    },
    release: { "mol/s": AVOGADRO / 1e6, "g/s": GRAM / 1e6, "t/h": GRAM / 3600, t: GRAM },
  };

  it.each(Object.entries(SIZES))("as a %s", (kind, sizes) => {
    for (const [spelling, expected] of Object.entries(sizes)) {
      const { value, unit, ofCarbon } = convert(kind, spelling);
      const size = unitSize(unit, { name: "X", carbon: 5, molarMass: 80 }, 2e19);
      expectClose((value * size) / (ofCarbon ? 5 : 1), 2 * expected, 1e-13, spelling);
    }
  });
});

it("gives each unit of a data file its size", () => {
  const sizes = {
    ppm: 1e-6,
    ppb: 1e-9,
    ppt: 1e-12,
    ug: 1e-6,
    ng: 1e-9,
    pg: 1e-12,
    mg: 1e-3,
    kmol: 1e3,
    deg: 1,
  };
  for (const [unit, size] of Object.entries(sizes))
    expectClose(parseUnit(unit).factor, size, 1e-15, unit);
  expect(parseUnit("K")).toEqual({ base: "K", factor: 1, offset: 0 });
});
