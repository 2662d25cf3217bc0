import { describe, expect, it } from "vitest";
import { check, load } from "../../../compiler/index.js";
import { shipped } from "../../../io/shipped.js";
import { folderWith, mechc } from "../../support/cli.js";
import { describeShared, shared } from "../../support/shared.js";
import { errorsOf, inMemory, kpp, loadText } from "../../support/sources.js";

const warningsOf = async (source) => (await loadText(source)).warnings;
const DOUBTS = /^(implausible-rate|doubtful-name|similar-names)$/;

describe("loading reports an impossible rate", () => {
  it.each([
    ["1) FALLOFF(1.8e-30, 2.8e-11, 0.6) ; OH + NO2 + M = HNO3 + M", /M is counted twice/],
    ["1) FALLOFF ; OH + NO2 + m = HNO3\n 1.8e-30\n 2.8e-11\n 0.6", /M is counted twice/],
    ["1) FALLOFF(1e-22, 0.05, 0.6)*M ; N2O5 = NO2 + NO3", /do not multiply it by M/],
    ["1) 6e-34*M ; O + O2 + M = O3", /M is counted twice/],
    ["1) 1.1e-11 ; OH + NO2 + M = HNO3", /take M out/],
    ["1) 2.3e-13 ; OH + CO + O2 = HO2", /amount of O2/],
    ["% KMT08 : OH + NO2 + M = HNO3 ;", /M is counted twice/],
    ["REACTIONS[CM] =\nOH + NO2 + M = HNO3 # 1.8e-30 & 2.8e-11;\nEND MECH", /M is counted twice/],
    [kpp("A B", "A + B + M = A : FALL(1.8e-30,0.,0.,2.8e-11,0.,0.,0.6);"), /M is counted twice/],
    ["1) 3.0e-12 1500 ; O3 + NO = NO2", /write ARR\(3e-12, 1500\)/],
    ["1) 4.8e-11 -250 ; OH + HO2 = H2O", /write ARR\(4.8e-11, -250\)/],
    ["1) K1+K2[M] ; A + B = C\n 2e-13\n 1e-33 980", /write ARR\(1e-33, 980\)/],
    ["K = 3D-12*EXP(-1500*TEMP) ;\n% K : A + B = C ;", /activation energy/],
    ["% J<54> : A + OH = B ;", /multiplied by A and OH/],
    ["1) PF=NO2 ; NO2 + O2 + hv = NO + O3", /multiplied by NO2 and O2/],
    ["1) J(NO2) ; NO2 + M = NO + O", /multiplied by NO2 and M/],
    ["REACTIONS[CM] =\nA + OH = B # 1.0/<J>;\nEND MECH", /multiplied by A and OH/],
    [kpp("A B OH", "A + OH + hv = B : 1e-3*SUN;"), /multiplied by A and OH/],
  ])("in %j", async (source, hint) => {
    expect((await warningsOf(source)).filter(({ code }) => DOUBTS.test(code))).toMatchObject([
      { code: "implausible-rate", hint: expect.stringMatching(hint) },
    ]);
  });

  it("says what is wrong with an Ea in kelvin that overflows", () => {
    expect(errorsOf("1) 2e-13 -1500 ; A + B = C")[0]).toMatch(/invalid-rate.*ARR\(2e-13, -1500\)/);
  });

  it.each([
    "1) 0 1500 ; A + B = C",
    "1) 1e-19*J(O1D) ; O3 + H2O = #2 OH",
    "1) 1.0 ; A + B = C ! mechc: allow implausible-rate",
    kpp(
      "A B",
      "A + B = B : 26.6;",
      "#INITVALUES A = 1.0;\n#INLINE F90_INIT\nTEND = 9.\n#ENDINLINE",
    ),
  ])("but not in %j", async (source) => {
    expect(await warningsOf(source)).toEqual([]);
  });
});

describe("loading reports a name", () => {
  it.each([
    ["H2O2 = 2OH", "a yield is written #2 OH"],
    ["A = 0.5GLY", "a yield is written #0.5 GLY"],
    ["A = .5CO", "a yield is written #.5 CO"],
    ["A = 2*RO2", "a yield is written #2 RO2"],
    ["A = 2xOH", "a yield is written #2 OH"],
    ["A = OH*2", "a yield is written #2 OH"],
    ["A = B + 3B", "a yield is written #3 B"],
    ["2HO2 = H2O2", "repeat a reactant: HO2 + HO2"],
    ["A =>B", "write '=' between reactants and products"],
    ["PAR = B-0.1PAR", "a negative yield is written + #-0.1 PAR"],
    ["A = NO2,", "write only '+' between species"],
  ])("that is glued in %s", async (equation, hint) => {
    expect(await warningsOf(`1) 1e-3 ; ${equation}`)).toMatchObject([
      { code: "doubtful-name", hint },
    ]);
  });

  it("but none of SAPRC's, and none that is declared", async () => {
    const source = `.ACT\n2OH\n.RXN
1) 1e-3 ; 3-CARENE = 2OH + 13BDE + BZ(NO2)-O. + O*1D2 + C-O2. + RO2-N. + 2MBUTENE`;
    expect(await warningsOf(source)).toEqual([]);
  });

  it.each(["H02", "ho2", "HO₂", "H(O2)"])("that looks like another: %s", async (name) => {
    expect(await warningsOf(`1) 1e-3 ; A = ${name}\n2) 8e-12 ; HO2 + NO = OH`)).toMatchObject([
      { code: "similar-names" },
    ]);
  });
});

describe("O and H that O2, H2O and CO2 cannot explain", () => {
  const imbalances = async (source) => {
    const { name, host } = inMemory(source);
    const { diagnostics } = await check(name, { host });
    return diagnostics.filter(({ code }) => code === "unbalanced").map(({ message }) => message);
  };
  const ETHANE = ".SPECIES\nETH C2H6\nETO2 C2H5O2\nETO C2H5O\nACD C2H4O\n.RXN\n";

  it.each([
    ["1) 1e-11 ; OH + NO = HNO3", "gains 1 O"],
    [".SPECIES\nOH OH\nNO NO\nHNO3 HNO3\n.RXN\n1) 1e-11 ; OH + NO = HNO3", "gains 1 O"],
    ["% 1D-11 : HO2 + NO = NO2 ;", "loses 1 O and loses 1 H"],
    ["1) PF=X ; H2O2 + hv = OH", "loses 1 O and loses 1 H"],
    [`${ETHANE}1) 1e-11 ; ETH + OH = ETO`, "loses 2 H"],
  ])("are found in %j", async (source, change) => {
    expect(await imbalances(source)).toEqual([expect.stringContaining(`1 ${change}, which`)]);
  });

  it.each([
    "1) 1e-14 ; O3 + NO = NO2",
    "1) 2e-13 ; OH + CO = HO2",
    "1) 1e-4 ; N2O5 = #2 HNO3",
    "1) PF=X ; HCHO + hv = CO",
    `${ETHANE}1) 1e-11 ; ETH + OH = ETO2\n2) 1e-11 ; ETO2 + NO = ACD + HO2 + NO2`,
    "RO2 = CH3O2 ;\n% 1D-13*RO2 : CH3O2 = CH3O ;",
  ])("are not found in %j", async (source) => {
    expect(await imbalances(source)).toEqual([]);
  });
});

it.each([
  ["run", "s.yaml"],
  ["compile", "m.rxn", "-o", "out"],
  ["study", "study.yaml", "--threads=1"],
  ["diff", "m.rxn", "sound.rxn", "--scenario=", "s.yaml"],
  ["evaluate", "s.yaml", "--observations=", "seen.csv"],
])("mechc %s shows them", async (command, ...words) => {
  const path = folderWith({
    "m.rxn": "1) 3.0e-12 1500 ; O3 + NO = NO2",
    "sound.rxn": "1) ARR(3.0e-12, 1500) ; O3 + NO = NO2",
    "s.yaml": "mechanism: m.rxn\ntime: { duration: 1 min }\ninitial: { O3: 9 ppb, NO: 1 ppb }",
    "study.yaml": "scenario: s.yaml\nbudgets: {}",
    "seen.csv": "time (s),O3 (ppb)\n0,9\n30,8\n60,7",
  });
  const args = words.map((word) => (word.startsWith("-") ? word.replace(/=$/, "") : path(word)));
  const { status, stderr } = await mechc(command, ...args);
  expect(stderr.match(/implausible-rate/g), stderr).toHaveLength(1);
  expect(status).toBe(0);
});

it("doubts nothing in the shipped mechanisms that stand alone", async () => {
  for (const name of shipped("mechanism").keys()) {
    if (!/^(li-|uptake)/.test(name)) expect((await load(name)).warnings).toEqual([]);
  }
});

describeShared("published mechanisms", () => {
  it.each(["kpp/stock/saprc99.def", "kpp/legacy/smog.def", "kpp/mcm/bcary.kpp"])(
    "%s loads with no doubt, which is left to check",
    async (file) => {
      const doubts = (diagnostics) => diagnostics.filter(({ code }) => DOUBTS.test(code));
      expect(doubts((await load(shared(`corpus/${file}`))).warnings)).toEqual([]);
      expect(doubts((await check(shared(`corpus/${file}`))).diagnostics)).toHaveLength(1);
    },
  );
});
