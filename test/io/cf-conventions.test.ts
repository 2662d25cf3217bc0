import fc from "fast-check";
import { expect, it } from "vitest";
import { readCmaqProfile } from "../../io/cmaq-profile.js";
import { CF_ATTRIBUTES, checkAttributes } from "../../io/netcdf/conventions.js";
import { openNetcdf } from "../../io/netcdf/read.js";
import { readTimes } from "../../io/netcdf/times.js";
import { DataError, readValues } from "../../io/netcdf/types.js";
import { parseUnit } from "../../io/units/parse.js";
import { describeWithNetcdf, expectAll, gridFolder } from "../support/grid.js";
import { expectClose } from "../support/numbers.js";

/** Table A.1 of the conventions. */
const APPENDIX_A =
  `actual_range add_offset aggregated_data aggregated_dimensions ancillary_variables axis
bounds calendar cell_measures cell_methods cf_role climatology comment compress computed_standard_name
Conventions coordinate_interpolation coordinates dimensions external_variables _FillValue featureType
flag_masks flag_meanings flag_values formula_terms geometry geometry_type grid_mapping history
instance_dimension institution interior_ring leap_month leap_year location location_index_set long_name
mesh missing_value month_lengths node_coordinates node_count nodes part_node_count positive references
sample_dimension scale_factor source standard_error_multiplier standard_name title units units_metadata
valid_max valid_min valid_range`.split(/\s+/);

/** Checks a variable A with one coordinate, time. */
function check(own, ofTime = {}, global = {}) {
  const variable = (name, attributes) => ({
    name,
    dimensions: ["time"],
    shape: [1],
    attributes: new Map(Object.entries(attributes)),
  });
  const variables = new Map([["time", variable("time", ofTime)]]);
  const file = { path: "f.nc", attributes: new Map(Object.entries(global)), variables };
  return () => checkAttributes(file, variable("A", own));
}

it.each(APPENDIX_A)("has a treatment for the attribute %s", (name) => {
  const treatment = CF_ATTRIBUTES[name];
  expect(treatment).toBeDefined();
  if (treatment === "descriptive") expect(check({ [name]: "x" })).not.toThrow();
  if (typeof treatment !== "object") return;
  expect(check({ [name]: "x" })).toThrow(`A in f.nc has the attribute ${name}`);
  expect(check({}, { [name]: "x" })).toThrow(`time in f.nc has the attribute ${name}`);
});

it.each([
  ["cell_methods", "time: maximum"],
  ["cell_methods", "area: mean time: sum"],
  ["cell_methods", "area: mean where land"],
  ["cell_methods", "time: mean within days time: mean over days"],
  ["standard_name", "mole_fraction_of_ozone_in_air standard_error"],
  ["units_metadata", "temperature: difference"],
  ["units_metadata", "leap_seconds: utc"],
])("refuses %s = %s", (name, value) => expect(check({ [name]: value })).toThrow(name));

it("takes means, masks and plain grids, but no stations", () => {
  const own = { cell_methods: "lat: lon: sum time: mean (interval: 1 hr)", flag_values: [0, 1] };
  expect(check(own, {}, { featureType: "GRID" })).not.toThrow();
  expect(check({}, {}, { featureType: "timeSeries" })).toThrow("featureType");
});

it.each([
  ["Mmol h-1", "mol s-1", 1e6 / 3600],
  ["mols/s", "mol s-1", 1],
  ["Tg/yr", "g s-1", 1e12 / (365.242198781 * 86400)],
  ["Pg", "g", 1e15],
  ["kg kg**-1", "g g-1", 1],
  ["mol mol-1 dry", "mol mol-1", 1],
  ["1e-3 kg m-2 s-1", "g m-2 s-1", 1],
  ["10^-9", "", 1e-9],
  ["mol km^-2 hr^-1", "m-2 mol s-1", 1e-6 / 3600],
  ["micrograms/m**3", "g m-3", 1e-6],
])("reads the unit %s of a file", (text, base, factor) => {
  expect(parseUnit(text).base).toBe(base);
  expectClose(parseUnit(text).factor, factor, 1e-9);
});

it("does not guess between mega and milli", () =>
  expect(["MMOL/S", "Mm", "PG"].map(parseUnit)).toEqual([undefined, undefined, undefined]));

async function open(body, kind?) {
  const { ncgen, path } = gridFolder();
  ncgen("f.nc", `netcdf f { ${body} }`, kind);
  return openNetcdf(path("f.nc"));
}

describeWithNetcdf("values", () => {
  const CASES = [
    ["float", "missing_value = 1.e20", "1, 2, 1e20", [1, 2, NaN]],
    ["float", "missing_value = -1.f, -2.f", "1, -2, -1", [1, NaN, NaN]],
    ["float", 'missing_value = "-999"', "1, 2, -999", [1, 2, NaN]],
    ["float", "_FillValue = -5.f", "1, 2, _", [1, 2, NaN]],
    ["float", "valid_min = 0.f", "0, 2, -9999", [0, 2, NaN]],
    ["float", "valid_max = 0.1", "0, 0.1, 1", [0, Math.fround(0.1), NaN]],
    ["short", "scale_factor = 0.5 ; add_offset = 40.", "0, 2, _", [40, 41, NaN]],
    ["short", "scale_factor = 1. ; add_offset = 32767.", "0, 2, -32767", [32767, 32769, 0]],
    ["short", "scale_factor = 2. ; valid_range = 1s, 5s", "0, 5, 6", [NaN, 10, NaN]],
    [
      "short",
      "scale_factor = 2. ; add_offset = 200. ; valid_range = 150.f, 400.f",
      "0, 5, 200",
      [200, 210, NaN],
    ],
    ["int", "comment = 1", "0, 5, _", [0, 5, NaN]],
    ["byte", '_Unsigned = "true" ; _FillValue = -1b', "1, -2, -1", [1, 254, NaN]],
  ];

  it.each(["classic", "netCDF-4"])("are unpacked, or missing, in a %s file", async (kind) => {
    const variables = CASES.map(
      ([type, notes], at) => `${type} v${at}(n) ; v${at}:${notes.replaceAll("; ", `; v${at}:`)} ;`,
    );
    const data = CASES.map(([, , values], at) => `v${at} = ${values} ;`);
    const file = await open(
      `dimensions: n = 3 ; variables: ${variables.join(" ")} data: ${data.join(" ")}`,
      kind,
    );
    CASES.forEach(([, notes, , expected], at) =>
      expect([...readValues(file.variables.get(`v${at}`))], notes).toEqual(expected),
    );
  });

  it("run east, north and up, however they are stored", async () => {
    const file = await open(`dimensions: k = 2 ; lat = 3 ; lon = 2 ;
      variables: float k(k) ; k:positive = "down" ; float lat(lat) ; float lon(lon) ; lon:units = "degrees_east" ; int A(k, lat, lon) ;
      data: k = 1, 2 ; lat = 2, 1, 0 ; lon = 179.5, -179.5 ; A = 10, 11, 8, 9, 6, 7, 4, 5, 2, 3, 0, 1 ;`);
    expect([...file.variables.get("A").read()]).toEqual([...Array(12).keys()]);
    expect([...file.variables.get("A").read(1)]).toEqual([6, 7, 8, 9, 10, 11]);
  });

  it.each([
    // NCEP's reanalysis counts so, and begins at 17067072 hours.
    ["hours since 1-1-1 00:00:0.0", "standard", 17067072, "1948-01-01T00"],
    ["days since 2000-01-01", "noleap", 20 * 365 + 59.25, "2020-03-01T06"],
    ["days since 1750-03-01 00:00 -6:00", "365_day", 270 * 365, "2020-03-01T06"],
  ])("have dates in %s, %s", async (units, calendar, value, date) => {
    const file = await open(`dimensions: n = 1 ;
      variables: double time ; time:units = "${units}" ; time:calendar = "${calendar}" ; float A(n) ; A:coordinates = "time" ;
      data: time = ${value} ;`);
    expect(readTimes(file, file.variables.get("A")).values).toEqual([
      Date.parse(`${date}:00Z`) / 1000,
    ]);
  });
});

const SIGMA_PROFILE = `A title
  6  1  1.00 0.98 0.93 0.84 0.60 0.30 0.00
2011-08-10
"O3   " 1 2 3 4 5 6.0E-02
`;

it("puts a profile's sigma levels at the heights that CMAQ gives them", () => {
  const { variables } = readCmaqProfile({ path: "p", text: SIGMA_PROFILE });
  // ZH of legacy_PM_toxics_profile.csv in CMAQ 5.3.
  expectAll(variables.get("z").read(), [76, 348, 916.5, 2444.5, 5610.5, 11845], 0.015);
  expect([...variables.get("O3").read()]).toEqual([1, 2, 3, 4, 5, 0.06]);
  expect(() => readCmaqProfile({ path: "p", text: SIGMA_PROFILE.replace(" 5 ", " ") })).toThrow(
    "line 4 of p: expected 6 numbers for O3",
  );
});

it("reads or refuses a profile, whatever is put into it", () => {
  const piece = fc.string({ unit: fc.constantFrom(...'019. ,"\nEx'), maxLength: 4 });
  fc.assert(
    fc.property(fc.nat(SIGMA_PROFILE.length), piece, (at, inserted) => {
      const text = SIGMA_PROFILE.slice(0, at) + inserted + SIGMA_PROFILE.slice(at + 1);
      try {
        for (const { read } of readCmaqProfile({ path: "p", text })?.variables.values() ?? [])
          expect(read().every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(DataError);
      }
    }),
    { seed: 1 },
  );
});
