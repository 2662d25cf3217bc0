// The grid driver: two threads against one, transport's share, and how time and memory grow with the
// number of cells and the length of the run. Each run is a process of its own, for its peak memory.
// `--small` has a tenth of the cells, and only shows that the script works. `--json` prints JSON.
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { load } from "mechc";
import { runGrid } from "mechc/grid";
import { readScenario } from "mechc/runtime/io";

const ROUNDS = 3;
/** In milliseconds: the turn of the run with two threads. That with one gets twice as long. */
const TURN = 600;
const TOPS = [40, 100, 200, 350, 550, 800, 1100, 1500, 2000, 2800];

/** A morning over a city that covers the same share of every grid, under a wind with a sea breeze. */
function scenarioOf(side, hours) {
  const reach = side * 4;
  return `mechanism: s99soa
driver: grid
time: { start: 2000-08-31 08:00 -05:00, duration: ${hours} h, output: 1 h }
place: { latitude: 29.9 N, longitude: 95.3 W }
temperature: { values: { 0 h: 298 K, 6 h: 308 K, 24 h: 298 K } }
humidity: 60 %
mixingHeight: { values: { 0 h: 500 m, 6 h: 1800 m, 24 h: 300 m } }
aerosol: { primary: 5 ug/m3 }
mixtures:
  urban: { basis: mass, parts: { ALK3: 16, ALK4: 22, ETHENE: 6, OLE1: 7, AR1H: 13, AR2L: 8 } }
initial: { O3: 35 ppb, NO2: 2 ppb, CO: 150 ppb, HCHO: 1.5 ppb, urban: 15 ug/m3 }
deposition: { O3: 0.4 cm/s, NO2: 0.2 cm/s, HNO3: 2 cm/s }
grid:
  columns: ${side}
  rows: ${side}
  cellSize: 4 km
  layers: [${TOPS.map((top) => `${top} m`)}]
  lapseRate: 6.5 K/km
  wind: { speed: 4 m/s, from: 200 deg }
  seaBreeze:
    { coast: { x: 0 km, y: ${-reach / 3} km }, from: 150 deg, speed: 2 m/s, depth: 900 m, reach: ${reach / 2} km }
  transport: { except: radicals }
  regions:
    city: { centre: { x: 0 km, y: 0 km }, radius: ${reach / 4} km }
    forest: { y: [0 km, ${reach} km] }
  sources:
    traffic: { region: city, emit: { NO: 50 umol/m2/h, urban: 4 mg/m2/h } }
    trees: { region: forest, emit: { ISOPRENE: 2 mg/m2/h, A-PINENE: 0.3 mg/m2/h } }
  output: { layers: 1 }
`;
}

async function measure({ side, hours, threads, announces }) {
  const folder = mkdtempSync(join(tmpdir(), "mechc-bench-"));
  try {
    writeFileSync(join(folder, "grid.yaml"), scenarioOf(side, hours));
    const began = performance.now();
    const scenario = await readScenario(join(folder, "grid.yaml"));
    const marks = [];
    const result = await runGrid(await load(scenario.mechanism), scenario, {
      threads,
      output: join(folder, "grid.nc"),
      onProgress: () => {
        if (marks.push(performance.now()) === 1 && announces) console.error("stepping");
      },
    });
    if (result.status !== "ok") throw new Error(result.failure.message);
    const { transport, chemistry, data } = result.seconds;
    return {
      cells: side * side * TOPS.length,
      hours,
      threads,
      steps: result.steps,
      seconds: (performance.now() - began) / 1000,
      // From the end of the first half step of chemistry, which follows the compiling.
      stepping: (marks.at(-1) - marks[0]) / 1000,
      transportShare: transport / (transport + chemistry + data),
      megabytes: process.resourceUsage().maxRSS / 1024,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function inOwnProcess(side, hours, threads) {
  const job = JSON.stringify({ side, hours, threads });
  const script = fileURLToPath(import.meta.url);
  const run = JSON.parse(execFileSync(process.execPath, [script, "--run", job]));
  console.error(`${run.cells} cells, ${hours} h, ${threads} threads: ${run.seconds.toFixed(1)} s`);
  return run;
}

/**
 * Times one thread, two threads, and two separate runs of one thread side by side, which shows what
 * the machine itself can give. A shared machine's speed changes from one second to the next, so the
 * three take short turns, and are stopped in between.
 */
async function inTurns(side, hours) {
  const start = (threads) => {
    const job = JSON.stringify({ side, hours, threads, announces: true });
    const child = spawn(process.execPath, [fileURLToPath(import.meta.url), "--run", job]);
    child.kill("SIGSTOP");
    const run = { child, threads, seconds: 0, stepping: 0, hasBegun: false };
    child.stderr.once("data", () => (run.hasBegun = true));
    return run;
  };
  const teams = [[1], [2], [1, 1]].map((team) => team.map(start));
  const isRunning = ({ child }) => child.exitCode === null && child.signalCode === null;
  while (teams.flat().some(isRunning)) {
    for (const team of teams) {
      const runs = team.filter(isRunning);
      const began = performance.now();
      for (const { child } of runs) child.kill("SIGCONT");
      await setTimeout(runs.length > 0 ? (2 * TURN) / runs[0].threads : 0);
      for (const { child } of runs) child.kill("SIGSTOP");
      const seconds = (performance.now() - began) / 1000;
      for (const run of runs) {
        run.seconds += seconds;
        if (run.hasBegun) run.stepping += seconds;
      }
    }
  }
  if (teams.flat().some(({ child }) => child.exitCode !== 0)) throw new Error("A run failed");
  const [one, two, ...pair] = teams.flat();
  const ratios = {
    stepping: one.stepping / two.stepping,
    whole: one.seconds / two.seconds,
    machine: one.stepping / pair[0].stepping + one.stepping / pair[1].stepping,
  };
  console.error(
    Object.entries(ratios)
      .map(([name, ratio]) => `${name} ${ratio.toFixed(2)}`)
      .join(", "),
  );
  return ratios;
}

async function medianInTurns(side, hours) {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await inTurns(side, hours));
  return rounds.sort((a, b) => a.stepping - b.stepping)[ROUNDS >> 1];
}

async function compare() {
  const sides = process.argv.includes("--small") ? [10, 20, 32] : [32, 64, 100];
  const onSmall = await medianInTurns(sides[0], 8);
  const onLarge = await medianInTurns(sides[2], 2);
  const [small, middle, large] = sides.map((side) => inOwnProcess(side, 1, 2));
  const long = inOwnProcess(sides[0], 8, 2);
  const perCellStep = ({ stepping, cells, steps }) => (1e6 * stepping) / cells / steps;
  const perAddedCell = (a, b) => (1024 * (b.megabytes - a.megabytes)) / (b.cells - a.cells);
  return {
    runs: [long, small, middle, large],
    figures: {
      "two threads against one, largest grid (at least 1.7)": onLarge.stepping,
      "  with the start-up": onLarge.whole,
      "  two separate runs, the machine's limit": onLarge.machine,
      "two threads against one, smallest grid": onSmall.stepping,
      "  there with the start-up": onSmall.whole,
      "  there the machine's limit": onSmall.machine,
      "transport's share, longest run (under 0.33)": long.transportShare,
      "transport's share, largest grid": large.transportShare,
      "time for a cell and step, largest grid against smallest (about 1)":
        perCellStep(large) / perCellStep(small),
      "kB for each added cell, smallest grid to middle": perAddedCell(small, middle),
      "kB for each added cell, middle grid to largest": perAddedCell(middle, large),
      "memory of eight times as long a run (about 1)": long.megabytes / small.megabytes,
    },
  };
}

if (process.argv[2] === "--run") {
  console.log(JSON.stringify(await measure(JSON.parse(process.argv[3]))));
} else {
  const report = await compare();
  const brief = (value) => (Number.isInteger(value) ? value : Number(value.toPrecision(3)));
  if (process.argv.includes("--json")) console.log(JSON.stringify(report));
  else {
    console.table(
      JSON.parse(JSON.stringify(report.runs), (_, x) => (typeof x === "number" ? brief(x) : x)),
    );
    for (const [what, value] of Object.entries(report.figures))
      console.log(`${what}: ${brief(value)}`);
  }
}
