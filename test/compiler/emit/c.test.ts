import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { programOf } from "../../../compiler/library.js";
import { createBox, createCells, HAS_C, hasCompiler, modelInC, writeC } from "../../support/c.js";
import { expectClose } from "../../support/numbers.js";
import { ROOT } from "../../support/shared.js";
import { kpp, loadText, modelOf } from "../../support/sources.js";

const STANDARD = { temperature: 298, pressure: 101325 };
const SMOG = ".MECHANISM smog\n.RXN\n1) PF=NO2 ;NO2 + HV = NO + O3\n2) 2e-14 ;NO + O3 = NO2";
const host = (name) => join(import.meta.dirname, "hosts", name);
const programFor = async (source) => programOf(await loadText(source));

/** k x² = j (c − x) in every cell but the fourth, which has no j. */
function expectPhotostationary(folder) {
  const { stdout, stderr, status } = spawnSync("./host", { cwd: folder, encoding: "utf8" });
  expect([status, stderr]).toEqual([
    0,
    "cell 3 failed at 0 s: its input is faulty; j:NO2 is nan\n",
  ]);
  const ozone = stdout.trim().split("\n").map(Number);
  expect(ozone).toHaveLength(37);
  ozone.forEach((found, cell) => {
    const ratio = (1e-3 * (cell + 1)) / 2e-14;
    expectClose(found, cell === 3 ? 0 : Math.sqrt(ratio ** 2 / 4 + ratio * 1e12) - ratio / 2, 1e-8);
  });
}

describe.runIf(HAS_C)("the C target", () => {
  it.each([
    ["the widest lanes", "-O2 -march=native -Wall -Wextra -Werror -std=c99 -pedantic"],
    [
      "one lane, and checks on memory",
      "-DMECHC_LANES=1 -fsanitize=address,undefined -fno-sanitize-recover=all",
    ],
  ])("serves a C host with two threads, with %s", async (_, flags) => {
    const { path, sources } = await writeC(await programFor(SMOG));
    execFileSync(
      "cc",
      [...flags.split(" "), "-I.", ...sources, host("host.c"), "-pthread", "-lm", "-o", "host"],
      { cwd: path() },
    );
    expectPhotostationary(path());
  });

  it.runIf(hasCompiler("gfortran"))(
    "serves a Fortran host that traps floating-point errors",
    async () => {
      const { path, sources } = await writeC(await programFor(SMOG));
      execFileSync("cc", ["-c", ...sources], { cwd: path() });
      const objects = sources.map((name) => name.replace(/c$/, "o"));
      const flags = [
        "-std=f2008",
        "-Wall",
        "-Werror",
        "-fcheck=bounds",
        "-ffpe-trap=invalid,zero,overflow",
      ];
      execFileSync(
        "gfortran",
        [...flags, "binding.f90", host("host.f90"), ...objects, "-o", "host"],
        { cwd: path() },
      );
      expectPhotostationary(path());
    },
  );

  it.runIf(hasCompiler("gfortran"))(
    "serves the manual's MPI routine, here on a single rank",
    async () => {
      const { path, sources } = await writeC(await programFor(SMOG));
      const page = readFileSync(join(ROOT, "docs/c-and-fortran.md"), "utf8");
      writeFileSync(
        path("rank.f90"),
        `module mpi
integer, parameter :: MPI_COMM_WORLD = 0
end module
subroutine MPI_Abort(world, status, error)
integer :: world, status, error
error stop 1
end subroutine
${/```fortran.*\n([^]*?)```/.exec(page)[1]}
use smog_chemistry
real(8) :: c(1, smog_species) = 0, steps(1) = 0
c(1, smog_species_index("NO2")) = 1d12
call chemistry(1, c, [298d0], [1d5], [1d-2], steps, 3600d0)
print *, c(1, smog_species_index("O3"))
end`,
      );
      execFileSync("gfortran", ["binding.f90", "rank.f90", ...sources, "-o", "rank"], {
        cwd: path(),
      });
      expectClose(Number(execFileSync(path("rank"), { encoding: "utf8" })), 5e11, 1e-4);
    },
  );

  it.runIf(hasCompiler("gfortran")).each(["my_isoprene_mech", "last", `9${"x".repeat(70)}`])(
    "writes standard Fortran for a mechanism named %s",
    async (name) => {
      const { path } = await writeC(await programFor(SMOG.replace("smog", name)));
      const lines = readFileSync(path("binding.f90"), "utf8").split("\n");
      expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(132);
      execFileSync("gfortran", ["-std=f2008", "-Werror", "-c", "binding.f90"], { cwd: path() });
    },
  );

  it.runIf(hasCompiler("gfortran"))(
    "creates a solver that is private to an OpenMP thread",
    async () => {
      const { path, sources } = await writeC(await programFor(SMOG));
      execFileSync(
        "gfortran",
        ["-fopenmp", "binding.f90", host("openmp.f90"), ...sources, "-o", "host"],
        {
          cwd: path(),
        },
      );
      expect(execFileSync(path("host"), { encoding: "utf8" }).trim()).toBe("done");
    },
  );

  it("has no data that it writes to, so that threads share nothing", async () => {
    const { path, sources } = await writeC(await programFor(SMOG));
    execFileSync("cc", ["-c", "-fno-pic", ...sources], { cwd: path() });
    const symbols = execFileSync(
      "nm",
      sources.map((name) => name.replace(/c$/, "o")),
      { cwd: path(), encoding: "utf8" },
    );
    expect(symbols).toMatch(/ T smog_advance/);
    expect(symbols.match(/ [BbDdCG] .*/g)).toBeNull();
    expect(symbols.match(/ [TR] (?!smog_).*/g)).toBeNull();
  });

  it("refuses to be compiled so that it cannot see a NaN", async () => {
    const { path } = await writeC(await programFor(SMOG));
    expect(
      spawnSync("cc", ["-c", "-ffast-math", "integrator.c"], { cwd: path(), encoding: "utf8" })
        .stderr,
    ).toContain("-fno-finite-math-only");
  });

  it("keeps hostile names as text", async () => {
    const names = [
      "*/exit(1)/*",
      "X\\",
      "Y??/",
      "NAN",
      "memory",
      "lanes",
      "A.",
      "A-",
      "α",
      "%s%n",
      "mech_",
      "@species@",
    ];
    const chain = names.slice(1).map((name, n) => `*/${n}) 1.0 1e-30 ;${names[n]} = ${name}`);
    const model = await modelInC(
      await programFor([".MECHANISM 1*/`b\\", ".RXN", ...chain].join("\n")),
    );
    const nameAt = model.library.func("const char *mech_1_b_species_name(int)");
    expect(names.map((_, index) => nameAt(index))).toEqual(names);
    const box = createBox(model, { rtol: 1e-9, atol: 1e-12 });
    box.set(names[0], 1);
    box.advance(2);
    expectClose(box.get("NAN"), (8 / 6) * Math.exp(-2), 1e-7);
  });

  it("isolates each kind of failure, and clips on request", async () => {
    const model = await modelOf(
      kpp("A B C D", "2A = 3A : 1.0; B = 1e30 D : 0.1; C = - B : 1.0;"),
      "c",
    );
    const advance = (cells, options) => {
      const concentrations = Float64Array.from(cells.flat());
      const result = createCells(model, { rtol: 1e-6, atol: 1e-9, ...options }).advance({
        ...STANDARD,
        concentrations,
        duration: 4,
      });
      return { ...result, concentrations };
    };
    const { failures, concentrations } = advance([
      [0.1, 1, 0, 0],
      [0.5, 1, 0, 0],
      [NaN, 0, 0, 0],
      [0, 1e300, 0, 0],
      [0.2, 1, 0, 0],
    ]);
    expect(failures.map(({ cell, reason }) => `${cell} ${reason}`)).toEqual([
      "1 step-too-small",
      "2 invalid-input",
      "3 overflow",
    ]);
    expect(failures[0].message).toMatch(
      /^cell 1 failed at (2|1\.9999).* s: the step size fell too far; A is/,
    );
    expect([...concentrations.subarray(4, 6)]).toEqual([0.5, 1]);
    expectClose(concentrations[0], 1 / 6, 1e-5);
    expectClose(concentrations[16], 1, 1e-5);
    expect(advance([[0.1, 1, 0, 0]], { maxSteps: 3 }).failures[0].reason).toBe("too-many-steps");
    const clipped = advance([[0, 0, 1, 0]], { clip: true, rtol: 1e-3 });
    expect(clipped.concentrations[1]).toBe(0);
    expectClose(clipped.work.clipped, 1 - Math.exp(-4), 1e-2);
  });

  it("gives the shares in particles", async () => {
    const model = await modelOf(
      "1) 0 ;X =\n.CONDENSE\nA MW=150 KOM=0.1\nS MW=96 PHASE=inorganic",
      "c",
    );
    const call = (declaration) => model.library.func(declaration);
    const conditions = new Float64Array(5);
    const shares = new Float64Array(3);
    call("void test_default_conditions(double, double, double *)")(298.15, 101325, conditions);
    const solver = call("void *test_create(void *)")(null);
    // 50 µg/m³, of which 10 stay in the gas.
    const totals = Float64Array.from(model.species, () => (50e-12 * 6.02214076e23) / 150);
    call("void test_particle_shares(void *, double *, double *, double *)")(
      solver,
      totals,
      conditions,
      shares,
    );
    expect(Object.fromEntries(model.species.map(({ name }, at) => [name, shares[at]]))).toEqual({
      X: 0,
      A: expect.closeTo(0.8, 12),
      S: 1,
    });
  });
});
