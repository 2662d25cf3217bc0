import fc from "fast-check";
import { expect, it } from "vitest";
import { parseUnit } from "../../io/units/parse.js";
import { findConverter } from "../../io/units/quantity.js";
import { expectClose } from "../support/numbers.js";
import * as quantities from "../../io/units/quantities.js";

it.each([
  ["moles/s", "mol s-1", 1],
  ["KG/KG", "g g-1", 1],
  ["g kg-1", "g g-1", 1e-3],
  ["molecules/cm^2/s", "m-2 mol s-1", 1e4 / 6.02214076e23],
  ["µg m⁻³", "g m-3", 1e-6],
  ["Mg/h", "g s-1", 1e6 / 3600],
  ["millibars", "Pa", 100],
  ["km/hr", "m s-1", 1 / 3.6],
  ["ppbV", "mol mol-1", 1e-9],
  ["1e-06", "mol mol-1", 1e-6],
  ["percent", "", 0.01],
  ["nmol mol-1", "mol mol-1", 1e-9],
])("reads the unit %s", (text, base, factor) => {
  expect(parseUnit(text).base).toBe(base);
  expectClose(parseUnit(text).factor, factor);
});

it("reads no unit that is ambiguous", () => {
  expect(["MG/S", "g/m2 s", "tons/hr", "kg C m-2 s-1"].map(parseUnit)).toEqual(
    Array(4).fill(undefined),
  );
});

it("gives Celsius its offset, and only on its own", () => {
  expect(parseUnit("degrees_Celsius")).toEqual({ base: "K", factor: 1, offset: 273.15 });
  expect(parseUnit("degC/km")).toBeUndefined();
});

const valueOf = (kind, unit) => findConverter(quantities[kind].kind, unit)?.(1);

it.each([
  ["concentration", "ug/m3", ["µg m⁻³", "ugm-3", "ug.m**-3", "ug / m^3"]],
  ["concentration", "molec/cm3", ["molecules cm-3", "moleculecm-3", "cm-3", "/cm3"]],
  ["emission", "kg/km2/d", ["kg km-2 day-1", "kgkm-2d-1", "kg/km2 d-1"]],
  ["emission", "mol/cm2/s", ["mole cm-2 s-1", "moles/cm2/sec", "molcm-2s-1"]],
  ["emission", "molec/m2/s", ["molec m-2 s-1", "molecm-2s-1"]],
  ["release", "Mg/h", ["t/hr", "tonnes h-1"]],
  ["frequency", "/min", ["1/min", "min-1", "minute^-1"]],
  ["loss", "m/s", ["ms-1", "metres/second"]],
  ["longitude", "W", ["° W", "degW"]],
])("reads the spellings of a scenario's %s in %s alike", (kind, unit, spellings) => {
  expect(valueOf(kind, unit)).toBeDefined();
  for (const spelling of spellings)
    expect(valueOf(kind, spelling), spelling).toEqual(valueOf(kind, unit));
});

it.each([
  ["height", "Mm"],
  ["height", "m1"],
  ["factor", "1"],
  ["emission", "kg/m2 s"],
  ["duration", "/s"],
])("takes no %s in %s", (kind, unit) => expect(valueOf(kind, unit)).toBeUndefined());

it("reads or refuses any text as a unit", () => {
  const text = fc.string({ unit: fc.constantFrom(..."mgsckh12-/ .*^µ°"), maxLength: 60 });
  fc.assert(
    fc.property(text, (unit) => {
      expect(parseUnit(unit)?.factor ?? 1).toBeGreaterThan(0);
      expect(valueOf("emission", unit)?.value ?? 1).toBeGreaterThan(0);
    }),
  );
});
