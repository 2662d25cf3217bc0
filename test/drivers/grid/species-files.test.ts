// Which species the variables of a file are, and what is said of those that are left out.
import { expect, it } from "vitest";
import { summariseGrid } from "../../../report/grid/summary.js";
import { cdlOf, describeWithNetcdf, expectAll, gridFolder, TRACERS } from "../../support/grid.js";
import {
  columnScenario,
  EMITTED,
  field,
  INITIAL,
  messagesOf,
  withCfFile,
} from "../../support/grid-files.js";

const ppb = (value) => field("y x", "ppb", [value]);
const TAGGED = `${TRACERS}2) 1e-30 ;B + Z = A\n.TAG A PRIMARY SECONDARY\n`;

describeWithNetcdf("a tagged species", () => {
  it.each([
    ["its name", { A: ppb(7) }, "", [7, 0]],
    ["speciation", { a: ppb(7) }, ", speciation: { a: A }", [7, 0]],
    [
      "its copies, beside their sum",
      { A: ppb(7), A_PRIMARY: ppb(3), A_SECONDARY: ppb(4) },
      "",
      [3, 4],
    ],
  ])("takes a file's values by %s", async (_, variables, more, copies) => {
    const { run } = withCfFile(variables, {}, TAGGED);
    const result = await run(columnScenario(`initial: { file: f.nc${more} }`));
    expectAll([...result.read("A_PRIMARY"), ...result.read("A_SECONDARY")], copies);
    expect(messagesOf(result)).not.toMatch(/A_|left out/);
  });
});

describeWithNetcdf("a warning names", () => {
  it("what is constrained, a family or misspelt, and not the weather", async () => {
    const { run } = withCfFile({
      PS: field("y x", "Pa", [1e5]),
      Q: ppb(1),
      b: ppb(1),
      A: ppb(1),
      Z: ppb(1),
      BOTH: ppb(1),
    });
    const result = await run(
      `constraints: { Z: 0 ppb }\nfamilies: { BOTH: [A, B] }\n${columnScenario(INITIAL)}`,
    );
    expect(messagesOf(result)).toContain("has no such species: b and Q\n");
    expect(messagesOf(result)).toContain("constant or constrained in this run: Z");
    expect(messagesOf(result)).toContain("sums of species: BOTH");
  });

  it("a file of a list that a later one overrides", async () => {
    const emitting = (rate, hours) => ({
      time: field("time", "h", hours),
      A: field("time y x", "mol/h", () => rate),
    });
    const { run, ncgen } = withCfFile(emitting(1, [0, 1]), { time: 2 });
    const listed = async (hours) => {
      ncgen(
        "g.nc",
        cdlOf(
          { time: 2, y: 1, x: 1 },
          { x: field("x", "m", [500]), y: field("y", "m", [500]), ...emitting(2, hours) },
        ),
      );
      return messagesOf(await run(columnScenario("sources: { s: { file: [f.nc, g.nc] } }")));
    };
    expect(await listed([0, 1])).toMatch(/A in \S*f.nc is never used/);
    expect(await listed([1, 2])).not.toContain("never used");
  });
});

describeWithNetcdf("WRF-Chem's names", () => {
  it("are matched in lower case, with a warning for ETH", async () => {
    const { run, ncgen } = gridFolder(".SPECIES\nO3 O3\nETH C2H4\n.RXN\n1) 1e-30 ;O3 + ETH =\n");
    const plane = "south_north west_east";
    ncgen(
      "f.nc",
      cdlOf(
        { south_north: 1, west_east: 1 },
        { o3: field(plane, "ppmv", [0.03]), E_ETH: field(plane, "mol km^-2 hr^-1", [1]) },
      ),
    );
    const result = await run(columnScenario(`${INITIAL}, ${EMITTED}`));
    expectAll(result.read("O3"), [30]);
    expect(messagesOf(result)).toContain("E_ETH goes to ETH by its name");
  });

  it("stand in a message about what is computed from them", async () => {
    const { refusal, ncgen } = gridFolder();
    const pascals = (value) => field("south_north west_east", "Pa", [value]);
    ncgen("f.nc", cdlOf({ south_north: 1, west_east: 1 }, { P: pascals("_"), PB: pascals(1e5) }));
    const lines = columnScenario("meteorology: { file: f.nc }").replace(/pressure:.*\n/, "");
    expect(await refusal(lines)).toContain(
      "air_pressure (from P, PB) in f.nc is missing, in column 1, row 1",
    );
  });
});

it("refuses `levels` for a profile", async () => {
  const { refusal } = gridFolder(TRACERS, {
    "p.csv": "VNAME,UNITS,LAYER01\nZH,m,50\nPRES,Pa,1e5\nA,ppmV,1\n",
  });
  expect(
    await refusal(columnScenario("initial: { file: p.csv, levels: { pressure: PRES } }")),
  ).toContain("takes no `levels`");
});

it("prints no budget if no species is ever there", async () => {
  const { run } = gridFolder();
  const lines = columnScenario("step: 1 h");
  expect(summariseGrid(await run(lines))).not.toMatch(/budget|emission/);
  expect(summariseGrid(await run(`initial: { A: 1 ppb }\n${lines}`))).toContain("Every budget");
});
