import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { buildModel } from "../../../compiler/backends.js";
import { programOf } from "../../../compiler/library.js";
import { METHODS } from "../../../runtime/methods.js";
import { createSensitivityCells } from "../../../runtime/sensitivity/index.js";
import { createCells, HAS_C, hasCompiler, modelInC, writeC } from "../../support/c.js";
import { loadText } from "../../support/sources.js";

const DECAY = ".MECHANISM decay\n.RXN\nlater) 0.3 ;B = C\nloss) PF=A ;A + HV = B";
const host = (name) => join(import.meta.dirname, "hosts", name);
const programFor = async (source) => programOf(await loadText(source));

/** A = exp(−j) in every cell but the fourth, which has no j and keeps what it had. */
function expectDecay(folder) {
  const { stdout, stderr, status } = spawnSync("./host", { cwd: folder, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  const [label, ...rows] = stdout.trim().split("\n");
  expect([label, rows.length]).toEqual(["loss", 37]);
  rows.forEach((row, cell) => {
    const j = cell === 3 ? 0 : 0.05 * (cell + 1);
    const pair = [Math.exp(-j), -j * Math.exp(-j)].map((value) => expect.closeTo(value, 7));
    expect(row.trim().split(/\s+/).map(Number)).toEqual([...pair, ...pair]);
  });
  return stderr;
}

describe.runIf(HAS_C)("the C target with sensitivities", () => {
  it.runIf(process.platform === "linux")(
    "serves a C host, also one that is short of memory",
    async () => {
      const { path, sources } = await writeC(await programFor(DECAY), undefined, true);
      const flags =
        "-Wall -Wextra -Werror -std=c99 -pedantic -fsanitize=address,undefined -fno-sanitize-recover=all -Wl,--wrap=realloc -I.";
      execFileSync(
        "cc",
        [...flags.split(" "), ...sources, host("adjoint.c"), "-lm", "-o", "host"],
        {
          cwd: path(),
        },
      );
      expect(expectDecay(path())).toMatch(
        /^cell 0 failed at 0 s: there is no memory for its steps/,
      );
    },
  );

  it.runIf(hasCompiler("gfortran"))("serves a Fortran host that traps errors", async () => {
    const { path, sources } = await writeC(await programFor(DECAY), undefined, true);
    execFileSync("cc", ["-c", "-DMECHC_LANES=1", ...sources], { cwd: path() });
    const objects = sources.map((name) => name.replace(/c$/, "o"));
    const flags = "-std=f2008 -Wall -Werror -fcheck=bounds -ffpe-trap=invalid,zero,overflow";
    execFileSync(
      "gfortran",
      [...flags.split(" "), "binding.f90", host("adjoint.f90"), ...objects, "-o", "host"],
      { cwd: path() },
    );
    expectDecay(path());
  });

  const AEROSOL = `.RXN
1) ARR(4e-11, 300) ;V + X = #.6 P + #.4 Q + X
2) PF=P ;P + HV = Q + X
3) 1e-13 ;Q + X = V
4) 1e-13 ;X + X =
.CONDENSE
P MW=150 KOM=0.1
Q MW=200 KOM=0.5`;
  const COUNT = 11;
  const waves = (size, phase) =>
    Float64Array.from({ length: COUNT * size }, (_, at) => Math.sin(phase + 2 * at));

  it.each(["unrolled", "tabled"])("agrees with the TypeScript runtime, %s", async (form) => {
    const program = await programFor(AEROSOL);
    const inC = await modelInC(program, form, undefined, true);
    const model = await buildModel(program, "wasm", form, true);
    const { species, reactions } = model;
    // The third cell fails half way, and the steady call must find nothing left of that.
    const varying = (time, cell) => (cell === 2 && time > 15 ? NaN : 280 + cell + time / 10);
    const steady = Array.from({ length: COUNT }, (_, cell) => 280 + cell);
    const run = (cells, name, temperature, layout) => {
      const concentrations = waves(species.length, 0).map((wave) => 1e11 * (2 + wave));
      const derivatives = [
        { concentrations: waves(species.length, 1) },
        { concentrations: waves(species.length, 2), rates: waves(reactions.length, 3) },
      ];
      const conditions = { temperature, air: 2.5e19, photolysis: { P: 1e-2 } };
      const { failures } = cells[name](
        { ...conditions, concentrations, layout, start: 10, duration: 10 },
        derivatives,
      );
      expect(failures.map(({ cell }) => cell)).toEqual(temperature === varying ? [2] : []);
      return [concentrations, ...derivatives.flatMap(Object.values)];
    };
    for (const method of Object.keys(METHODS)) {
      const options = { method, rtol: 1e-2, atol: 1e8 };
      const sides = [createCells(inC, options), createSensitivityCells(model, options)];
      for (const call of [
        ["advanceTangents", varying, "cell-major"],
        ["advanceAdjoints", steady, "cell-major"],
        ["advanceAdjoints", varying, "species-major"],
        ["advanceTangents", steady, "species-major"],
      ]) {
        const [found, wanted] = sides.map((cells) => run(cells, ...call));
        wanted.forEach((values, array) => {
          const errors = values.map((value, at) => Math.abs(found[array][at] - value));
          expect(Math.max(...errors) / Math.max(...values.map(Math.abs))).toBeLessThan(1e-7);
        });
      }
    }

    const step = { temperature: 300, air: 1, photolysis: { P: 0 }, duration: 1 };
    const refusal = (options, value) => {
      const [concentrations, adjoint] = [1, value].map((each) =>
        waves(species.length, 0).fill(each),
      );
      const { failures } = createCells(inC, options).advanceAdjoints({ ...step, concentrations }, [
        { concentrations: adjoint },
      ]);
      expect(failures).toHaveLength(COUNT);
      return failures[0].message;
    };
    expect(refusal({ clip: true }, 1)).toBe("clipping has no derivative");
    expect(refusal({}, NaN)).toContain("must be finite");
  });

  it("leaves no trace of them in a library without", async () => {
    const { path } = await writeC(await programFor(DECAY));
    const found = spawnSync("grep", ["-rilE", "adjoint|sweep|tape|@(if|else|end)", path()]);
    expect([found.status, String(found.stdout)]).toEqual([1, ""]);
  });
});
