// Grid runs in a folder that lasts for the test, and NetCDF files for them.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect } from "vitest";
import { load } from "../../compiler/index.js";
import { runGrid } from "../../drivers/grid/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { openNetcdf } from "../../io/netcdf/read.js";
import { folderWith } from "./cli.js";
import { expectClose } from "./numbers.js";
import { REQUIRE_ALL } from "./shared.js";

const hasTools = ["ncgen", "ncdump"].every((tool) => !spawnSync(tool).error);
if (!hasTools && !REQUIRE_ALL)
  console.warn("Skipping the tests of NetCDF files: there is no ncgen or ncdump on the PATH");

export const HAS_NETCDF = hasTools || REQUIRE_ALL;
export const describeWithNetcdf = describe.runIf(HAS_NETCDF);

/** A and B are inert, as nothing makes Z. */
export const TRACERS = `.SPECIES
A MW=30
B MW=60
.RXN
1) 1e-30 ;A + Z = B
`;

/** In mol/m³, at 300 K and 1000 hPa. */
export const MOLAR_AIR = 1e5 / (8.31446261815324 * 300);
export const PLAIN_AIR = "temperature: 300 K\npressure: 1000 hPa\n";

/** `run` takes a scenario's lines after its mechanism and driver. */
export function gridFolder(mechanism = TRACERS, files = {}) {
  const isText = mechanism.includes("\n");
  const path = folderWith({ ...(isText && { "m.rxn": mechanism }), ...files });
  const write = (lines: string, name = "s.yaml") => {
    writeFileSync(path(name), `mechanism: ${isText ? "m.rxn" : mechanism}\ndriver: grid\n${lines}`);
    return path(name);
  };
  const run = async (lines: string, options = {}) => {
    const scenario = await readScenario(write(lines));
    const settings = { threads: 1, backend: "ts", output: path("out.nc"), ...options };
    const result = await runGrid(await load(scenario.mechanism), scenario, settings);
    const file = settings.output && (await openNetcdf(settings.output));
    /** A variable of the output, by default at its last time. */
    const read = (name: string, record = result.times.length - 1) => [
      ...file.variables.get(name).read(record),
    ];
    return { ...result, file, read };
  };
  /** The messages and hints of a run that is refused, without the folder. */
  const refusal = (lines: string, options = {}) =>
    run(lines, options).then(
      () => "it ran",
      (error) =>
        (error.diagnostics ?? [{ severity: "error", message: error.message }])
          .filter(({ severity }) => severity === "error")
          .map(({ line, message, hint }) => `${line ?? ""}: ${message}${hint ? ` (${hint})` : ""}`)
          .join("\n")
          .replaceAll(`${path()}/`, ""),
    );
  const ncgen = (name: string, cdl: string, kind = "64-bit offset") =>
    execFileSync("ncgen", ["-k", kind, "-o", path(name)], { input: cdl });
  return { path, write, run, refusal, ncgen };
}

/** The values of `of` for every index of `shape`, the last varying fastest. */
export function valuesOver(
  shape: number[],
  of: (...index: number[]) => unknown,
  ...outer: number[]
) {
  if (shape.length === 0) return [of(...outer)];
  return Array.from({ length: shape[0] }, (_, at) =>
    valuesOver(shape.slice(1), of, ...outer, at),
  ).flat();
}

/** CDL text. A variable is [dimensions, attributes, values or their function, type]. */
export function cdlOf(dimensions, variables, attributes = {}) {
  const text = (value) => (typeof value === "string" ? JSON.stringify(value) : value);
  const notes = (owner, all) =>
    Object.entries(all).map(([key, value]) => `${owner}:${key} = ${text(value)} ;`);
  const entries = Object.entries(variables).filter(([, variable]) => variable);
  const sizeOf = ([name, size]) => (/^(time|TSTEP)$/.test(name) ? "UNLIMITED" : size);
  return [
    "netcdf made {\ndimensions:",
    ...Object.entries(dimensions).map((axis) => `${axis[0]} = ${sizeOf(axis)} ;`),
    "variables:",
    ...entries.flatMap(([name, [axes, own, , type = "double"]]) => [
      `${type} ${name}(${axes.replaceAll(" ", ", ")}) ;`,
      ...notes(name, own),
    ]),
    ...notes("", attributes),
    "data:",
    ...entries.map(([name, [axes, , values]]) => {
      const shape = axes.split(" ").map((axis) => dimensions[axis]);
      return `${name} = ${Array.isArray(values) ? values : valuesOver(shape, values)} ;`;
    }),
    "}",
  ].join("\n");
}

/** CF axes of cells that are `size` metres wide, from 0. */
export function cfAxes(size: number) {
  const axis = (name) => [
    name,
    { units: "m", axis: name.toUpperCase() },
    (at) => (at + 0.5) * size,
  ];
  return { x: axis("x"), y: axis("y") };
}

/**
 * A file as the I/O API writes it, on a Lambert map with cells of 4 km. A variable is [unit, function of
 * record, layer, row and column]. `hours` count from 2000-08-30 00:00 UTC, and none means no change.
 */
export function ioapiCdl(
  { size: [nx, ny, nz], hours, dot = false, perimeter = false, attributes = {} },
  fields,
) {
  const names = Object.keys(fields).filter((name) => fields[name]);
  const extra = Number(dot);
  const flags = (hours ?? [undefined]).flatMap((hour) =>
    names.flatMap(() =>
      hour === undefined ? [0, 0] : [2000243 + Math.floor(hour / 24), (hour % 24) * 1e4],
    ),
  );
  const plane = perimeter ? { PERIM: 2 * (nx + ny + 2) } : { ROW: ny + extra, COL: nx + extra };
  const variables = names.map((name) => [
    name,
    [
      `TSTEP LAY ${Object.keys(plane).join(" ")}`,
      { long_name: name.padEnd(16), units: fields[name][0].padEnd(16) },
      fields[name][1],
      "float",
    ],
  ]);
  return cdlOf(
    { TSTEP: hours?.length ?? 1, "DATE-TIME": 2, LAY: nz, VAR: names.length, ...plane },
    {
      TFLAG: ["TSTEP VAR DATE-TIME", { units: "<YYYYDDD,HHMMSS>" }, flags, "int"],
      ...Object.fromEntries(variables),
    },
    {
      TSTEP: hours ? 10000 : 0,
      NTHIK: 1,
      NCOLS: nx + extra,
      NROWS: ny + extra,
      NLAYS: nz,
      GDTYP: 2,
      P_ALP: 33,
      P_BET: 45,
      P_GAM: -97,
      XCENT: -97,
      YCENT: 40,
      XORIG: 120000 - 2000 * extra,
      YORIG: -1120000 - 2000 * extra,
      XCELL: 4000,
      YCELL: 4000,
      "VAR-LIST": names.map((name) => name.padEnd(16)).join(""),
      ...attributes,
    },
  );
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** What a species' budget leaves unexplained, over its largest term. */
export function imbalance({ final, ...terms }) {
  const largest = Math.max(final, ...Object.values(terms).map(Math.abs));
  return largest && Math.abs(sum(Object.values(terms)) - final) / largest;
}

export const expectAll = (actual, expected, tolerance = 1e-12) => {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, at) => expectClose(actual[at], value, tolerance, `value ${at}`));
};
