// Each entry of a parser's own lists needs a verdict: it changes the model, it is shown to change
// nothing, or it gets a diagnostic. A new entry without one fails.
import { describe, expect, it } from "vitest";
import { CMAQ_BLOCKS } from "../../../grammar/cmaq/blocks.js";
import { REFERENCE_KINDS } from "../../../grammar/cmaq/syntax.js";
import { FACSIMILE_COMMANDS, FACSIMILE_STATEMENTS } from "../../../grammar/facsimile/statements.js";
import { HEADER_OPTIONS, SECTION_NAMES } from "../../../grammar/rxn/parse.js";
import { INS_PHASES, LINE_SECTIONS, RATE_KEYWORDS } from "../../../grammar/rxn/syntax.js";
import { RATE_FORMS } from "../../../compiler/lower/cmaq/rate-forms.js";
import { CONSTANT_KEYS } from "../../../compiler/lower/cmaq/species.js";
import { ENVIRONMENT } from "../../../compiler/lower/facsimile/scope.js";
import { OPTION_KEYS } from "../../../compiler/lower/language/option-keys.js";
import { CAMX_DIRECTIVES } from "../../../compiler/lower/rxn/camx.js";
import { PRESSURE_FORMS } from "../../../compiler/lower/rxn/thermal.js";
import { UNIT_SETTINGS } from "../../../compiler/lower/rxn/units.js";
import { finalValues } from "../../support/runs.js";
import { diagnosticsOf, irOf } from "../../support/sources.js";

const TABLES = {
  "species.tsv": "Name\tFormula\tMass\nA\tC2H6\t30",
  "j.csv": "zenith,J\n0,1e-3\n85,0",
  "mix.csv": "compound,amount\nA,1\nB,3",
  "pressures.csv": "species,pressure_Pa\nC,1e-3",
};
const filesWith = (text) => ({ test: text, ...TABLES });

/** All of the model that a run can depend on. */
async function modelIn(text) {
  const { species, reactions, definitions, families, compounds, storedRun, startup } = await irOf(
    filesWith(text),
  );
  const model = { species, reactions, definitions, families, compounds, storedRun, startup };
  return JSON.stringify(model, (key, value) => {
    if (/^(span|speed|attributes)$/.test(key) || value?.length === 0) return undefined;
    return value instanceof Map ? [...value] : value;
  });
}

/** In a template, «this» is left out of the first text, and «a|b» is a in it and b in the second. */
const variants = (template) => [
  template.replace(/«(?:([^|»]*)\|)?[^»]*»/g, "$1"),
  template.replace(/«(?:[^|»]*\|)?([^»]*)»/g, "$1"),
];
const changes = (template) => async () => {
  const [before, after] = variants(template);
  expect(await modelIn(after)).not.toBe(await modelIn(before));
};
const changesNothing = (template) => async () => {
  const [before, after] = variants(template);
  expect(await modelIn(after)).toBe(await modelIn(before));
};
const reports = (code, text) => () =>
  expect(diagnosticsOf(filesWith(text)).map((each) => each.code)).toContain(code);

function walk(title, names, verdicts) {
  describe(title, () => {
    it("has a verdict for each", () => {
      expect(Object.keys(verdicts).sort()).toEqual([...new Set(names)].sort());
    });
    for (const [name, verdict] of Object.entries(verdicts)) it(name, verdict);
  });
}
const forAll = (names, verdict) =>
  Object.fromEntries([...names].map((name) => [name, verdict(name)]));

const BASE = `.SPECIES
A C3H8
B C4H10
C C5H12
.RXN
1) 1e-12 1 1 ; A + OH = C
2) 2e-12 2 ; B + OH = #2 C + D
3) PF=J ; B + HV = A
`;
const rxn = (rest) => `${BASE}${rest}`;
const MIXED = ".MIXTURE m BASIS=mole\nA 1\nB 3\n";
const declares = (section) => changes(rxn(`«.${section}\nA 0.1»`));

walk("sections of .rxn", SECTION_NAMES, {
  RXN: changes(rxn("«.RXN\n4) 1 ; C = D»")),
  REPLACE: changes(rxn("«.REPLACE\n1) 3e-12»")),
  SCALE: changes(rxn("«.SCALE\n1) FACTOR=2»")),
  LET: changes(rxn("4) K ; C = D\n.LET\nK = «1|2»")),
  ...forAll(["COE", "COEF"], (name) => changes(rxn(`4) COEF K ; C = D\n.${name}\nK «1|2»`))),
  INS: changes(rxn("4) COEF K ; C = D\n.INS DIFF\n'K' = «1|2»")),
  UNITS: changes(`«.UNITS=OK»\n${BASE}`),
  MECHANISM: changesNothing(`«.MECHANISM name»\n${BASE}`),
  ...forAll("ACT CON STS BLD RAD SLO DUM DUMACT DUMBLD DUMSLO".split(" "), declares),
  SPECIES: changes(rxn("«.SPECIES\nD CO2»")),
  INPUT: changes(rxn("4) K ; C = D\n«.COE\nK 1|.INPUT\nK»")),
  PHOTOLYSIS: changes(rxn("«.PHOTOLYSIS TABLE=j.csv»")),
  FAMILY: changes(rxn("«.FAMILY\nF = A + B»")),
  REMOVE: changes(rxn("«.REMOVE A»")),
  RENAME: changes(rxn("«.RENAME A E»")),
  MIXTURE: changes(rxn(".MIXTURE m BASIS=mole\nA 1\nB «1|3»\n.LUMP MIXTURE=m\nL = A + B")),
  MAP: changes(rxn("«.MAP\nE = A»")),
  ASSIGN: changes(rxn("«.ASSIGN\nE = #2 A»")),
  LUMP: changes(rxn("«.LUMP\nL = A + B»")),
  EXPLICIT: changes(rxn("«.EXPLICIT A»\n.LUMP\nL WHERE C < 5")),
  PRUNE: changes(rxn("«.PRUNE FROM A»")),
  COUNTER: changes(rxn("«.COUNTER\nN = LOSS A»")),
  TAG: changes(rxn("«.TAG A»")),
  CONDENSE: changes(rxn("«.CONDENSE\nC KOM=1»")),
  YIELD: changes(rxn("«.YIELD BASIS=mole\n1) #0.1 D»")),
  SURFACE: changes(rxn("«.SURFACE\ns DIAMETER=1 DENSITY=1 MASS=9»\n.UPTAKE\nC = D ON=s GAMMA=1")),
  UPTAKE: changes(rxn("«.UPTAKE\nC = D ON=s GAMMA=1»")),
  REQUIRE: reports("invalid-edit", rxn(".REQUIRE Z")),
  EDIT: changes(rxn("«.EDIT\nA + OH = ... REMOVE»")),
  SUM: changes(rxn("«.SUM T A»")),
  NODIL: async () => {
    const scenario = "time: { duration: 1 s }\ndilution: 1 /s\ninitial: { A: 1 ppb }";
    expect((await finalValues("1) 0 ; A = B\n.NODIL A", scenario)).A).toBeCloseTo(1, 9);
  },
  // These only allow what a scenario may do to any species.
  ...forAll(["DEP", "EMI", "GROUP"], (name) => changesNothing(rxn(`«.${name} A\nB»`))),
  CAMX: changes(rxn("«.CAMX DELETE D»")),
  ...forAll(["TYP", "SOM", "PHOT"], (name) => reports("unsupported", rxn(`.${name}\nA 1`))),
  END: reports("ignored-text", rxn(".END\n4) 1 ; C = D")),
});

const lumped = (options) => changes(rxn(`${MIXED}.LUMP ${options}\nL = A + B`));
const condensed = (head, line) => changes(rxn(`.CONDENSE ${head}\nC ${line}`));
const surface = (line) => changes(rxn(`.SURFACE\ns ${line}\n.UPTAKE\nC = D ON=s GAMMA=1`));
const uptake = (head, line) =>
  changes(rxn(`.SURFACE\ns DIAMETER=1\n.UPTAKE ${head}\nC = D ${line}`));
const yieldOf = (head, line) =>
  changes(rxn(`4) 1e-12 ; A + B = D\n.YIELD ${head}\n4) #0.1 C ${line}`));

walk(
  "options of .rxn sections",
  Object.entries(OPTION_KEYS).flatMap(([section, places]) =>
    Object.entries(places).flatMap(([place, keys]) =>
      keys.map((key) => `${section} ${place} ${key}`),
    ),
  ),
  {
    "SPECIES head FILE": changes(rxn("«.SPECIES FILE=species.tsv»")),
    "SPECIES line MW": changes(rxn(".SPECIES\nD «MW=9»")),
    "INPUT line UNIT": changes(rxn("4) K ; C = D\n.INPUT\nK «UNIT=/s»")),
    "INPUT line DEFAULT": changes(rxn("4) K ; C = D\n.INPUT\nK «DEFAULT=1»")),
    "PHOTOLYSIS head TABLE": changes(rxn(".PHOTOLYSIS «TABLE=j.csv»")),
    "PHOTOLYSIS line L": changes(rxn(".PHOTOLYSIS\nJ L=«1|2» M=1 N=1")),
    "PHOTOLYSIS line M": changes(rxn(".PHOTOLYSIS\nJ L=1 M=«1|2» N=1")),
    "PHOTOLYSIS line N": changes(rxn(".PHOTOLYSIS\nJ L=1 M=1 N=«1|2»")),
    "REQUIRE head BASE": changesNothing(rxn(".REQUIRE A «BASE=other»")),
    "EDIT line FACTOR": changes(rxn(".EDIT\nA + OH = ... FACTOR=«2|3»")),
    "EDIT line RATE": changes(rxn(".EDIT\nA + OH = ... RATE=«2|3»e-12")),
    "EDIT line PRODUCTS": changes(rxn(".EDIT\nA + OH = ... PRODUCTS=«B|D»")),
    "SCALE line FACTOR": changes(rxn(".SCALE\n1) FACTOR=«2|3»")),
    "SCALE line YIELD": changes(rxn(".SCALE\n2) YIELD=«C|D» FACTOR=2")),
    "SCALE line PF": changes(rxn("4) PF=J2 ; C + HV = A\n.SCALE\nPF=«J|J2» FACTOR=2")),
    "MIXTURE head BASIS": changes(
      rxn(".MIXTURE m BASIS=«mole|mass»\nA 1\nB 1\n.LUMP MIXTURE=m\nL = A + B"),
    ),
    "MIXTURE head FILE": changes(
      rxn(".MIXTURE m BASIS=mole «FILE=mix.csv»\nA 1\nB 1\n.LUMP MIXTURE=m\nL = A + B"),
    ),
    "LUMP head MIXTURE": lumped("«MIXTURE=m»"),
    "LUMP head WEIGHT": lumped("«WEIGHT=rate»"),
    "LUMP head FIT": lumped("«FIT=arrhenius»"),
    "LUMP head TEMP": lumped("WEIGHT=rate «TEMP=250»"),
    "CONDENSE head TREF": condensed("«TREF=308»", "KOM=1"),
    "CONDENSE head DH": condensed("«DH=7e4»", "KOM=1"),
    "CONDENSE head FILE": changes(rxn(".CONDENSE «FILE=pressures.csv»")),
    "CONDENSE head FACTOR": condensed("«FACTOR=2»", "KOM=1"),
    ...Object.fromEntries(
      ["KOM", "CSTAR", "PVAP"].map((key) => [
        `CONDENSE line ${key}`,
        condensed("", `${key}=«1|2»`),
      ]),
    ),
    "CONDENSE line PHASE": condensed("", "«KOM=1|PHASE=inorganic»"),
    "CONDENSE line TREF": condensed("", "KOM=1 «TREF=308»"),
    "CONDENSE line DH": condensed("", "KOM=1 «DH=7e4»"),
    "CONDENSE line TEXP": condensed("", "KOM=1 «TEXP=2»"),
    "CONDENSE line MW": condensed("", "KOM=1 «MW=99»"),
    "CONDENSE line SMILES": condensed("", "SMILES=«CCCCC|CCCCCO»"),
    "YIELD head BASIS": yieldOf("BASIS=«mole|mass»", "«OF=A»"),
    "YIELD head OF": yieldOf("BASIS=mass OF=«A|B»", ""),
    "YIELD line OF": yieldOf("BASIS=mass", "OF=«A|B»"),
    "SURFACE line DIAMETER": surface("DIAMETER=«1|2» DENSITY=1 MASS=9"),
    "SURFACE line DENSITY": surface("DIAMETER=1 DENSITY=«1|2» MASS=9"),
    "SURFACE line MASS": surface("DIAMETER=1 DENSITY=1 MASS=«9|8»"),
    "SURFACE line OF": surface("DIAMETER=1 DENSITY=1 OF=«A|B»"),
    "UPTAKE head ON": uptake("ON=«s|t»", "GAMMA=1"),
    "UPTAKE line ON": uptake("", "ON=«s|t» GAMMA=1"),
    "UPTAKE line GAMMA": uptake("ON=s", "GAMMA=«1|0.1»"),
    "UPTAKE line DIFFUSIVITY": uptake("ON=s", "GAMMA=1 «DIFFUSIVITY=0.1»"),
    "UPTAKE line MW": uptake("ON=s", "GAMMA=1 «MW=99»"),
  },
);

it.each(LINE_SECTIONS)("reports an option that .%s does not have", (section) => {
  expect(diagnosticsOf(rxn(`.${section} UNHEARD=OF`))).not.toEqual([]);
});

walk("options of a .PRP file's header", Object.values(HEADER_OPTIONS).flat(), {
  ...forAll(["TEMP", "TREF"], (name) => changes(`«${name} 280»\n${BASE}`)),
  ...forAll(["MAXVCO", "FORMAT"], (name) => changesNothing(`«${name} 9»\n${BASE}`)),
  ...forAll(["SAVEPHF", "LITTLE", "DEBUG"], (name) => changesNothing(`«${name}»\n${BASE}`)),
  ...forAll(["VARYHV", "AIRSHED"], (name) =>
    reports("ignored-text", `${name}\n${BASE}4) 1e-3 ; C + HV = D`),
  ),
});

const UNDONE_BY = { PPM: "OK", OK: "PPM", "EA:DEGK": "EA:KCAL", "EA:KCAL": "EA:DEGK" };
walk("settings of .UNITS", UNIT_SETTINGS.keys(), {
  ...forAll(Object.keys(UNDONE_BY), (name) =>
    changes(`.UNITS=${UNDONE_BY[name]}\n«.UNITS=${name}»\n${BASE}`),
  ),
  KNOTA: changes(`«.UNITS=KNOTA»\n${BASE}`),
  ANOTK: changes(`.UNITS=KNOTA\n«.UNITS=ANOTK»\n${BASE}`),
});

const rate = (kinetics, lines = "") => changes(rxn(`4) ${kinetics} ; C + OH = D\n${lines}`));
walk("rate forms of .rxn", [...RATE_KEYWORDS, ...PRESSURE_FORMS.keys()], {
  PF: rate("PF=J «QY=0.5»"),
  PHOT: rate("PHOT=«J|K»"),
  SAMEK: rate("SAMEK «1|2»"),
  COEF: rate("COEF K «FAC=2»", ".COE\nK 1"),
  CONST: rate("CONST «1|2»"),
  ...forAll(["CASEOF", "LTEMP"], (name) => reports("unsupported", rxn(`4) ${name} 1 ; C = D`))),
  FALLOFF: rate("FALLOFF", "1e-30\n1e-11\n0.6 «2»"),
  "K1+K2[M]": rate("K1+K2[M]", "1e-13\n«1|2»e-33"),
  "K0+K3M/1+K3M/K2": rate("K0+K3M/1+K3M/K2", "1e-14\n1e-16\n«1|2»e-33"),
});

walk("phases of .INS", INS_PHASES, {
  INIT: changes(rxn("«.INS INIT\n[A] = [B]»")),
  DIFF: changes(rxn("4) COEF K ; C = D\n.INS DIFF\n'K' = «[A]|[B]»")),
  SAVE: changes(rxn("«.INS SAVE\n[T] = [A] + [B]»")),
});

walk("directives of .CAMX", CAMX_DIRECTIVES, {
  DELETE: changes(rxn("«.CAMX DELETE D»")),
  BLD: changes(rxn(".CAMX BLD «KEEP|DELETE»")),
  REPLACE: changes(rxn("«.CAMX REPLACE A E»")),
  VALUE: changes(rxn("4) COEF K ; C = D\n.CAMX VALUE K «1|2»")),
  ...forAll(["TUV", "PIG"], (name) => reports("ignored-text", rxn(`.CAMX ${name} 1`))),
});

it.each([
  ".COE\nTEMP 250",
  ".COE\nJ 1e-3",
  ".LET\nOH = 1e6",
  ".INPUT\nOH",
  ".INS DIFF\n'J' = 0",
  "4) COEF K ; C = D\n.COE\nK 1\n.INS SAVE\n'K' = 2",
  ".PHOTOLYSIS\nJ2 L=1 M=1 N=1",
  ".PHOTOLYSIS TABLE=cb4",
  ".SPECIES\nD CSTAR=10",
  ".SPECIES\nD PPB=10",
  ".YIELD BASIS=mole OF=A\n1) #0.1 D",
  ".MECHANISM a\n.MECHANISM b",
  ".SUM T A\n.DUM\nT 0.1",
  "@other.fac\n.COE\nKRO2NO 1e-12",
  "@other.fac\n.LET\nKR02NO = 1e-12",
])("warns that %j has no effect", (text) => {
  const files = {
    test: `! mechc: allow-all duplicate-label\n${rxn(text)}`,
    "other.fac": "KRO2NO = 9D-12 ;\n% KRO2NO : P + NO = Q ;",
  };
  expect(diagnosticsOf(files).map(({ code }) => code)).toEqual(["ignored-text"]);
});

it.each([".UNITS=OK\n.RXN\n4) 0.5*0.2 ; C = D", ".UNITS=PPM\n.RXN\n4) 1e-3 ; #1 = D"])(
  "says which unit %j is in",
  (text) => reports("doubtful-data", rxn(text))(),
);

const cmaq = (rate, before = "", after = "") =>
  `${before}\nREACTIONS[CM] =\n<1> A + O2 = B + X # 1e-20;\n<2> B = A ${rate};\nEND MECH\n${after}`;

walk("blocks of CMAQ", CMAQ_BLOCKS, {
  SPECIAL: changes(cmaq("# 1?R", "SPECIAL =\nR = «2*»K<1>*C<A>;\nEND SPECIAL")),
  STEADY_STATE: reports("unsupported", cmaq("# 1", "STEADY_STATE =\nB\nEND")),
  ELIMINATE: changes(cmaq("# 1", "«ELIMINATE =\nX;\nEND ELIMINATE»")),
  REACTIONS: changes(cmaq("# 1").replace("CM]", "«CM|PP»]")),
  CONSTANTS: changes(cmaq("# 1", "", "«CONSTANTS\n<C> ATM_O2 = 9\nEND CONSTANTS»")),
  FUNCTIONS: changes(cmaq("%4 # K", "", "FUNCTIONS\nK = «1|2»;\nEND FUNCTIONS")),
});

walk(
  "constants of CMAQ",
  CONSTANT_KEYS.keys(),
  forAll(["ATM_AIR", "ATM_O2", "ATM_N2", "ATM_H2", "ATM_CH4"], (key) =>
    changes(cmaq("# 1", "", `CONSTANTS\n<C> ${key} = «8|9»\nEND CONSTANTS`)),
  ),
);

/** Every number of the form changes the rate, and any other suffix is an error. */
const usesEveryNumber = (form) => async () => {
  for (const { index } of form.matchAll(/(?<!%)\d/g)) {
    await changes(cmaq(`${form.slice(0, index)}«2|3»${form.slice(index + 1)}`))();
  }
  for (const { index } of form.matchAll(/(?<=[#&] 2)(?= |$)/g)) {
    reports("wrong-arguments", cmaq(`${form.slice(0, index)}@2${form.slice(index)}`))();
  }
};
walk("rate forms of CMAQ", RATE_FORMS.keys(), {
  "": usesEveryNumber("# 2^2@2 & 2^2@2 & 2 & 2"),
  "%1": usesEveryNumber("%1 # 2"),
  "%2": usesEveryNumber("%2 # 2@2 & 2@2 & 2@2"),
  "%3": usesEveryNumber("%3 # 2^2@2 & 2^2@2 & 2@2"),
  "%H": usesEveryNumber("%H # 2@2 & 2@2 & 2"),
});

walk("references of CMAQ", REFERENCE_KINDS, {
  photolysis: changes(cmaq("# 2«@9»/<J>")),
  heterogeneous: changes(cmaq("# 2«^9»~<H>")),
  operator: changes(cmaq("# 2«@9»?R", "SPECIAL =\nR = K<1>;\nEND SPECIAL")),
  multiple: changes(cmaq("# 2«@9»*K<1>")),
  reverse: changes(cmaq("# 2«^9»*E<1>")),
});

walk("statements of FACSIMILE", [...FACSIMILE_STATEMENTS, ...FACSIMILE_COMMANDS], {
  reaction: changes("% 1 : A = B ;\n«% 1 : A = B ;»"),
  variables: changes("«VARIABLE O2 ;»\n% 1D-20 : A + O2 = B ;"),
  definition: changes("«J<4> = 1D-3 ;»\n% J<4> : A = B ;"),
  ...forAll(
    "PARAMETER CONSTANT INTEGER COMPILE EXECUTE PERMIT SETPSTREAM PSTREAM WHENEVER WHEN BEGIN STOP CALL OPEN IF DO".split(
      " ",
    ),
    (command) => reports("unsupported", `% 1 : A = B ;\n${command} X ;`),
  ),
});

walk(
  "AtChem2's variables",
  ENVIRONMENT.keys(),
  forAll("ASA BLHEIGHT DEC DILUTE JFAC RH ROOFOPEN".split(" "), (name) =>
    changes(`% 2«*${name}» : A = B ;`),
  ),
);
