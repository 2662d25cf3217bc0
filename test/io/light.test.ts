import { expect, it } from "vitest";
import { Diagnostics } from "../../io/diagnostic.js";
import { readCrossSections } from "../../io/light/cross-sections.js";
import { readLamp } from "../../io/light/lamp.js";
import { readSunlight } from "../../io/light/sunlight.js";
import { readZenithTables } from "../../io/light/zenith-table.js";
import { overlap, tableUnder } from "../../physics/light/spectrum.js";
import { expectClose } from "../support/numbers.js";

const READERS = {
  phf: readCrossSections,
  xs: readCrossSections,
  jzs: readSunlight,
  sun: readSunlight,
  sdr: readLamp,
  lamp: readLamp,
  table: readZenithTables,
};

function read(kind, text) {
  const diagnostics = new Diagnostics();
  const content = READERS[kind]({ path: kind === "xs" ? "X" : `X.${kind}`, text }, diagnostics);
  return { content, found: diagnostics.sorted().map(({ line, code }) => `${line} ${code}`) };
}

const flat = (from, to) => ({ wavelengths: [from, to], values: [1, 1] });
const absorption = (kind, text) => read(kind, text).content.get("X");

it("integrates the product of two straight lines exactly", () => {
  // ∫ x (4 − x) dx from 1 to 3, with x = λ − 300
  const rising = { wavelengths: [300, 302.5, 303], values: [0, 2.5, 3] };
  expectClose(overlap(rising, { wavelengths: [301, 304], values: [3, 0] }), 22 / 3);
});

it.each([
  "title\n! note\nFAC=1e-20\n0.300 2 0.5\n0.310 4 0.5 ! peak\n0.320 0\n\n",
  "0.300,1e-20\n0.310,2D-20\n0.320,0\n",
  "title\n0,300;2,0e-20;0,5\n0,310;2e-20\n0,320;0\n",
])("reads a .PHF file, whose first value holds below it: %j", (text) => {
  expectClose(overlap(absorption("phf", text), flat(290, 400)), (10 + 15 + 10) * 1e-20);
  expect(read("phf", text).found).toEqual([]);
});

it.each([
  ["Points", 0.5 * 5 * (1 + 1.5)],
  ["Centered", 10 * 1],
  ["Beginning", 5 * 1],
  ["Ending", 10 * 1 + 5 * 2],
])("reads CMAQ's tables as %s", (kind, expected) => {
  const text = `name\n! note\n${kind}\nFAC=1.0E-20\n300 2 0.5\n310 4 0.5\n320 1 1\n`;
  expectClose(overlap(absorption("xs", text), flat(200, 305)), expected * 1e-20);
});

it.each([
  "300,2e-20,0.5\n310,4e-20,0.5\n",
  "nm;quantum yield;cross section\n310;50 %;4e-20\n300;50 %;2e-20\n",
  "wavelength (um),X,Y\n0.3,1e-20,0\n0.31,2e-20,0\n",
])("reads cross sections from CSV: %j", (text) => {
  expectClose(overlap(absorption("xs", text), flat(200, 400)), 15e-20);
});

it("takes a .JZS flux for the interval that ends at its wavelength, per minute", () => {
  const text = "text\nFAC=6e15\n.\n2 0 80\n300 1\n 0.5\n310 2 1\n330 4 2\n";
  const step = { wavelengths: [295, 320], values: [1e-20, 1e-20] };
  const { angles, rates } = tableUnder(read("jzs", text).content, step);
  expect(angles).toEqual([0, 80]);
  expectClose(rates[0], (0.5 * 1 + 2 + 0.5 * 4) * 1e-6);
  expectClose(rates[1], rates[0] / 2);
});

it("tells a lamp's photons from watts, and a flux from a shape", () => {
  const lamp = (heading) => read("lamp", `nm,${heading}\n300,2\n400,2\n`).content;
  expect(lamp("photons/cm2/s/nm")).toMatchObject({ values: [2, 2], isAbsolute: true });
  expect(lamp("flux (photons cm⁻² s⁻¹ nm⁻¹)").isAbsolute).toBe(true);
  expect(lamp("1e14 photons/cm2/s/nm").isAbsolute).toBe(false);
  expect(lamp("Water lamp")).toMatchObject({ values: [2, 2], isAbsolute: false });
  for (const unit of ["W/m2/nm", "E (µW cm-2 nm-1)", "mWm-2"])
    expect(lamp(unit)).toMatchObject({ values: [600, 800], isAbsolute: false });
  expect(read("sdr", "Blacklights\n0.300 0\n0.350 1.5\n").content).toEqual({
    wavelengths: [300, 350],
    values: [0, 1.5],
    isAbsolute: false,
  });
});

it.each([
  "zenith,NO2,O3\n0,0.01,0\n80,0.002,0\n",
  "NO2,O3,SZA\n0.01,0,0\n0.002,0,80\n",
  "zenith,0,80\nNO2,0.01,0.002\nO3,0,0\n",
  "sza;NO2 (/min);O3\n80;0,12;0\n0;0,6;0\n",
  "sza,NO2,O3\ndeg,min-1,s-1\n0,0.6,0\n80,0.12,0\n",
  "All rates in min⁻¹\nsza,NO2,O3\n0,0.6,0\n80,0.12,0\n",
])("reads a table by zenith angle: %j", (text) => {
  const { content } = read("table", text);
  expect([...content.keys()]).toEqual(["NO2", "O3"]);
  expect(content.get("NO2")).toEqual({
    angles: [0, 80],
    rates: [expect.closeTo(0.01, 15), expect.closeTo(0.002, 15)],
  });
});

it.each([
  ["phf", "t\n0.3 1e-20\n0.31 0\n\n0.32 0\n", "5 syntax"],
  ["phf", "t\n0.3 1e-20\n0.31 0\n\nFrom a book\n", "5 ignored-text"],
  ["phf", "t\n0.3 1e-20\n0.31 1e-20\n", "3 default-input"],
  ["phf", "t\n0.3 1e-20\n0.3 0\n", "3 invalid-value"],
  ["phf", "t\n0.3 1e-2O\n0.31 0\n", "2 syntax"],
  ["phf", "t\n0.3 -1e-20\n0.31 0\n", "2 invalid-value"],
  ["phf", "t\n0.3 5.7\n0.31 0\n", "2 invalid-value"],
  ["phf", "t\n0.3 1e-20 50\n0.31 0\n", "2 invalid-value"],
  ["phf", "t\n0.3 1e-20\n310 0\n", "3 invalid-value"],
  ["phf", "t\n3000 1e-20\n3100 0\n", "2 invalid-value"],
  ["phf", "", "1 syntax"],
  ["xs", "n\nP\nFAC=1\n300 0 1 7\n310 0 1 7\n", "4 ignored-text"],
  ["xs", "n\nP\nFAC=1\n300 0 1\n305 0\n310 0 1\n", "5 syntax"],
  ["xs", "nm,sigma 220 K,sigma 298 K\n300,0,0\n310,0,0\n", "1 ambiguous-column"],
  ["jzs", "FAC=1e16\n.\n2 0 80 89\n300 1 1 1\n310 1 1 1\n", "3 ignored-text"],
  ["jzs", "t\n.\n2 0 80\n300 1 1\n310 1 1\n320 1\n", "6 syntax"],
  ["jzs", "t\n.\n2 0 80\n300 1 1\n310 1 1\n", "1 invalid-value"],
  ["sun", "nm,0,high\n300,1e14,0\n310,1e14,0\n", "1 syntax"],
  ["jzs", "t\n2 0 80\n", "1 syntax"],
  ["sdr", "t\n0.3 1\n0.31\n0.32 1\n", "3 syntax"],
  ["lamp", "nm,a\n,1\n300,1\n310,1\n", "2 syntax"],
  ["lamp", "nm,a\n290\n300,1\n310,1\n", "2 syntax"],
  ["lamp", "nm,a,b\n300,1,1\n310,1,1\n", "1 ambiguous-column"],
  ["table", "z,A\n0,1\n80,\n", "3 syntax"],
  ["table", "z,A,A\n0,1,1\n80,0,0\n", "1 redeclared"],
  ["table", "0,1\n80,0\n", "1 syntax"],
  ["table", "z,A (1e-3 /s)\n0,1\n80,0\n", "1 syntax"],
  ["table", "cos z,A\n0,0\n1,1\n", "3 invalid-value"],
  ["table", "z,A\n0,1\n60,1\n", "3 default-input"],
  ["table", "z,A\n20,1\n80,1\n", "2 default-input"],
])("locates what is wrong in a %s file: %j", (kind, text, expected) => {
  expect(read(kind, text).found).toEqual([expected]);
});
