// What published KPP files do. Values are those of KPP 3.5.0 with gfortran, or analytic.
import { describe, expect, it } from "vitest";
import { variablesOf } from "../../../compiler/kernel/variables.js";
import { folderWith, mechc } from "../../support/cli.js";
import { findingsOf, firstRate, inline, withRate } from "../../support/kpp.js";
import { columnsOf, expectClose } from "../../support/numbers.js";
import { diagnosticsOf, errorsOf, irOf, kpp, ratesOf } from "../../support/sources.js";

const RUN = `#INITVALUES A = 1;\n${inline("F90_INIT", "TSTART = 0; TEND = 100; DT = 100; TEMP = 298")}`;

async function finalAmount(text) {
  const path = folderWith({ "model.def": text });
  const { stdout } = await mechc("run", path("model.def"), "--rtol", "1e-9");
  return columnsOf(stdout).get("A").at(-1);
}

describe("rates", () => {
  it.each([
    ["MERGE(1d-2, 2d-2, TEMP > 270.0)", 0.01],
    ["MERGE(1., 2., TEMP<290.AND.TEMP>270)", 1],
    ["MERGE(1., 2., TEMP<270)*MERGE(3., 5., TEMP>=280)", 6],
    ["MERGE(1., 2., .NOT. TEMP == 280)", 2],
    ["SUM((/ 1., 2. /)*[3, 4])", 11],
    ["REAL(7,\n KIND=dp)/2 + 5e-1_wp", 4],
    ["1.0 E-2", 0.01],
    ["1.0D -2 + 2 e+ 1 + 1.0 E1", 30.01],
    ["2.* *3", 8],
    ["k_3rd(250., 1e19, 2.4e-30, 3., 1.6e-12, -.1, .6)", 1.2782426204887883e-12],
    ["k_3rd_iupac(250., 1e19, 2.4e-30, 3., 1.6e-12, -.1, .35)", 9.276965020622598e-13],
    ["k_arr(1.0e-3, -500., TEMP)", 1e-3 * Math.exp(-500 * (1 / 280 - 3.354e-3))],
  ])("%s", async (rate, k) => expectClose(await firstRate(withRate(rate)), k, 1e-10));

  it("gives both values of KPP 2's k_3rd_jpl_activation", async () => {
    const call = (name, first) => `k = ${name}(${first}2e19, 7e-33, 2., 1e-12, -1., 2e-13, 65.)`;
    const model = (text) =>
      withRate("k(ASSOC) + 10*k(DISSOC)", inline("F90_RCONST", `REAL k(2)\n${text}`));
    const expected = await firstRate(model(call("k3rd_jpl_activation", "")), {}, 250);
    expectClose(await firstRate(model(call("k_3rd_jpl_activation", "250., "))), expected);
  });

  it("refuses a rate that is a condition", () => {
    expect(findingsOf(withRate("TEMP > 290"))).toEqual(["3 invalid-rate"]);
  });

  it("runs a negative rate that corrects its duplicate, and no other", async () => {
    const text = kpp("A B", "A = B : 0.02; A = B : -0.01;", RUN);
    expectClose(await finalAmount(text), Math.exp(-1), 1e-6);
    expect(errorsOf(text.replace("-0.01", "-0.03"))).toEqual(["3:23 invalid-rate"]);
    expect(errorsOf(text.replace("A = B : -", "B = A : -"))).toEqual(["3:23 invalid-rate"]);
  });

  it("passes over an undeclared product RR, as KPP does", async () => {
    expect((await ratesOf(kpp("A B", "A = B + RR : 0.01;")))[0].products).toEqual({ B: 1 });
    expect((await ratesOf(kpp("A RR", "A = RR : 0.01;")))[0].products).toEqual({ RR: 1 });
  });

  it("reads a D exponent on CFACTOR or a coefficient, and warns that KPP does not", async () => {
    const text = kpp("A B", "A + A = B : 1.0e-12;", `${RUN}#INITVALUES CFACTOR = 2.5D10;`);
    expectClose(await finalAmount(text), 1 / 6, 1e-6);
    expect(findingsOf(text)).toEqual(["8 kpp-differs"]);
    expect(findingsOf(text.replace("D10", "E10"))).toEqual([]);
    expect(findingsOf(kpp("A B", "A = 2.5D-1 B + 1D0 A : 1.;"))).toEqual(["3 kpp-differs"]);
  });
});

describe("typing and bounds", () => {
  const half = (implicit) =>
    `FUNCTION half(x)\n${implicit}\nn = x\nhalf = 1.0d-3*(n/2)\nEND FUNCTION`;

  it.each(["IMPLICIT DOUBLE PRECISION (A-H,O-Z), INTEGER (I-N)", "IMPLICIT REAL*8 (A-H,O-Z)"])(
    "makes n an integer after %s",
    async (implicit) => {
      const text = withRate("half(7.0d0)", inline("F90_RATES", half(implicit)));
      expect([await firstRate(text), findingsOf(text)]).toEqual([0.003, []]);
    },
  );

  it("types a Fortran 77 function implicitly, whose names are its own", async () => {
    const code = ["FUNCTION F(T)", "TEMP = T/100", "NC = TEMP", "F = NC", "END"].map(
      (line) => `      ${line}`,
    );
    expect(await firstRate(withRate("F(TEMP) + TEMP", inline("F77_RATES", code.join("\n"))))).toBe(
      282,
    );
  });

  it("keeps n real, with a warning, where KPP's IMPLICIT NONE leaves it no type", async () => {
    const text = withRate("half(7.0d0)", inline("F90_RATES", half("")));
    expect([await firstRate(text), findingsOf(text)]).toEqual([0.0035, ["7 kpp-differs"]]);
  });

  it.each(["0:", "0:*", "0:2"])("counts a dummy v(%s) from 0", async (bounds) => {
    const code =
      inline("F90_GLOBAL", "REAL(dp) :: tab(3) = (/ 1d-2, 2d-2, 3d-2 /)") +
      inline(
        "F90_RATES",
        `REAL(dp) FUNCTION second(v)\nREAL(dp) :: v(${bounds})\nsecond = v(1)\nEND FUNCTION`,
      );
    expect(await firstRate(withRate("second(tab)", code))).toBe(0.02);
  });

  it("lets RCONST's own variable hide the model's", async () => {
    const code =
      inline("F90_GLOBAL", "REAL :: k = 2") +
      inline("F90_RATES", "REAL FUNCTION f()\nf = k\nEND FUNCTION") +
      inline("F90_RCONST", "REAL :: k\nk = 30");
    expect(await firstRate(withRate("k + f()", code))).toBe(32);
  });

  it("interpolates in a table, and gives no number outside it", async () => {
    const code =
      "REAL :: k(27:29) = [1., 3., 7.]\nINTEGER i\ni = TEMP/10\nx = k(i) + (TEMP/10 - i)*(k(i + 1) - k(i))";
    const text = withRate("x", inline("F90_INIT", "TEMP = 275") + inline("F90_RCONST", code));
    expect(await Promise.all([275, 285, 295].map((t) => firstRate(text, {}, t)))).toEqual([
      2,
      5,
      NaN,
    ]);
  });

  it("warns where RCONST changes what a host has given it", async () => {
    const text = withRate("TEMP", inline("F90_RCONST", "TEMP = TEMP + 5"));
    expect([await firstRate(text), findingsOf(text)]).toEqual([285, ["5 kpp-differs"]]);
  });
});

describe("fixed source form", () => {
  const model = (...lines) => withRate("ka", inline("F77_RCONST", lines.join("\n")));

  it.each([
    [`${"      ka = 1 +".padEnd(72)}&`, "     & 2"],
    [`${"      ka = 1 +".padEnd(72)}RATE0010`, "C a comment", "", "! another", "     ! 2"],
    ["\tka = 1 + ! note", "\t1 2"],
    ["     0ka = 3"],
  ])("joins %j", async (...lines) => {
    expect([await firstRate(model(...lines)), findingsOf(model(...lines))]).toEqual([3, []]);
  });

  it("warns of code past column 72, and of code that is a comment", async () => {
    const text = model(`${"      ka = 1".padEnd(72)} + 2`, "CFACTOR = 2");
    expect([await firstRate(text), findingsOf(text)]).toEqual([
      3,
      ["5 kpp-differs", "6 ignored-text"],
    ]);
  });
});

describe("indices of species", () => {
  const pool = (test) =>
    kpp("AO2 BO2 P", "AO2 = P : RO2;", "#DUMMYINDEX ON\n") +
    inline(
      "F90_RCONST",
      `RO2 = 0.\n${["AO2", "BO2"].map((name) => `IF (${test.replace("X", name)}) RO2 = RO2 + C(ind_${name})`).join("\n")}`,
    );

  it.each([
    "ind_X>0",
    "ind_X /= 0",
    "ind_X .GE. 1",
    "0 < ind_X",
    ".NOT. ind_X == 0",
    "ind_X == ind_AO2",
  ])("sums the species that react by IF (%s)", async (test) =>
    expect(await firstRate(pool(test), { AO2: 3, BO2: 50 })).toBe(3),
  );

  it("merges the steps of a running sum, unless a rate uses one", async () => {
    const code =
      "RO2 = 0.\nRO2 = RO2 + C(ind_A)\nPART = 2*RO2\nRO2 = RO2 + C(ind_B)\nRO2 = RO2 + C(ind_A)";
    const model = (rate) => withRate(rate, inline("F90_RCONST", code));
    expect((await irOf(model("RO2"))).definitions).toMatchObject([
      { name: "RO2", value: { operands: [{ name: "A" }, { name: "B" }, { name: "A" }] } },
    ]);
    expect(await firstRate(model("RO2"), { A: 1, B: 10 })).toBe(12);
    expect(await firstRate(model("RO2 + 100*PART"), { A: 1, B: 10 })).toBe(212);
  });

  it("refuses what depends on KPP's order", () => {
    expect(errorsOf(pool("ind_X > 1"))).toEqual(["7:5 unsupported"]);
  });

  it("leaves MECCA's zeroed arrays to its host", async () => {
    const files = {
      "mecca.kpp": withRate(
        "k_exf(01,ind_A) + jx(ip_NO2)",
        inline("F90_GLOBAL", "USE photol\nREAL(dp) :: k_exf(2,NSPEC) = 0., jx(IP_MAX) = 0."),
      ),
      "photol.f90": "MODULE photol\nINTEGER, PARAMETER :: ip_NO2 = 5, IP_MAX = 9\nEND MODULE",
    };
    expect(variablesOf(await irOf(files))).toMatchObject({
      inputs: [{ name: "k_exf_1_A", unit: "/s", fallback: 0 }],
      photolysis: [{ name: "NO2" }],
    });
  });
});

describe("a fixed species that RCONST sets", () => {
  const model = (code, rest = "") =>
    kpp(
      "O1D OH",
      "O1D + X = 2OH : 2.;".replace("X", /ind_(\w+)/.exec(code)[1]),
      `#DEFFIX H2O; O2;\n${rest}`,
    ) +
    inline("F90_GLOBAL", "REAL(dp) :: H2O") +
    inline("F90_RCONST", code);

  it.each(["", "#INITVALUES ALL_SPEC = 0;\n", "#INITVALUES H2O = 5;\n"])(
    "is the scenario's water after %j",
    async (rest) => {
      const { constants, inputs } = variablesOf(await irOf(model("C(ind_H2O) = H2O", rest)));
      expect([constants, inputs]).toMatchObject([[{ name: "H2O", initial: undefined }], []]);
    },
  );

  it("keeps a share of the air", async () => {
    const { constants } = variablesOf(await irOf(model("C(ind_O2) = 0.25*M")));
    expect(constants).toMatchObject([{ name: "O2", initial: { value: 0.25, unit: "mol/mol" } }]);
  });

  it("is otherwise a factor of the rate", async () => {
    const text = model("C(ind_H2O) = 10*TEMP");
    expect([(await irOf(text)).reactions[0].reactants, await firstRate(text)]).toEqual([
      ["O1D"],
      5600,
    ]);
  });

  it("cannot build on its own last value", () => {
    expect(errorsOf(model("C(ind_H2O) = 2*C(ind_H2O)"))).toEqual(["9:1 unsupported"]);
  });
});

describe("the downloads of CRI", () => {
  it("takes a bare species in the constants module for its concentration, with a warning", async () => {
    const files = {
      "cri.eqn": kpp(
        "AO2 NO",
        "AO2 = NO : KSHIFT;",
        inline("F90_RCONST", "USE constants_mcm\nCALL define_constants_mcm"),
      ),
      "constants_mcm.f90": `MODULE constants_mcm
        REAL(dp) :: KSHIFT
      CONTAINS
        SUBROUTINE define_constants_mcm
          KSHIFT = 0.004 + 4.0E-13*NO
        END SUBROUTINE
      END MODULE`,
    };
    expect([await firstRate(files, { NO: 1e10 }), findingsOf(files)]).toEqual([
      0.008,
      ["5 kpp-differs"],
    ]);
  });

  it("reads #ENDLINE, and a comment that is closed on each line", async () => {
    const text = `#INLINE F90_RCONST\n KA = 1.0D-3\n#ENDLINE {note}\n{ A list:\n A }\n B C }\n${withRate("KA")}`;
    expect([await firstRate(text), findingsOf(text)]).toEqual([
      1e-3,
      ["3 kpp-differs", "4 kpp-differs"],
    ]);
  });
});

it("reads DSMACC's blocks, with their type after the end and KPP 2's %%%%", async () => {
  const text = withRate("s%%%%k", "#INLINE F90_RCONST\n s%%%%k = 2\n#ENDINLINE F90_RCONST\n");
  expect([await firstRate(text), findingsOf(text)]).toEqual([2, []]);
});

it("reads more atoms straight after #INCLUDE atoms", async () => {
  const { species } = await irOf(
    "#INCLUDE atoms\nQa;\nQb;\n#DEFVAR Hp = H + Qb; A = H;\n#EQUATIONS A = Hp : 1.;",
  );
  expect([...species[0].composition.atoms.keys()]).toEqual(["H", "Qb"]);
});

describe("a first model", () => {
  const hintsOf = (text) => diagnosticsOf(text, "kpp").map(({ hint }) => hint);

  it.each([
    ["#DEFVAR NO2 = NO2;\n#EQUATIONS NO2 = PROD : 1.;", "for the molecule, write N + 2O"],
    ["#DEFVAR CO = CO;\n#EQUATIONS CO = PROD : 1.;", "for the molecule, write C + O"],
    [kpp("CO NO2", "CO + NO2 = CO2 : 1.;"), "declare it, or write {+ CO2} if it is not followed"],
    [withRate("J_NO2"), "for a photolysis rate, write J(J_NO2)"],
    [withRate("300/T"), "the temperature in kelvin is TEMP"],
    [withRate("TEMP^2"), expect.stringContaining("**")],
    [withRate("1.", "#INITVALUES TEMP = 298;"), "set TEMP in an #INLINE F90_INIT block"],
    [withRate("1.", "#INITVALUES A = 20 ppb;"), expect.stringContaining("CFACTOR")],
    [kpp("A B", "A <=> B : 1.;"), expect.stringContaining("each direction")],
    ["#EQUATIONS A = B : 1.;\n#INITVALUES A = 1;", expect.stringContaining("as in A = IGNORE;")],
  ])("gets one hint for %j", (text, hint) => expect(hintsOf(text)).toEqual([hint]));

  it.each(["hv", "HV", "hν"])("takes %s for light", async (light) => {
    const { reactions } = await irOf(kpp("A B", `A + ${light} = B : 1.;`));
    expect(reactions).toMatchObject([{ reactants: ["A"], photolytic: true }]);
  });

  it.each([
    ["#DEFFIX o2;\n#INITVALUES ALL_SPEC = 0;\n", 0],
    ["#DEFFIX o2;\n", undefined],
    ["#DEFVAR o2;\n", undefined],
  ])("keeps KPP's O2 of 0 after %j, and warns", async (rest, value) => {
    const text = kpp("A B", "A + O2 = B : 1.;", rest + RUN);
    expect(findingsOf(text)).toEqual(["4 doubtful-name"]);
    expect((await irOf(text)).species[2].initial?.value).toBe(value);
    expect(findingsOf(`${text}#INITVALUES O2 = 0;`)).toEqual([]);
  });

  it("takes an undeclared o2 for the air's", async () => {
    const text = kpp("A B", "A + o2 = B : 1e-21;", `#INITVALUES ALL_SPEC = 0;\n${RUN}`);
    const air = 101325 / (1.380649e-23 * 298) / 1e6;
    expectClose(await finalAmount(text), Math.exp(-1e-19 * 0.2095 * air), 1e-6);
  });
});

describe("one slip", () => {
  const SOUND = `#INCLUDE atoms
#DEFVAR
A = C + 2O;
B = C + O;
#INLINE F90_RCONST
 KA = 1.0D-3
#ENDINLINE
#EQUATIONS
${"A = B : KA*ARR_ab(1., 2.);\nB = A : KA*ARR_ab(3., 4.);\n".repeat(20)}#INITVALUES
A = 1;
B = 2;
`;

  it.each([
    ["#ENDINLINE\n", "", 5],
    ["#ENDINLINE", "#END_INLINE", 7],
    ["#DEFVAR\n", "", 2],
    ["#DEFVAR", "#DEFINE", 2],
    ["#EQUATIONS\n", "", 8],
    ["#EQUATIONS", "#REACTIONS", 8],
    ["#INITVALUES\n", "", 49],
    ["A = C + 2O;", "A = C + ;", 3],
    ["A = C + 2O;\n", "", 8],
    [" KA =", " KB =", 9],
    ["1.0D-3", "1.0D-3 +* 2", 6],
    [/ARR_ab/g, "ARRab", 9],
    [/O;/g, "Ox;", 3],
  ])("gives one error: %j to %j", (from, to, line) => {
    const errors = diagnosticsOf(SOUND.replace(from, to)).filter(
      ({ severity }) => severity === "error",
    );
    expect(errors.map((error) => error.line)).toEqual([line]);
  });
});
