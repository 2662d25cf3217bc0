// ACM2 in a run: which weather turns it on, and that its fields reach their columns.
import { expect, it } from "vitest";
import {
  cdlOf,
  cfAxes,
  describeWithNetcdf,
  expectAll,
  gridFolder,
  imbalance,
} from "../../support/grid.js";

const PRESSURE = 1e5;
const DENSITY = PRESSURE / (8.31446261815324 * 300);
const flat = (units: string, values: number[]) => ["y x", { units }, values];

/** Two columns in calm air at one pressure, in layers of 100 m. The lowest gains 1 ppb/h. */
function twoColumns(layers: number, kelvin: (z: number) => number, variables, lines = "") {
  const folder = gridFolder();
  const air = {
    TA: ["z y x", { units: "K" }, kelvin],
    PRES: ["z y x", { units: "Pa" }, () => PRESSURE],
  };
  folder.ncgen("met", cdlOf({ x: 2, y: 1, z: layers }, { ...cfAxes(1000), ...air, ...variables }));
  const scenario = `time: { duration: 1 h, output: 1 h }
emissions: { A: ${DENSITY * 1e-7} mol/m2/h }
grid:
  columns: 2
  rows: 1
  cellSize: 1 km
  origin: { x: 0 km, y: 0 km }
  layers: [${Array.from({ length: layers }, (_, z) => `${100 * (z + 1)} m`)}]
  output: { precision: double }
  transport: { advection: false }
  chemistry: false
  step: 1 min
  meteorology: { file: met }
  ${lines}`;
  return { run: () => folder.run(scenario), refusal: () => folder.refusal(scenario) };
}

const SCALES = { PBL: flat("m", [1000, 1000]), USTAR: flat("m/s", [2, 2]) };

/** In the steady state of two layers, the flux Kz Δc / 100 m carries half of what is emitted. */
async function diffusivities(variables, lines?: string) {
  const [a, b, aboveA, aboveB] = (await twoColumns(2, () => 300, variables, lines).run()).read("A");
  return [a - aboveA, b - aboveB].map((lag) => 5000 / 3600 / lag);
}

describeWithNetcdf("ACM2", () => {
  // In neutral air Kz is 0.4 × 2 × 100 × 0.9² = 64.8 m²/s.
  const MOLI = flat("1/M", [0.005, -0.005]);
  const HFX = flat("WATTS/M**2", [-100, 300]);

  it("takes each column's Obukhov length before its heat flux", async () =>
    expectAll(await diffusivities({ ...SCALES, MOLI, HFX }), [64.8 / 3.5, 64.8 * 3], 1e-4));

  it("works out the Obukhov length from the heat flux", async () => {
    // z/L = −100 m × 0.4 g H / (ρ cₚ θ u*³) = −1.401e-4 H.
    const expected = [64.8 / (1 + 5 * 0.01401), 64.8 * Math.sqrt(1 + 16 * 0.04203)];
    expectAll(await diffusivities({ ...SCALES, HFX }), expected, 1e-4);
  });

  it("gives way to Troen and Mahrt if the scenario asks for them, or gives their velocity", async () => {
    const all = { ...SCALES, MOLI, WSTAR: flat("m/s", [0, 0]) };
    for (const line of ["mixingScheme: troen-mahrt", "convectiveVelocity: 0 m/s"])
      expectAll(await diffusivities(all, line), [64.8, 64.8], 1e-4);
  });

  it("mixes more over a town at night, unless the scenario gives the least diffusivity", async () => {
    const night = { ...SCALES, PBL: flat("m", [50, 50]), MOLI, PURB: flat("PERCENT", [0, 100]) };
    const aloft = async (lines?: string) =>
      (await twoColumns(2, (z) => 300 + 0.01 * z, night, lines).run()).read("A").slice(2);
    // c₁ = (t − (1 − exp(−2 k t)) / 2 k) / 2 in ppb and hours, with k = Kz / (100 m)².
    const exact = (kz) => (1 + Math.expm1(-0.72 * kz) / (0.72 * kz)) / 2;
    expectAll(await aloft(), [exact(0.01), exact(1)], 0.02);
    expectAll(await aloft("leastDiffusivity: 0.3 m2/s"), [exact(0.3), exact(0.3)], 0.02);
  });

  it("carries what is emitted straight to the top of the mixed layer", async () => {
    const day = {
      PBL: flat("m", [600, 600]),
      USTAR: flat("m/s", [0.5, 0.5]),
      MOLI: flat("m-1", [-0.1, 0]),
    };
    const result = await twoColumns(7, (z) => [300.01, 300, 300, 300, 300, 300, 310][z], day).run();
    const c = result.read("A").filter((_, cell) => cell % 2 === 0);
    // Kz = 0.4 × 0.5 √97 z (1 − z/600)² is 136.79 at 100 m and 27.358 at 500 m, and −h/L = 60 gives f = 0.6048.
    const low = 136.79;
    const high = 27.358;
    const f = 0.6048;
    // The six layers gain alike, so 5/6 and 1/6 of the emission pass these faces. A fifth of the thermals reach the last.
    const fluxes = [
      low * (c[0] - c[1]),
      (1 - f) * high * (c[4] - c[5]) + (f * low * (c[0] - c[5])) / 5,
    ];
    expectAll(
      fluxes,
      [5 / 6, 1 / 6].map((share) => (share * 100 ** 2) / 3600),
      5e-3,
    );
    expect(c[6]).toBeLessThan(0.01 * c[5]);
    expect(imbalance(result.budget.get("A"))).toBeLessThan(1e-12);
  });

  it.each([
    [SCALES, "", "acm2 needs heatFlux from the meteorology"],
    [{ PBL: SCALES.PBL, HFX }, "", "acm2 needs frictionVelocity"],
    [{ ...SCALES, HFX }, "diffusivity: 5 m2/s", "the diffusivity is given already"],
    [{ ...SCALES, HFX }, "convectiveVelocity: 1 m/s", "acm2 takes no convectiveVelocity"],
  ])(
    "is refused where it is asked for and cannot be used: %#",
    async (variables, line, message) => {
      const { refusal } = twoColumns(2, () => 300, variables, `mixingScheme: acm2\n  ${line}`);
      expect(await refusal()).toContain(message);
    },
  );
});
