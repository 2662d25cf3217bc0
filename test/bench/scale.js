// Time to a first result, and how time and memory grow with the size of a mechanism. Every figure is
// that of a whole process. docs/performance.md describes the method.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildWithKpp, scratchFolder } from "./kpp.js";
import { enlarge } from "./larger-mcm.js";
import { here, measure, shared } from "./process.js";

const { values: options } = parseArgs({ options: { json: { type: "boolean" } } });
const note = (text) => process.stderr.write(`${text}\n`);
const folder = scratchFolder();

const run = (...args) => measure([here("../../dist/mechc.js"), "run", ...args, "--json"], 3);
const figures = ({ seconds, megabytes }) => ({ seconds, megabytes });

function firstResult() {
  const source = shared("corpus/kpp/mcm/mcm_isoprene.eqn");
  const scenario = {
    mechanism: source,
    time: { duration: "12 h", output: "1 h" },
    temperature: "298 K",
    water: "10000 ppm",
    photolysis: { zenith: "30 deg" },
    initial: { O3: "30 ppb", NO2: "10 ppb", CO: "150 ppb", C5H8: "2 ppb" },
    solver: { method: "rodas3", rtol: 1e-4, atol: 1 },
  };
  writeFileSync(join(folder, "isoprene.json"), JSON.stringify(scenario));
  const { seconds, output } = run(join(folder, "isoprene.json"));
  const mechc = { seconds, ozone: JSON.parse(output).species.O3.at(-1) };
  const home = process.env.KPP_HOME;
  if (!home) {
    note("KPP_HOME is not set, so KPP is not timed");
    return { mechc };
  }
  note("Generating, compiling and running KPP's Fortran, which takes minutes");
  const constants = readFileSync(join(home, "examples/mcm/constants_mcm.f90"), "utf8");
  writeFileSync(join(folder, "constants_mcm.f90"), constants.replaceAll("USE mcm_", "USE model_"));
  writeFileSync(join(folder, "isoprene.eqn"), readFileSync(source));
  const started = performance.now();
  const build = {
    home,
    folder,
    definition: "isoprene.eqn",
    driver: here("kpp-box.f90"),
    flags: ["-O2"],
  };
  const program = buildWithKpp({ ...build, libraries: ["constants_mcm.f90"] });
  const ozone = Number(execFileSync(program, { encoding: "utf8" }));
  return { mechc, kpp: { seconds: (performance.now() - started) / 1000, ozone } };
}

function compileTimes() {
  const mcm = readFileSync(shared("corpus/facsimile/mcm_3-3-1_facsimile_complete.fac"), "utf8");
  const script = `import { compile, load } from "mechc";
    console.log((await compile(await load(process.argv[1]))).reactions.length);`;
  return [1, 3, 10].map((copies) => {
    note(`Compiling ${copies} × the MCM`);
    writeFileSync(join(folder, "large.fac"), enlarge(mcm, copies));
    const measured = measure(
      ["--input-type=module", "--eval", script, join(folder, "large.fac")],
      2,
    );
    return { reactions: Number(measured.output), ...figures(measured) };
  });
}

/** The second version has every tenth organic species renamed, and one kind of rate changed. */
function diffTime() {
  const first = shared("corpus/facsimile/mcm_3-3-1_facsimile_complete.fac");
  const text = readFileSync(first, "utf8");
  const names = /VARIABLE([^;]*);/.exec(text)[1].match(/\w{6,}/g);
  const renamed = new Map(
    names.filter((_, at) => at % 10 === 0).map((name, at) => [name, `X${at}`]),
  );
  const second = join(folder, "second.fac");
  writeFileSync(
    second,
    text
      .replace(/\w+/g, (word) => renamed.get(word) ?? word)
      .replaceAll("KRO2HO2*0.520", "KRO2HO2*0.6"),
  );
  const script = `import { diff, load } from "mechc";
    const times = [performance.now()];
    const [a, b] = [await load(process.argv[1]), await load(process.argv[2])];
    times.push(performance.now());
    const { species, reactions } = diff(a, b);
    times.push(performance.now());
    const [loading, comparing] = [1, 2].map((at) => (times[at] - times[at - 1]) / 1000);
    console.log(JSON.stringify({ loading, comparing, found: species.renamed.length, changed: reactions.changed.length }));`;
  const { output } = measure(["--input-type=module", "--eval", script, first, second], 3);
  return { ...JSON.parse(output), renamed: renamed.size };
}

if (!existsSync(shared("corpus"))) {
  note("This benchmark needs the MCM files of the folder `shared`, beside the checkout.");
  process.exit(1);
}
const report = {
  run: {
    isoprene: figures(run(shared("cases/mcm-isoprene-box.yaml"))),
    wholeMcm: figures(run(shared("cases/mcm-full-box.yaml"))),
  },
  compile: compileTimes(),
  diff: diffTime(),
  firstResult: firstResult(),
};

if (options.json) {
  console.log(JSON.stringify(report, null, 2));
} else {
  const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
  const { isoprene, wholeMcm } = report.run;
  const { mechc, kpp } = report.firstResult;
  for (const [name, { seconds, ozone }] of Object.entries(report.firstResult)) {
    console.log(
      `MCM isoprene from KPP source to result, ${name}: ${seconds.toFixed(2)} s; O3 ${ozone.toFixed(3)} ppb`,
    );
  }
  if (kpp) console.log(`mechc is ${(kpp.seconds / mechc.seconds).toFixed(0)} times sooner`);
  console.log(`Run of the isoprene subset: ${cost(isoprene)}`);
  console.log(
    `Run of the whole MCM: ${cost(wholeMcm)}; ${(wholeMcm.seconds / isoprene.seconds).toFixed(1)} times as long`,
  );
  const { loading, comparing, found, renamed, changed } = report.diff;
  console.log(
    `Two versions of the MCM: loaded in ${loading.toFixed(2)} s, compared in ${comparing.toFixed(2)} s; ${found} of ${renamed} renames, ${changed} changes`,
  );
  for (const each of report.compile)
    console.log(`Load and compile ${each.reactions} reactions: ${cost(each)}`);
}
