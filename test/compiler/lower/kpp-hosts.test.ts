import { describe, expect, it } from "vitest";
import { evaluatorFor } from "../../../compiler/ir/evaluate.js";
import { variablesOf } from "../../../compiler/kernel/variables.js";
import { expectClose } from "../../support/numbers.js";
import {
  codesOf,
  diagnosticsOf,
  errorsOf,
  irOf,
  kpp,
  modelOf,
  ratesOf,
} from "../../support/sources.js";

const T = 280;
const M = 2e19;
const WATER = 3e17;
const { exp, log10 } = Math;
const a = (factor, b = 0, c = 0, t = T) => factor * exp(-b / t) * (t / 300) ** c;
const fall = (low, high, f, n = 1) =>
  (low / (1 + low / high)) * f ** (1 / (1 + (log10(low / high) / n) ** 2));
const withRates = (rates, rest = "") =>
  kpp("A B", rates.map((rate) => `A = B : ${rate};`).join("\n"), rest);
const block = (purpose, body) => `#INLINE F90_${purpose}\n${body}\n#ENDINLINE\n`;
const needsOf = async (text) => variablesOf(await irOf(text));
const namesOf = (list) => list.map(({ name }) => name);

async function kOf(rate, rest?) {
  const mechanism = await irOf(withRates([rate], rest));
  const given = ({ name }) => (name === "H2O" ? WATER : undefined);
  return evaluatorFor(mechanism, { temperature: T, air: M, given })(mechanism.reactions[0].rate);
}

describe("the laws of hosts", () => {
  const troe = fall(1e19 * a(2e-30, 0, -4, 250), a(1e-12, 0, -0.5, 250), 0.6);
  const jpl = fall(M * a(2e-30, 0, -4), a(1e-12, 0, -0.5), 0.6);
  const nitrate = fall(2e-22 * exp(6) * M, 0.43 * (T / 298) ** -8, 0.41);
  const ratio = fall(1.94e-22 * exp(0.97 * 4) * M, 0.826 * (300 / T) ** 8.1, 0.411);
  const shift = 5e15 * exp(-12200 / T + 1e8 / T ** 3);
  const isomer = (0.09 * shift) / (shift + a(2e14, 8830));
  const glycol = 1 - 11.0729 * exp(-T / 73);
  const acetol = 1 - 23.7 * exp(-T / 60);
  const width = 0.75 - 1.27 * log10(0.3);

  it.each([
    ["ARR2(2., 500.)", 2 * exp(500 / T)],
    ["ARR2(2., 500., 250.)", 2 * exp(-2)],
    ["ARR(2., 500., 3., 250.)", a(2, 500, 3, 250)],
    ["THERMAL_T2(2., 500., 250.)", 2 * 250 ** 2 * exp(-2)],
    ["TROE(2e-30, 4., 1e-12, .5, 250., 1e19)", troe],
    ["TROEE(3., 500., 2e-30, 4., 1e-12, .5, 250., 1e19)", 3 * exp(-2) * troe],
    ["FALL(2e-30, 0., -4., 1e-12, 0., -.5, .6, 250., 1e19)", troe],
    [
      "F2(2e-30, 5., 1., 1e-12, 7., 2., .4, 1.3, TEMP, C_M)",
      fall(M * a(2e-30, 5, 1), a(1e-12, 7, 2), 0.4, 1.3),
    ],
    ["EP3(1., 500., 1e-19, 250., 250., 1e19)", exp(-2) + exp(-1)],
    ["EP2(1., 500., 3., 0., 1e-19, 0., 250., 1e19)", exp(-2) + 0.75],
    ["GCARR_ab(2., 3.)", 2 * (300 / T) ** 3],
    ["GCARR_ac(2., 500.)", 2 * exp(500 / T)],
    ["GCARR_abc(2., 3., 500.)", 2 * (300 / T) ** 3 * exp(500 / T)],
    ["GCJPLPR_aa(2e-30, 1e-12, .5)", fall(2e-30 * M, 1e-12, 0.5)],
    ["GCJPLPR_aba(2e-30, 4., 1e-12, .5)", fall(M * a(2e-30, 0, -4), 1e-12, 0.5)],
    ["GCJPLPR_abab(2e-30, 4., 1e-12, .5, .6)", jpl],
    [
      "GCJPLPR_abcabc(2e-30, 4., 9., 1e-12, .5, 7., .6)",
      fall(M * a(2e-30, -9, -4), a(1e-12, -7, -0.5), 0.6),
    ],
    ["GCJPLEQ_acabab(3., 500., 2e-30, 4., 1e-12, .5, .6)", jpl / a(3, -500)],
    [
      "GCJPLAC_ababac(2e-30, 4., 1e-12, .5, 3., 500., .6)",
      a(3, -500) * (1 - jpl / a(1e-12, 0, -0.5)),
    ],
    [
      "GC_PAN_acac(2e-28, -7., 1e-11, -1., .3)",
      fall(M * a(2e-28, 0, -7), a(1e-11, 0, -1), 0.3, width),
    ],
    ["GC_PAN_abab(1e-5, -1e4, 2e17, -14e3, .3)", fall(M * a(1e-5, 1e4), a(2e17, 14e3), 0.3, width)],
    [
      "GC_HO2HO2_acac(3e-13, 460., 2e-33, 920.)",
      (a(3e-13, -460) + M * a(2e-33, -920)) * (1 + WATER * a(1.4e-21, -2200)),
    ],
    ["GC_NIT(2., 350., 1.2, 6., 1., 1e-3)", (a(2, -350) * 0.72 * nitrate) / (nitrate + 1.2)],
    ["GC_ALK(2., 350., 1.2, 6., 1., 1e-3)", (a(2, -350) * 0.72 * 1.2) / (nitrate + 1.2)],
    ["GC_RO2NO_A2_aca(2., 350., 4.)", (a(2, -350) * ratio) / (1 + ratio)],
    ["GC_RO2NO_B2_aca(2., 350., 4.)", a(2, -350) / (1 + ratio)],
    ["GC_RO2NO_A1_ac(2., 0.) + 10*GC_RO2NO_B1_ac(2., 0.)", 19.9946],
    ["GC_ISO1(2., 390., .09, 5e15, -12200., 2e14, -8830.)", a(2, -390) * (1 - isomer)],
    ["GC_ISO2(2., 390., .09, 5e15, -12200., 2e14, -8830.)", a(2, -390) * isomer],
    ["GC_EPO_a(2., 390., 1e-19)", a(2, -390) / 3],
    ["GC_TBRANCH_1_acac(2., 390., 26., -1130.)", a(2, -390) / (1 + a(26, 1130))],
    ["GC_RO2HO2_aca(2., 1300., 4.)", a(2, -1300) * (1 - exp(-0.98))],
    [
      "GC_DMSOH_acac(8e-39, 5376., 1e-5, 3644.)",
      (a(8e-39, -5376) * M * 0.2095) / (1 + a(1e-5, -3644) * 0.2095),
    ],
    ["GC_GLYXNO3_ac(2., 0.)", (2 * 7.69) / 11.88],
    ["GC_GLYCOH_A_a(1.) + 10*GC_GLYCOH_B_a(1.)", 10 - 9 * glycol],
    ["GC_HACOH_A_ac(1., 0.) + 10*GC_HACOH_B_ac(1., 0.)", 10 - 9 * acetol],
    ["ARRPLUS_abde(2., 500., 1., -1e-3) + ARRPLUS_ade(2., 1., -1.)", a(2, 500) * 0.72],
    ["TUNPLUS_abcde(5e15, -12200., 1e8, 1., 1e-3)", shift * 1.28],
    ["M + C_M + NUMDEN + cair + O2 + N2 + C_H2O", (4 + 0.2095 + 0.7809) * M + WATER],
  ])("%s", async (rate, expected) => expectClose(await kOf(rate), expected));

  it("gives both values of k3rd_jpl_activation", async () => {
    const code =
      block("GLOBAL", "REAL k(2)") +
      block("RCONST", "k = k3rd_jpl_activation(cair, 7e-33, 2., 1e-12, -1., 2e-13, 65.)");
    const high = (1e-12 * T) / 298;
    const association = fall(7e-33 * M * (298 / T) ** 2, high, 0.6);
    expectClose(await kOf("k(ASSOC)", code), association);
    expectClose(await kOf("k(DISSOC)", code), a(2e-13, 65) * (1 - association / high));
  });
});

describe("air and water", () => {
  const LOSCHMIDT = 2.686780111e19;
  const ksOf = async (text) => (await ratesOf(text, { temperature: 273.15 })).map(({ k }) => k);

  it("takes 1e6 CFACTOR for KPP's own laws alone", async () => {
    const hosts = ["M", "EP3(0., 0., 1., 0., TEMP, C_M)"];
    const ppb = "#INITVALUES CFACTOR = 2e10;";
    expect(codesOf(withRates(hosts, ppb))).not.toContain("air-density");
    const [m, wrf, own] = await ksOf(withRates([...hosts, "EP3(0., 0., 1., 0.)"], ppb));
    expectClose(m, LOSCHMIDT, 1e-9);
    expect([wrf, own]).toEqual([m, 2e16]);
  });

  it("makes a fixed M all of the air, unless it has a value", async () => {
    const text = kpp("A", "A + M = M : 1.0;", "#DEFFIX M = IGNORE;");
    expect((await irOf(text)).species[1].initial).toEqual({ value: 1, unit: "mol/mol" });
    expect((await irOf(`${text} #INITVALUES M = 5;`)).species[1].initial.value).toBe(5);
  });

  it("asks for water, even where an idle species H2O has a default", async () => {
    const { constants } = await needsOf(
      kpp("A H2O", "A = PROD : H2O;", "#INITVALUES ALL_SPEC = 0;"),
    );
    expect(constants).toMatchObject([{ name: "H2O", initial: undefined }]);
  });

  it("does not take a product H2O for the water in the air", async () => {
    const { inputs } = await needsOf(kpp("A H2O O2", "A = H2O + O2 : H2O*O2;"));
    expect(inputs).toMatchObject([{ name: "H2O", unit: "molec/cm3" }]);
  });

  it("starts from the M, O2 and H2O of INIT", async () => {
    const text = withRates(["O2", "KMT06", "M"], block("INIT", "M = 2e19; O2 = .25*M; H2O = 0."));
    expect(await ksOf(text)).toEqual([5e18, 1, 2e19]);
    const [oxygen] = await ratesOf(text, { temperature: 273.15, pressure: 101325 });
    expectClose(oxygen.k, LOSCHMIDT / 4, 1e-9);
  });

  it("reads PALM's fixed species", async () => {
    const init = block("INIT", "fix(indf_h2o) = qvap\n fix(indf_o2) = 0.2e+6_dp * fakt");
    const { constants } = await needsOf(
      kpp("A", "A + O2 + H2O = A : 1.;", `#DEFFIX H2O; O2;\n${init}`),
    );
    expect(constants[0].initial).toBeUndefined();
    expect(constants[1].initial).toEqual({ value: expect.closeTo(0.2, 15), unit: "mol/mol" });
  });
});

describe("what only a host knows", () => {
  it("names photolysis rates", async () => {
    const text = withRates(["j(Pj_no2) + J(PJ_NO2)", "phot(j_o3)", "jx(ip_HONO)", "PHOTOL(11)"]);
    expect((await needsOf(text)).photolysis).toEqual(
      ["NO2", "O3", "HONO", "PHOTOL_11"].map((name) => ({ name })),
    );
  });

  it("gives each distinct call one input, with the unit of its rate", async () => {
    const equations = `A = B : Uptake(SR_MW(ind_A), 0.1_dp, State_Het);
      B = A : uptake( SR_MW(ind_A), 1.0d-1, State_Het );
      B = A : Uptake(SR_MW(ind_A), 0.2_dp, State_Het);
      A + B = A : K_MT(2) + Cloud(.TRUE., State_Het);
      A = B : 2*State_Het%area(1)*TROP;`;
    expect((await needsOf(kpp("A B", equations))).inputs).toEqual([
      { name: "Uptake_A", unit: "/s" },
      { name: "Uptake_A_2", unit: "/s" },
      { name: "K_MT_2", unit: "cm3/molec/s" },
      { name: "Cloud", unit: "cm3/molec/s" },
      { name: "State_Het_area_1", unit: "" },
      { name: "TROP", unit: "" },
    ]);
  });

  it("tells calls apart by the values of their arguments", async () => {
    const code = block("RCONST", "USE host\n g = 1; K = up(g, state); g = 2; L = up(g, state)");
    expect(namesOf((await needsOf(withRates(["K + L"], code))).inputs).sort()).toEqual([
      "up",
      "up_2",
    ]);
  });

  it("takes a variable that is declared and never set for an input", async () => {
    const { inputs } = await needsOf(withRates(["RH*v(2)"], block("GLOBAL", "REAL RH, v(3)")));
    expect(namesOf(inputs)).toEqual(["RH", "v_2"]);
  });

  const MISSPELT = ["TMEP", "TROEEE(1., rh)", "J(J_N02)", "LAW(2., TEMP)"];
  const findingsOf = (text) =>
    diagnosticsOf(text)
      .filter(({ code }) => /name|function/.test(code))
      .map(({ line, code, hint }) => [line, code, hint]);

  it("refuses misspelt names in a plain file", () => {
    expect(findingsOf(withRates(MISSPELT))).toEqual([
      [3, "unknown-name", "did you mean TEMP?"],
      [4, "unknown-function", "did you mean TROEE?"],
      [5, "doubtful-name", "did you mean J_NO2?"],
      [6, "unknown-function", undefined],
    ]);
  });

  it.each(["#WRFCONFORM", block("RCONST_USE", "USE host")])(
    "takes a host's name as an input however it is spelt, and warns, after %j",
    async (rest) => {
      expect(findingsOf(withRates(MISSPELT, rest))).toEqual([
        [3, "doubtful-name", "did you mean TEMP?"],
        [4, "doubtful-name", "did you mean TROEE?"],
        [5, "doubtful-name", "did you mean J_NO2?"],
        [6, "unknown-function", undefined],
      ]);
      const { inputs } = await needsOf(withRates(["TEMPO", "wetness"], rest));
      expect(namesOf(inputs)).toEqual(["TEMPO", "wetness"]);
    },
  );

  it("makes no input of an unknown name in a plain file", () => {
    expect(errorsOf(withRates(["wetness", "table(1)"]))).toEqual([
      "3:9 unknown-name",
      "4:9 unknown-function",
    ]);
  });
});

describe("the MCM", () => {
  it("names photolysis by the MCM's number in both numberings", async () => {
    const lights = async (rates, rest?) =>
      namesOf((await needsOf(withRates(rates, rest))).photolysis);
    expect(await lights(["J(11)", "J(J_NOA)"])).toEqual(["J11", "J56"]);
    expect(await lights(["J(11)", "J(J_HCHO_H)"], block("RCONST", "USE constants_mcm"))).toEqual([
      "J13",
      "J11",
    ]);
    expect((await irOf(withRates(["2*J(4)"]))).reactions[0].photolytic).toBe(true);
  });

  it("warns once of built-in values, and prefers the file's own", async () => {
    const text = withRates(["KDEC*KMT01*J(4)", "KRO2NO"], block("RCONST", "KRO2NO = 3"));
    expect(codesOf(text).filter((code) => code === "built-in-value")).toHaveLength(1);
    expect((await ratesOf(text))[1].k).toBe(3);
  });

  it("finds the fit in any arrangement, and only a fit", async () => {
    const code =
      block("GLOBAL", "REAL zenith, J(9)") +
      block(
        "RCONST",
        "c = COS(zenith); s = 1/c\n J(1) = EXP(-.3*s)*2*c**.5\n J(2) = 3*c*EXP(-1/c)\n J(3) = c + 1",
      );
    const { photolysis, inputs } = await needsOf(withRates(["J(1) + J(2) + J(3)"], code));
    expect(photolysis).toEqual([
      { name: "J1", fit: { l: 2, m: 0.5, n: 0.3 } },
      { name: "J2", fit: { l: 3, m: 1, n: 1 } },
    ]);
    expect(inputs).toEqual([{ name: "zenith", unit: "rad" }]);
  });

  it("reads equations that come with no declarations", async () => {
    const { species, definitions } = await irOf(
      "{1.} AO2 = B : 2D-13*RO2 ;\n{2.} B + NO2 = : 1D-11 ;",
    );
    expect(namesOf(species)).toEqual(["AO2", "B", "NO2"]);
    expect(definitions).toMatchObject([
      { name: "RO2", value: { kind: "concentration", name: "AO2" } },
    ]);
  });

  it("checks the members of RO2", () => {
    const text = withRates(["RO2"], block("RCONST", "RO2 = C(ind_A) + C(ind_NOSUCH)"));
    expect(errorsOf(text)).toEqual(["5:20 unknown-species (declare it under #DEFVAR or #DEFFIX)"]);
  });

  it("keeps a long RO2 one definition over a chain of 1,200 reactions", async () => {
    const names = Array.from({ length: 1201 }, (_, n) => `R${n}`);
    const equations = names.slice(1).map((name, n) => `R${n} = ${name} : 1e-13*RO2;`);
    const sum = block("RCONST", `RO2 = ${names.map((name) => `C(ind_${name})`).join(" + &\n")}`);
    const text = kpp(names.join(" "), equations.join("\n"), sum);
    expect((await irOf(text)).definitions).toMatchObject([
      { name: "RO2", value: { operands: { length: 1201 } } },
    ]);
    expect((await modelOf(text, "ts")).species).toHaveLength(1201);
  });
});

describe("counters", () => {
  const equations = "A = B : 1.; B = 3 A : 1.; 2 A = C - B : 1.; A = .1 A + .2 A + .7 A + C : 1.;";

  it("adds the net production and loss of families", async () => {
    const text = kpp("A B C", equations, "#FAMILIES Px : A + 2B; Lx : A + 2B; LC : C;");
    const listed = await ratesOf(text);
    expect(listed.map(({ products: { Px, Lx } }) => [Px, Lx])).toEqual([
      [1, undefined],
      [1, undefined],
      [undefined, 2],
      [undefined, undefined],
    ]);
    const { species, controlled } = await needsOf(text);
    expect(namesOf(species.slice(controlled))).toEqual(["C", "Px", "Lx"]);
  });

  it("counts each reaction under #FLUX on", async () => {
    const products = async (flux) => (await ratesOf(kpp("A B C", equations, flux)))[1].products;
    expect(await products("#FLUX on")).toEqual({ A: 3, RR2: 1 });
    expect(await products("#FLUX on #FLUX off")).toEqual({ A: 3 });
  });

  it.each([
    ["#FAMILIES Ox : A;", "4:11 invalid-value"],
    ["#FAMILIES PA : A; PA : B;", "4:19 redeclared"],
    ["#FAMILIES PA : AA;", "4:16 unknown-species (did you mean A?)"],
    ["#FLUX yes", "4:7 invalid-value"],
  ])("refuses %s", (rest, error) =>
    expect(errorsOf(kpp("A B C", equations, rest))).toEqual([error]),
  );
});

describe("faults that users of KPP report", () => {
  it("keeps duplicate reactions", async () => {
    expect((await ratesOf(withRates(["1.0", "2.0"]))).map(({ k }) => k)).toEqual([1, 2]);
  });

  it("drops a zero term of GCARR_abc from the law", async () => {
    const { reactions } = await irOf(withRates(["GCARR_abc(2d-12,0d0,-300d0)"]));
    const values = reactions[0].rate.operands.map(({ value }) => value);
    expect([reactions[0].rate.operator, ...values.slice(0, 3)]).toEqual([
      "arrhenius",
      2e-12,
      300,
      0,
    ]);
  });

  it("reads a blank after #, and a comma between comments", async () => {
    const text = "#DEFVAR A;\n# EQUATIONS\nA = 2A : 1.; {a},{b}\nA = PROD : 2.;";
    expect(await ratesOf(text)).toHaveLength(2);
    expect(codesOf(text)).toContain("ignored-text");
  });
});
