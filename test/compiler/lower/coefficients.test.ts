import { describe, expect, it } from "vitest";
import { compile, convert } from "../../../compiler/index.js";
import { folderWith, mechc } from "../../support/cli.js";
import { finalValues, runOf } from "../../support/runs.js";
import { diagnosticsOf, errorsOf, loadText, ratesOf } from "../../support/sources.js";

const prp = (body) => ({ "m.prp": `A title\n${body}\n.END` });
const TEN_MINUTES = "time: { duration: 10 min }\noutput: { units: ppm }\n";
const LEFT = Math.exp(-1);

describe("a scenario sets", () => {
  const run = (mechanism, inputs) =>
    finalValues(mechanism, `${TEN_MINUTES}initial: { A: 1 ppm }\ninputs: { ${inputs} }`);

  it.each([
    ["a .COE value", prp(".COE\nY 0\n.RXN\n1) 0.1 ; A = #Y B")],
    ["a coefficient with no value", prp(".RXN\n1) 0.1 ; A = #Y B")],
    ["a .LET value", ".LET\nY = 0.1\nZ = 1 - Y\n.RXN\n1) 0.1/60 ; A = #Z B"],
    ["a value of an included model", { a: "@m.prp", ...prp(".COE\nY 0\n.RXN\n1) 0.1 ; A = #Y B") }],
  ])("%s that is a yield", async (_, mechanism) => {
    expect((await run(mechanism, "Y: 0.5")).B).toBeCloseTo(0.5 * (1 - LEFT), 6);
  });

  it.each(["0.1", "0.1 /min", "6 /h", "{ values: { 0 min: 0 /min, 10 min: 0.2 /min } }"])(
    "a rate in Carter's units to %s",
    async (value) => {
      const { A } = await run(prp(".COE\nK 9\n.RXN\n1) COEF K ; A = B"), `K: ${value}`);
      expect(A).toBeCloseTo(LEFT, 6);
    },
  );

  it("a .LET value that replaces one of the MCM", async () => {
    const files = { a: "@b.fac\n.LET\nK = 9", "b.fac": "K = 1 ;\n% K : A = B ;" };
    expect((await run(files, "K: 0.1 /min")).A).toBeCloseTo(LEFT, 6);
  });

  it("with no warning, unless nothing uses it", async () => {
    const scenario = `${TEN_MINUTES}initial: { A: 1 ppm }\ninputs: { K: 0.1, UNUSED: 1 }`;
    const { warnings } = await runOf(prp(".COE\nK 9\nUNUSED 2\n.RXN\n1) COEF K ; A = B"), scenario);
    expect(warnings.map(({ message }) => message)).toEqual(["m has no input UNUSED"]);
  });

  it("no yield to a series", async () => {
    const series = "Y: { values: { 0 min: 0, 10 min: 1 } }";
    await expect(run(prp(".RXN\n1) 0.1 ; A = #Y B"), series)).rejects.toThrow("Y varies");
  });

  it("anew for each member of a study", async () => {
    const path = folderWith({
      "a.rxn": ".LET\nY = 0\n.RXN\n1) 1 ; NO2 = #Y O3",
      "s.yaml":
        "mechanism: a.rxn\ntime: { duration: 9 h }\ninitial: { NO2: 400 ppb }\ninputs: { Y: 0.5 }",
      "study.yaml":
        "scenario: s.yaml\ncontrols: { vary: { Y: { set: inputs.Y, to: [0.25, 0.75] } } }",
    });
    const { stdout } = await mechc("study", path("study.yaml"), "--threads", "1");
    expect(stdout).toMatch(/0\.25 .*\b100\b[^]*0\.75 .*\b300\b/);
  });

  it("as the list of rates does", async () => {
    const files = prp(".COE\nK 9\n.RXN\n1) COEF K ; A = #Y B");
    const [{ k, products }] = await ratesOf(files, { inputs: { K: 6, Y: 0.5 } });
    expect([k, products]).toEqual([0.1, { B: 0.5 }]);
  });

  it("for a comparison too", async () => {
    const path = folderWith({
      "a.rxn": ".LET\nY = 0\n.RXN\n1) 1 ; NO2 = #Y O3",
      "b.rxn": ".LET\nY = 0\n.RXN\n1) 2 ; NO2 = #Y O3",
      "s.yaml":
        "mechanism: a.rxn\ntime: { duration: 1 h }\ninitial: { NO2: 80 ppb }\ninputs: { Y: 0.5 }",
    });
    const args = [path("a.rxn"), path("b.rxn"), "--scenario", path("s.yaml"), "--json"];
    const { stdout, stderr } = await mechc("diff", ...args);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout).scenario.a.O3.peak).toBeCloseTo(40, 2);
  });
});

describe("a coefficient with no value", () => {
  it("is 0 in Carter's files, with one warning", async () => {
    const files = prp(".RXN\n1) 1 ; A = #Y1 B + #Y2 C\n2) COEF F ; A = B\n3) 1 ; A + #G = B");
    expect(await ratesOf(files)).toMatchObject([{ products: { B: 0, C: 0 } }, { k: 0 }, { k: 0 }]);
    expect(diagnosticsOf(files)).toMatchObject([
      { code: "built-in-value", message: expect.stringMatching(/is 0: Y1, Y2, F and G$/) },
    ]);
  });

  it("is an error elsewhere, and so is a mistyped number", () => {
    expect(errorsOf("1) 1 ; A = #Y B")).toHaveLength(1);
    expect(errorsOf(prp(".RXN\n1) 1 ; A = #O.5 B"))).toEqual([expect.stringContaining("0.5?")]);
  });
});

describe(".INS INIT", () => {
  const FROZEN = prp(`.RXN\n1) 0.1 ; A = B\n2) COEF F ; C = D\n.DUM\n= A_0 + USED
.INS INIT\n'F' = 0.1*[A]\n[A_0] = [A]\n.INS SAVE\n[USED] = [A_0] - [A]`);
  const HONO = `.COE\nFRAC 0.01\n.INS INIT
[HONO] = [HONO] + 'FRAC'*[NO2] + 0.002\n'MOVED' = [HONO] - 0.002\n[NO2] = [NO2] - 'MOVED'`;

  it("runs once, before the integration", async () => {
    const values = await finalValues(FROZEN, `${TEN_MINUTES}initial: { A: 1 ppm, C: 1 ppm }`);
    expect(values.C).toBeCloseTo(LEFT, 6);
    expect(values.A_0).toBeCloseTo(1, 12);
    expect(values.USED).toBeCloseTo(1 - LEFT, 6);
  });

  it("keeps the temperature of the start", async () => {
    const files = prp(".RXN\n1) COEF F ; A = B\n.INS INIT\n'F' = TEMP/3000.");
    const warming = "temperature: { values: { 0 min: 300 K, 10 min: 400 K } }";
    const { A } = await finalValues(files, `${TEN_MINUTES}${warming}\ninitial: { A: 1 ppm }`);
    expect(A).toBeCloseTo(LEFT, 6);
  });

  it.each([
    ["its own", prp(`.RXN\n1) 0.1 ; HONO = NO2\n${HONO}`), ""],
    ["an included", prp(`@saprc07\n${HONO}`), "humidity: 0 %\nphotolysis: { default: 0 /s }"],
  ])("sets the initial amounts of %s mechanism, in order and in ppm", async (_, files, more) => {
    const scenario = `time: { duration: 1 s }\ninitial: { NO2: 100 ppb }\ninputs: { FRAC: 0.1 }\n${more}`;
    const { species } = await runOf(files, scenario);
    expect(species.get("HONO")[0]).toBeCloseTo(12, 9);
    expect(species.get("NO2")[0]).toBeCloseTo(90, 9);
  });

  it("is refused where there is no start to run it at", async () => {
    const mechanism = await loadText(FROZEN);
    await expect(compile(mechanism)).rejects.toThrow("only a run in a box");
    expect(() => convert(mechanism, { to: "kpp" })).toThrow("only a run in a box");
  });
});

it("takes the TEMP of a .PRP file where the scenario has no temperature", async () => {
  const { conditions } = await runOf(prp("TEMP 305.\n.RXN\n1) 0.1 ; A = B"), TEN_MINUTES);
  expect(conditions.get("temperature").values[0]).toBe(305);
});

it("does not dilute what .NODIL lists", async () => {
  const scenario = `${TEN_MINUTES}dilution: 0.1 /min\ninitial: { A: 1 ppm, WALL: 1 ppm }`;
  const { A, WALL } = await finalValues(prp(".RXN\n1) 0 ; A = WALL\n.NODIL\nWALL"), scenario);
  expect(A).toBeCloseTo(LEFT, 6);
  expect(WALL).toBeCloseTo(1, 12);
});
