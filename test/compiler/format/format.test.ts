import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { formatRxn } from "../../../compiler/format/format.js";
import { readMechanism } from "../../../compiler/read.js";
import { describeShared, ROOT, shared } from "../../support/shared.js";
import { inMemory } from "../../support/sources.js";

const format = (text) => formatRxn(text, "test.rxn");
const commentsOf = (text) => text.match(/!.*\S|!/g) ?? [];

/** What the compiler makes of a text, which owes nothing to the formatter's own comparison. */
function compiled(text) {
  const { name, host } = inMemory(text);
  const { program, diagnostics } = readMechanism(name, { host, dialect: "rxn" });
  const ir = JSON.stringify(program?.mechanism, (key, value) =>
    key === "span" ? undefined : value instanceof Map ? [...value] : value,
  );
  return { ir, errors: diagnostics.filter(({ severity }) => severity === "error").length };
}

function expectSound(text, compile = true) {
  const formatted = format(text);
  expect(format(formatted)).toBe(formatted);
  expect(commentsOf(formatted)).toEqual(commentsOf(text));
  if (compile) expect(compiled(formatted)).toEqual(compiled(text));
  return formatted;
}

it("aligns labels, kinetics, equations, fields and comments", () => {
  const text = `

  .SPECIES
NO2 NO2 NAME = "nitrogen  dioxide"
BZ(NO2)-O.\tC=6 &
  N=1


.RXN
1)PF=NO2;NO2+HV=NO+O3P!light
 LONG ) FALLOFF ;O3P+NO2 = #.5{NO3+#1e+0 NO} &
   + #2"A+B" ! old style
9e-32 0 -2
   2.2e-11
0.8 1
K) 1e-12
.FAMILY
NOX=NO+NO2
OXIDANT  =  O3P
`;
  expect(expectSound(text)).toBe(`.SPECIES
NO2         NO2  NAME="nitrogen  dioxide"
BZ(NO2)-O.  C=6  N=1

.RXN
1)    PF=NO2   ; NO2 + HV = NO + O3P                            !light
LONG) FALLOFF  ; O3P + NO2 = #.5 {NO3 + #1e+0 NO} + #2 "A + B"  ! old style
        9e-32  0  -2
        2.2e-11
        0.8  1
K)    1e-12
.FAMILY
NOX     = NO + NO2
OXIDANT = O3P
`);
});

it("wraps sums, rules, expressions and fields at 100 columns", () => {
  const many = (term, glue) => Array.from({ length: 30 }, (_, at) => term(at)).join(glue);
  const names = many((at) => `SP${at}`, " + ");
  const text = `.ACT\n= ${names}\n.SPECIES\nSP0 C=1 ${many((at) => `KEY${at}=v`, " ")}
.LET\nKK = ${many((at) => `${at}.0e-9`, " + ")}\n.RXN\n1) KK ; SP0 = ${names}\n.FAMILY\nALL = ${names}
.LUMP\nL WHERE ${many((at) => `KEY${at}=v`, " AND ")}\n`;
  expect(compiled(text).errors).toBe(0);
  const lines = expectSound(text).split("\n");
  expect(lines.filter((line) => line.length > 100)).toEqual([]);
});

it.each([
  ["species with no section", "O3   0.0  48\n= A+B\n"],
  ["text that the format ignores", ".RXN\n.\nR1)  1;A=B\n"],
  ["a skipped condition", ". IF never\n.RXN\nR1)  1;A=B\n"],
  ["what follows the end", ".END\nR1)  1;A=B\n"],
  ["Fortran", ".INS INIT\n      IF (A.GT.1) CALL X\n"],
  ["lines below an include", ".RXN\n@nowhere.rxn\nKK  =  1\n"],
  ["a name with odd blanks", '.SPECIES\nA    NAME="x\u00a0−y"\n'],
])("leaves %s as it is", (_, text) => expect(format(text)).toBe(text));

it("formats reactions in a fragment, and after an include that may open their section", () =>
  expect(format("1)SAMEK X;A=B\n.ACT\n@gone\n2)1;B=C")).toBe(
    "1) SAMEK X  ; A = B\n.ACT\n@gone\n2) 1  ; B = C\n",
  ));

it.each([
  [".RXN\n@x\n1) 1 ; A = B\n2) 1 ; A = B C", /test.rxn:4:14/],
  [".FAMILY\nX = A B", /test.rxn:2:7/],
  [".RXNS\n", /no section/],
  ["#EQUATIONS\nA = B : 1.0;", /looks like kpp/],
])("refuses %j", (text, message) => expect(() => format(text)).toThrow(message));

it("keeps the meaning and the comments of any layout, and is idempotent", () => {
  const name = fc.constantFrom("A", "RO2-R.", "O*1D2", "BZ(NO2)-O.", "3-CARENE", "xHO2");
  const amount = fc.constantFrom([], [], ["#.5 "], ["#-1.25e+0 "], ["#2 ", "#0.125 "]);
  const term = fc.tuple(amount, name).map((parts) => parts.flat());
  const sum = (item, maxLength) =>
    fc
      .array(item, { minLength: 1, maxLength, size: "max" })
      .map((items) => items.flatMap((each, at) => (at > 0 ? ["+", each].flat() : each)));
  const group = fc
    .tuple(fc.constantFrom("{}", "[]"), sum(term, 3))
    .map(([marks, terms]) => ["#.3 ", marks[0], ...terms, marks[1]]);
  const gap = fc.constantFrom("", " ", " ", "\t ", "&\n", " & ! why?\n  ", "&\n! é\n\n");
  const spaced = (tokens) =>
    fc.tuple(tokens, fc.infiniteStream(gap)).map(([all, gaps]) =>
      all
        .map((token, at) => {
          const after = at === all.length - 1 ? "" : gaps.next().value;
          return token + (token === "+" ? after.replace("&", "") : after);
        })
        .join(""),
    );
  const kinetics = fc.constantFrom("1e-12", " 2e-12,0.5 ,1", "PF=J  QY=.5", "1e-14 * (TEMP  - 1)");
  const products = spaced(sum(fc.oneof(term, term, group), 16));
  const statement = fc.oneof(
    fc
      .tuple(fc.constantFrom("", "1", " A LONG LABEL, THIS "), kinetics, name, products)
      .map(([label, rate, reactant, rest]) => `.RXN\n${label})${rate};${reactant}=${rest}`),
    spaced(sum(name, 20)).map((names) => `.ACT\n=${names}`),
    spaced(sum(term, 20)).map((terms) => `.FAMILY\nF=${terms}`),
    fc.constantFrom("", "  ! aside ", ".LET\nKK=1+ ! one\n\n 2", ".SPECIES\nA C=1 & ! c\nN = 2"),
  );
  const line = fc.tuple(statement, fc.constantFrom("", " ", "! end")).map((both) => both.join(""));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 5 }), (lines) => {
      const text = lines.join("\n").replace(/(?<=;[^\n]*\n)\.RXN\n/g, "");
      const codes = expectSound(text).replace(/ *!.*/g, "").split("\n");
      expect(codes.filter((code) => code.length > 102)).toEqual([]);
    }),
    { numRuns: 200 },
  );
});

it("formats every shipped file", () => {
  const folder = join(ROOT, "mechanisms");
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".rxn"));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) expectSound(readFileSync(join(folder, file), "utf8"), false);
});

describeShared("the corpus", () => {
  it.each([
    "atmmech.rxn",
    "basemech.rxn",
    "s99soa.rxn",
    "saprc11b.rxn",
    "SAPRC07_FURAN_RXNS",
    "MG-ISOPRENE_Rxnfile_0.001.dat",
  ])("formats %s", (name) => {
    const text = readFileSync(shared(`corpus/rxn/${name}`), "latin1");
    expect(expectSound(text)).not.toBe(text);
  });
});
