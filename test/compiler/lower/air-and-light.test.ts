import { describe, expect, it } from "vitest";
import { finalValues } from "../../support/runs.js";
import { codesOf, irOf, ratesOf } from "../../support/sources.js";

const AIR = 101325 / (1.380649e-23 * 298.15) / 1e6;
const K_NO_O3 = 3e-12 * Math.exp(-1500 / 298.15) * AIR * 1e-9;
/** The photostationary state of 20 ppb NO2: j (20 − x) = k x². */
const OZONE = (Math.sqrt(8e-3 ** 2 + 4 * K_NO_O3 * 8e-3 * 20) - 8e-3) / (2 * K_NO_O3);
const NOON = `time: { duration: 30 min }
photolysis: { default: 8e-3 /s }
initial: { NO2: 20 ppb }`;

const kppEquations = (hv, o2, m) => `#EQUATIONS
NO2 + ${hv} = NO + O : J(4);
O + ${o2} + ${m} = O3 + ${m} : 6e-34;
O3 + NO = NO2 + ${o2} : 3.0e-12*EXP(-1500/TEMP);`;
const KPP_SPECIES = "#DEFVAR NO = IGNORE; NO2 = IGNORE; O = IGNORE; O3 = IGNORE;";
const rxn = (hv, o2, m) => `.RXN
1) PF=NO2 ; NO2 + ${hv} = NO + O
2) 6e-34 ; O + ${o2} + ${m} = O3 + ${m}
3) ARR(3e-12, 1500) ; O3 + NO = NO2 + ${o2}`;

const NOX_CYCLES = {
  rxn,
  "rxn with .CON": (hv, o2, m) => `.CON\n${hv}\n${o2}\n${m}\n${rxn(hv, o2, m)}`,
  "rxn with .SPECIES": (hv, o2, m) => `.SPECIES\n${o2} O2\n${rxn(hv, o2, m)}`,
  "rxn in Carter's units": (hv, o2, m) => `.UNITS=PPM\n${rxn(hv, o2, m)}`,
  "KPP equations": kppEquations,
  "KPP with #DEFVAR": (...names) => `${KPP_SPECIES}\n${kppEquations(...names)}`,
  "KPP with #DEFFIX": (hv, o2, m) =>
    `${KPP_SPECIES}\n#DEFFIX ${o2} = IGNORE; ${m} = IGNORE;\n${kppEquations(hv, o2, m)}`,
  "KPP with ALL_SPEC": (...names) =>
    `${KPP_SPECIES}\n${kppEquations(...names)}\n#INITVALUES ALL_SPEC = 0;`,
  CMAQ: (hv, o2, m) => `REACTIONS[CM] =
<1> NO2 + ${hv} = NO + O # 1.0/<NO2>;
<2> O + ${o2} + ${m} = O3 + ${m} # 6e-34;
<3> O3 + NO = NO2 + ${o2} # 3e-12@1500;
END MECH`,
  FACSIMILE: (hv, o2, m) => `% J<4> : NO2 + ${hv} = NO + O ;
% 6D-34 : O + ${o2} + ${m} = O3 + ${m} ;
% 3D-12*EXP(-1500/TEMP) : O3 + NO = NO2 + ${o2} ;`,
};

describe.each(Object.entries(NOX_CYCLES))("air and light in %s", (_, write) => {
  it.each(["HV O2 M", "hv O2 M", "Hv o2 m"])(
    "reach the photostationary state: %s",
    async (names) => {
      const { O3 } = await finalValues(write(...names.split(" ")), NOON);
      expect(O3 / OZONE).toBeCloseTo(1, 5);
    },
  );
});

describe("gases of the air", () => {
  it.each([
    "1) 1e-22 ; A + H2O = B",
    "1) 1e-22*H2O ; A = B",
    "1) 1e-22*[h2o] ; A = B",
    "1) 5e-23 ; A + H2O = B\n2) 5e-23 ; A + h2o = B",
    "% 1D-22*h2o : A = B ;",
    "#DEFVAR A = IGNORE; B = IGNORE;\n#EQUATIONS A + H2O = B : 1e-22;",
    "REACTIONS[CM] =\nA + h2o = B # 1e-22;\nEND MECH",
  ])("take water from the scenario: %s", async (text) => {
    const scenario = "time: { duration: 1e4 s }\nwater: 1e18 molec/cm3\ninitial: { A: 1 ppb }";
    expect((await finalValues(text, scenario)).A).toBeCloseTo(Math.exp(-1), 6);
  });

  it("stand in a rate by their names, as in the MCM", async () => {
    const [{ k }] = await ratesOf("1) 1e-20*O2 + 1e-21*N2 ; A = B");
    expect(k / ((1e-20 * 0.2095 + 1e-21 * 0.7809) * AIR)).toBeCloseTo(1, 12);
  });

  it("have the declared amount in any spelling", async () => {
    const { species, reactions } = await irOf(".RXN\n1) 1e-20 ; A + o2 = B\n.CON\nO2 1000");
    expect(reactions[0].reactants).toEqual(["A", "O2"]);
    expect(species.find(({ name }) => name === "O2").initial.value).toBe(1e-3);
  });

  it.each([
    ["only a product", "1) 1e-14 ; O3 + NO = NO2 + O2", "O2"],
    ["declared as variable", ".ACT\nO2\n.RXN\n1) 1e-14 ; A + O2 = B", "O2"],
    ["a link of a chain", "1) 1e-3 ; N1 = N2\n2) 1e-14 ; N2 + A = N3", "N2"],
    ["a letter", "1) 1e-3 ; l = m\n2) 1e-14 ; m + k = n", "m"],
  ])("leave a variable what is %s", async (_, text, name) => {
    expect((await irOf(text)).species.find((each) => each.name === name).constant).toBe(false);
  });
});

describe("light", () => {
  it("is no reactant under a constant rate either", async () => {
    const [{ reactants, equation }] = await ratesOf("1) 8e-3 ; NO2 + hν = NO + O");
    expect([reactants, equation]).toEqual([["NO2"], "NO2 + hv = NO + O"]);
  });

  it("leaves a compound called HV alone, with a warning", async () => {
    const text = "% 1D-11 : HV + OH = LV ;";
    expect(codesOf(text)).toEqual(["doubtful-name"]);
    expect((await ratesOf(text))[0].reactants).toEqual(["HV", "OH"]);
  });

  it.each(["", ".UNITS=OK", ".UNITS=PPM"])("drives a source in ppm under '%s'", async (units) => {
    const text = `A source\n.COE\nSRC 1e-3\n${units}\n.RXN
1) PF=NO2 ; HV + #SRC = A
2) SAMEK 1 ; HV + #SRC = B
3) PF=NO2 ; C + X + HV = D
.CON\nX 0.1\n.END`;
    const scenario = `time: { duration: 10 min }
photolysis: { rates: { NO2: 1 /min } }
initial: { C: 1 ppb }`;
    const { A, B, C } = await finalValues({ "m.prp": text }, scenario);
    [A / 10, B / 10, C * Math.E].forEach((ratio) => expect(ratio).toBeCloseTo(1, 6));
  });
});
