import fc from "fast-check";
import { expect, it } from "vitest";
import { noteLines } from "../../../compiler/convert/notes/syntax.js";
import { convert } from "../../../compiler/index.js";
import { DIALECTS } from "../../../compiler/names.js";
import { diagnosticsOf, loadText } from "../../support/sources.js";
import { FIXTURES } from "./fixtures.js";
import { refusalsOf, roundTrip } from "./support.js";

const HOSTILE = [
  "M",
  "m",
  "O2",
  "o2",
  "H2O",
  "CH4",
  "HV",
  "hv",
  "PROD",
  "RR",
  "CFACTOR",
  "ALL_SPEC",
  "NIL",
  "END",
  "endmech",
  "SPECIAL",
  "VARIABLE",
  "RO2",
  "TEMP",
  "EXP",
  "J4",
  "K",
  "C",
  "E1",
  "SUN",
  "KPP_ROOT",
  "KMT01",
  "MARINE",
  "k(1)",
  "xHCHO",
  "XHCHO",
  "3-CARENE",
  "1)5",
  ".RXN",
  "@file",
  "A;B",
  "A}",
  "{",
  "*/",
  "!",
  "a\nb",
  "#ENDINLINE",
  "%41",
  "a\\",
  '""',
  "'",
  "α-pinène",
  "🙂",
  "mechc: format 9",
  "Peroxy radicals",
  "__proto__",
  "L".repeat(90),
  `${"L".repeat(90)}2`,
];
const name = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...HOSTILE) },
  { weight: 1, arbitrary: fc.string({ minLength: 1, maxLength: 6 }) },
);
const distinct = (length) => fc.uniqueArray(name, { minLength: length, maxLength: length });

const size = fc.oneof(
  fc.integer({ min: 1, max: 300 }).map((n) => n / 100),
  fc.double({ min: 0.01, max: 3, noNaN: true }),
);
const species = fc.constantFrom("S0", "S1", "S2", "S3", "S4", "S5");

/** Positive, and free of differences that would magnify rounding. */
const { thermal } = fc.letrec<{ thermal: string }>((tie) => ({
  thermal: fc.oneof(
    { maxDepth: 3 },
    size.map(String),
    fc.constantFrom("TEMP", "(M/1e19)", "(1/2)", "K1", "([S5]/1e15)"),
    fc
      .tuple(size, fc.integer({ min: -900, max: 900 }), fc.constantFrom(0, -2.6))
      .map((p) => `ARR(${p})`),
    fc
      .tuple(tie("thermal"), fc.constantFrom("+", "*", "/"), tie("thermal"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(fc.constantFrom("MIN", "MAX"), tie("thermal"), tie("thermal"))
      .map(([f, ...p]) => `${f}(${p})`),
    fc
      .tuple(
        fc.constantFrom(
          "SQRT(x)",
          "ABS(-x)",
          "LOG(2 + x)",
          "x**-1.5",
          "(3 - -x)",
          "FALLOFF(1e-19, x, 0.6)",
        ),
        tie("thermal"),
      )
      .map(([form, x]) => `(${form.replace("x", `(${x})`)})`),
  ),
}));

const reaction = fc.record({
  label: name,
  reactants: fc.array(species, { maxLength: 3 }),
  products: fc.array(fc.tuple(size, fc.boolean(), species), { maxLength: 4 }),
  rate: fc.oneof(
    thermal,
    fc.tuple(thermal, species).map(([k, other]) => `${k}*([S0] + [${other}])`),
    fc
      .tuple(size, fc.constantFrom("J(P0)", "J(P1)", "I0", "I1", "(J(P0) + I0)"))
      .map((p) => p.join("*")),
  ),
});

/** A .rxn source in plain names, with notes that give it hostile ones. */
const mechanism = fc
  .record({
    reactions: fc.array(reaction, { minLength: 1, maxLength: 6 }),
    names: distinct(8),
    given: distinct(5),
    amounts: fc.tuple(...Array(2).fill(fc.constantFrom("", "1e6", "2.09e5", "0.5"))),
  })
  .map(({ reactions, names, given, amounts }) => {
    const note = (word, subject, fields = {}) =>
      noteLines({ word, subject, fields }).map((line) => `! ${line}`);
    const lines = reactions.flatMap(({ label, reactants, products, rate }, at) => {
      // A species that is made and taken away again would leave a yield of rounding alone.
      const terms = [...new Map(products.map((term) => [term[2], term])).values()].map(
        ([amount, isLoss, product]) => `#${isLoss ? -amount : amount} ${product}`,
      );
      return [
        ...note("reaction", `R${at}`, { label: [label] }),
        `R${at}) 1e-9*${rate} ; ${reactants.join(" + ") || "#1"} = ${terms.join(" + ")}`,
      ];
    });
    const used = (each) => lines.some((line) => !line.startsWith("!") && line.includes(each));
    return [
      ...note("format", "1"),
      ".SPECIES",
      "S0",
      "S1 C2H6",
      "S2",
      "S3",
      ".CON",
      `S4 ${amounts[0]}`,
      `S5 ${amounts[1]}`,
      ".INPUT",
      "I0",
      "I1 DEFAULT=0.5",
      ".LET",
      "K1 = TEMP/7",
      ".RXN",
      ...lines,
      ...[0, 1, 2, 3, 4, 5].flatMap((at) =>
        note("species", `S${at}`, { name: [names[at]], NAME: [names[7 - at]] }),
      ),
      ...["P0", "P1", "I0", "I1", "K1"].flatMap((each, at) =>
        used(each)
          ? note({ P: "photolysis", I: "input", K: "definition" }[each[0]], each, {
              name: [given[at]],
            })
          : [],
      ),
      ...note("family", names[6], { of: ["S0", "1", "S1", "2"] }),
      ...note("name", names[7]),
    ].join("\n");
  });

it.each(DIALECTS)("round-trips random mechanisms with hostile names through %s", async (to) => {
  let written = 0;
  await fc.assert(
    fc.asyncProperty(mechanism, async (source) => {
      const original = await loadText(source);
      const refusals = to === "cmaq" ? refusalsOf(original, to) : [];
      for (const message of refusals)
        expect(message).toMatch(/three reactants|multiplies|not linear|two conc/);
      if (refusals.length > 0) return;
      const { text, reread } = await roundTrip(original, to);
      const again = await roundTrip(reread, to);
      expect(convert(again.reread, { to })).toBe(again.text);
      written++;
      if (to !== "rxn") expect(text).toMatch(/^[ -~\n]*$/);
    }),
    { numRuns: 40 },
  );
  expect(written).toBeGreaterThan(5);
});

it("survives any damage to a note", async () => {
  const original = await loadText(FIXTURES.rxn.text);
  const texts = DIALECTS.map((to) => convert(original, { to }));
  const damage = fc.constantFrom(
    "",
    ",",
    "=",
    " ",
    "%",
    "\\",
    "-",
    "NO",
    "M",
    "1e999",
    "__proto__=1 ",
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...texts),
      fc.nat(),
      fc.nat(),
      fc.nat(8),
      damage,
      (text, pick, at, cut, put) => {
        const notes = [...text.matchAll(/(?<=mechc: ).*/g)];
        const { index, 0: note } = notes[pick % notes.length];
        const start = index + (at % note.length);
        const end = Math.min(start + cut, index + note.length);
        for (const { line, message } of diagnosticsOf(
          text.slice(0, start) + put + text.slice(end),
        )) {
          expect(line).toBeGreaterThan(0);
          expect(message).not.toContain("undefined");
        }
      },
    ),
    { numRuns: 100 },
  );
});
