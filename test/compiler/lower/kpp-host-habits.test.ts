import { describe, expect, it } from "vitest";
import { evaluatorFor } from "../../../compiler/ir/evaluate.js";
import { variablesOf } from "../../../compiler/kernel/variables.js";
import { codesOf, errorsOf, irOf, kpp, ratesOf } from "../../support/sources.js";

const withRate = (rate, functions = "") =>
  kpp("A B", `A = B : ${rate};`, `#INLINE F90_RATES\n${functions}\n#ENDINLINE\n`);
const kOf = async (text) => (await ratesOf(text, { temperature: 280 }))[0].k;

describe("the Fortran of hosts' rate laws", () => {
  it.each([
    ["5 + SIGN(2., TEMP - 300.)", 3],
    ["5 + DSIGN(-2., TEMP - 250.)", 7],
    ["5 + SIGN(-2., 0.)", 7],
    ["REAL(3, KIND=dp)/2", 1.5],
  ])("%s is %d", async (rate, k) => expect(await kOf(withRate(rate))).toBe(k));

  const channel = `REAL FUNCTION channel(which, scale)
    CHARACTER(*) which
    REAL, OPTIONAL :: scale
    channel = 7
    IF (TRIM(which) == 'x') channel = 2
    IF (which /= "x" .AND. which .EQ. 'y') channel = 3
    IF (PRESENT(scale)) channel = scale*channel
  END FUNCTION`;

  it.each([
    ["x", 20],
    ["y", 30],
    ["X", 70],
    ["xy", 70],
  ])("chooses a channel by the letter %s", async (letter, k) => {
    expect(await kOf(withRate(`channel('${letter}', 10.)`, channel))).toBe(k);
  });

  it("keeps apart a host's calls that differ in a text", async () => {
    const rate = ["'a'", "'A'", '"a"'].map((text) => `uptake(State_Het, ${text})`).join(" + ");
    expect(variablesOf(await irOf(withRate(rate))).inputs).toHaveLength(2);
  });

  it.each(["channel(1., 1.)", "channel()", "2*'x'", "TRIM('x')"])("refuses %s", (rate) =>
    expect(errorsOf(withRate(rate, channel))).not.toEqual([]),
  );
});

describe("what KPP passes over", () => {
  it("reads a star after a coefficient", async () => {
    const { reactions } = await irOf(kpp("A B C", "A = 0.25 * B + 2*C : 1.;"));
    const plain = await irOf(kpp("A B C", "A = 0.25 B + 2 C : 1.;"));
    const json = ({ products }) => JSON.stringify(products, (k, v) => (k === "span" ? 0 : v));
    expect(json(reactions[0])).toBe(json(plain.reactions[0]));
  });

  it("warns of a stray parenthesis", async () => {
    const text = kpp("A B", "A = B : 1.; ) ;\nB = A : 2.;");
    expect(codesOf(text)).toEqual(["ignored-text"]);
    expect((await ratesOf(text)).map(({ k }) => k)).toEqual([1, 2]);
  });

  it("joins a split argument with a warning, and nothing else", async () => {
    const text = withRate("ABS(-1 20.5)");
    expect(codesOf(text)).toContain("ignored-text");
    expect(await kOf(text)).toBe(120.5);
    for (const rate of ["1 20.5", "ABS(1.5 2)"]) expect(errorsOf(withRate(rate))).toHaveLength(1);
  });
});

describe("WRF-Chem's include files", () => {
  const model = (rate) => kpp("A B C", `A = B + C : ${rate};`, "#WRFCONFORM\n");
  const inputsOf = async (files) => variablesOf(await irOf(files)).inputs.map(({ name }) => name);
  const pool = "RO2 = REAL(var(ind_A) + &\n var(ind_C), KIND=dp)\n";

  it.each(["/kpp/mechanisms/m", "/kpp/inc/m"])("gives constants and sums from %s", async (at) => {
    const mechanism = await irOf({
      "/kpp/mechanisms/m/m.kpp": model("bins*RO2"),
      [`${at}/extra_decls_update_rconst_m.inc`]: "REAL :: RO2\nINTEGER, PARAMETER :: bins = 4\n",
      [`${at}/kpp_mechd_ibu_m.inc`]: `${pool}wet = moist(i,k,j)\n`,
    });
    const given = ({ name }) => ({ A: 1, B: 10, C: 100 })[name];
    const evaluate = evaluatorFor(mechanism, { temperature: 280, air: 2e19, given });
    expect(evaluate(mechanism.reactions[0].rate)).toBe(404);
  });

  it.each(["", `${pool}RO2 = 2*RO2`, `${pool}IF (night) RO2 = 0`])(
    "leaves RO2 to the host after %j",
    async (update) => {
      const files = { "m.kpp": model("1e-12*RO2"), "kpp_mechd_ibu_m.inc": update };
      expect(await inputsOf(files)).toEqual(["RO2"]);
    },
  );
});
