import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { openNetcdf } from "../../io/netcdf/read.js";
import { layOutClassic } from "../../io/netcdf/write-classic.js";
import { encodeNetcdf4 } from "../../io/netcdf/write-hdf5.js";
import { folderWith } from "../support/cli.js";
import { describeWithNetcdf } from "../support/grid.js";

const STRUCTURE = {
  dimensions: { site: 2, x: 3 },
  attributes: { title: "µ", spacing: 0.1, absent: undefined },
  variables: [
    { name: "x", type: "int", dimensions: ["x"], attributes: {}, values: [-1, 0, 1] },
    { name: "label", type: "string", dimensions: ["site"], attributes: {}, values: ["a", "Köln"] },
    {
      name: "O3",
      type: "double",
      dimensions: ["site", "x"],
      attributes: { units: "1" },
      values: [1e-100, 2, 3, 4, 5, 0.1],
    },
  ],
};

describeWithNetcdf("one structure", () => {
  it.each([
    ["64-bit offset", (structure) => layOutClassic(structure).head],
    ["netCDF-4", encodeNetcdf4],
  ])("is written as %s, for ncdump and for our reader", async (kind, encode) => {
    const path = folderWith({})("made.nc");
    writeFileSync(path, await encode(STRUCTURE));
    const ncdump = (...flags) => execFileSync("ncdump", [...flags, path], { encoding: "utf8" });
    expect(ncdump("-k").trim()).toBe(kind);
    expect(ncdump()).toMatch(/double O3\(site, x\)[^]*:spacing = 0.1 ;[^]*"a",\s+"K.+ln"/);
    const { variables, attributes } = await openNetcdf(path);
    expect([...variables.keys()]).toEqual(["x", "O3"]);
    expect([...variables.get("O3").read()]).toEqual(STRUCTURE.variables[2].values);
    expect([attributes.get("title"), attributes.has("absent")]).toEqual(["µ", false]);
  });
});
