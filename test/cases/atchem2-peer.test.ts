// Gives converted mechanisms to AtChem2's converter, and runs the Fortran that it writes, with arrays of
// the sizes that AtChem2 would give them. ATCHEM2_HOME is a copy of AtChem2; it need not be built.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "vitest";
import { convert, load } from "../../compiler/index.js";
import { evaluatorFor } from "../../compiler/ir/evaluate.js";
import { readMechanism } from "../../compiler/read.js";
import { FIXTURES } from "../compiler/convert/fixtures.js";
import { folderWith } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { inMemory, loadText } from "../support/sources.js";

const HOME = process.env.ATCHEM2_HOME;
const TEMPERATURE = 280;
const AIR = 2e19;
const WATER = 2e17;
const SPECIES = 1e9;
const GASES = { O2: 0.2095 * AIR, N2: 0.7809 * AIR, M: AIR, H2O: WATER };
const literal = (value) => value.toExponential().replace("e", "d");

function expectSameRates(mechanism) {
  const text = convert(mechanism, { to: "facsimile" });
  const rows = text.match(/(?<=^\* photolysis-rates: ).*(?= ;)/gm) ?? [];
  const table = readFileSync(join(HOME, "mcm/photolysis-rates_v3.3.1"), "utf8");
  const path = folderWith({
    "m.fac": text,
    "mcm/photolysis-rates_v3.3.1": [table.trimEnd(), ...rows].join("\n"),
    "mcm/peroxy-radicals_v3.3.1": "",
  });
  const options = { cwd: path(), encoding: "utf8", maxBuffer: 1e9 } as const;
  const configuration = join(HOME, "model/configuration");
  execFileSync(
    "python3",
    ["-B", join(HOME, "build/mech_converter.py"), "m.fac", configuration, "."],
    options,
  );

  const linesOf = (name) => readFileSync(path(name), "utf8").trim().split("\n").slice(1);
  const numbers = linesOf("photolysis-rates").map((line) => parseInt(line));
  // Without its notes the file has AtChem2's reactions, of which some have a negative rate.
  const { name: bare, host } = inMemory(text.replace(/^\* mechc:.*/gm, ""));
  const ir = readMechanism(bare, { host }).program.mechanism;
  const sum = SPECIES * linesOf("mechanism.ro2").length;
  const conditions = [0, TEMPERATURE, GASES.N2, GASES.O2, AIR, 0, WATER, 0, 0, 1, 0, 1, 0];
  writeFileSync(
    path("host.f90"),
    `use mechanism_mod
real(8) :: p(${ir.reactions.length}), q(9999), j(999) = -1
${numbers.map((number) => `j(${number}) = ${number}d-6`).join("\n")}
call update_p(p, q, ${conditions.map(literal)}, j, ${literal(sum)})
print "(es25.16e3)", p
end`,
  );
  const sources = [join(configuration, "customRateFuncs.f90"), "mechanism.f90", "host.f90"];
  execFileSync("gfortran", ["-ffree-line-length-none", ...sources, "-o", "host"], options);
  const found = execFileSync("./host", options).trim().split(/\s+/).map(Number);

  const evaluate = evaluatorFor(ir, {
    temperature: TEMPERATURE,
    air: AIR,
    given: ({ kind, name }) =>
      kind === "photolysis" ? Number(name.slice(1)) * 1e-6 : (GASES[name] ?? SPECIES),
  });
  ir.reactions.forEach(({ rate, label }, at) =>
    expectClose(found[at], evaluate(rate), 1e-12, label),
  );
}

it.runIf(HOME).each([FIXTURES.rxn.text, FIXTURES.facsimile.text])(
  "AtChem2 computes the rates of the fixture %#",
  async (source) => expectSameRates(await loadText(source)),
);

it.runIf(HOME).each(["chapman", "cb4", "saprc90", "saprc99", "s99soa"])(
  "AtChem2 computes the rates of %s",
  async (name) => expectSameRates(await load(name)),
);
