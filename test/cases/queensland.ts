// A real day of methane over Queensland, from the Open Methane project, with CMAQ's own result.
import { openNetcdf } from "../../io/netcdf/read.js";
import { gridFolder, sum } from "../support/grid.js";
import { shared } from "../support/shared.js";

const SIZE = 10;
const METHANE = ".ACT\nCH4 0 16.04\nX 0 30\n.RXN\nR1) 1e-30 ;X = CH4\n";

export const queensland = (name: string) => shared(`corpus/weather/queensland/${name}`);

const MCIP_FILES = ["GRIDCRO2D", "METCRO2D", "METCRO3D", "METDOT3D"].map((name) =>
  queensland(`${name}_au-test_v1`),
);

/**
 * For each hour from the first: the inner 8 × 8 cells at the ground, in ppb above the least of them.
 * CMAQ's run took its background from a global model, whose boundary values are not among the files.
 */
function innerExcess(hours: number, ppbAt: (hour: number) => number[]) {
  const isInner = (index: number) => index > 0 && index < SIZE - 1;
  return Array.from({ length: hours }, (_, at) => {
    const inner = ppbAt(at + 1)
      .slice(0, SIZE * SIZE)
      .filter((_, cell) => isInner(cell % SIZE) && isInner(Math.floor(cell / SIZE)));
    const background = Math.min(...inner);
    return inner.map((ppb) => ppb - background);
  });
}

/** Open Methane runs CMAQ with KZMIN = N (its fourdvar/params/cmaq_config.py), which means this. */
export const AS_IN_CMAQ = "leastDiffusivity: 1 m2/s";

/** `meteorology` is the value of that key, and `more` has further keys of `grid`, one on each line. */
export async function runQueensland({
  hours = 24,
  meteorology = `{ file: ${JSON.stringify(MCIP_FILES)} }`,
  more = "",
} = {}) {
  const file = (name: string) => `{ file: ${JSON.stringify(queensland(name))} }`;
  const result = await gridFolder(METHANE).run(`
time: { start: 2022-12-07 00:00 UTC, duration: ${hours} h, output: 1 h }
grid:
  chemistry: false
  meteorology: ${meteorology}
  initial: ${file("template_icon_profile_CH4only_d01.nc")}
  boundaries: ${file("template_bcon_profile_CH4only_d01.nc")}
  sources:
    area: ${file("emis_record_2022-12-07.nc")}
  output: { species: CH4, layers: 1, precision: double }
  ${more.replaceAll("\n", "\n  ")}
`);
  return { ...result, excess: innerExcess(hours, (hour) => result.read("CH4", hour)) };
}

export async function readCmaqExcess(hours = 24) {
  const methane = (await openNetcdf(queensland("conc_template.nc"))).variables.get("CH4");
  return innerExcess(hours, (hour) => Array.from(methane.read(hour), (ppm) => 1000 * ppm));
}

function correlation(first: number[], second: number[]) {
  const [a, b] = [first, second].map((all) => {
    const mean = sum(all) / all.length;
    return all.map((value) => value - mean);
  });
  const dot = (u, v) => sum(u.map((value, at) => value * v[at]));
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** Pearson's r over all cells and hours, r of each hour, and the ratios of the means and of each hour's peaks. */
export function compareExcess(excess: number[][], reference: number[][]) {
  return {
    r: correlation(excess.flat(), reference.flat()),
    hourlyR: excess.map((cells, hour) => correlation(cells, reference[hour])),
    meanRatio: sum(excess.flat()) / sum(reference.flat()),
    peakRatios: excess.map((cells, hour) => Math.max(...cells) / Math.max(...reference[hour])),
  };
}
