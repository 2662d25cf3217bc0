import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readAmountTable, readProfiles } from "../../grammar/table/amounts.js";
import { Diagnostics } from "../../io/diagnostic.js";

function read(text, reader = readAmountTable) {
  const diagnostics = new Diagnostics();
  const result = reader({ path: "t.csv", text }, diagnostics);
  return { result, notes: diagnostics.sorted().map(({ line, code }) => `${line} ${code}`) };
}
const pairs = (rows) => rows.map(({ name, amount }) => [name.text, amount]);

describe("a table of amounts", () => {
  it.each([
    ["no header", 'n-butyl acetate,1.5\n"1,3-butadiene",20\n', []],
    ["semicolons", "compound;amount\nn-butyl acetate;1,5\n1,3-butadiene;20,0\n", []],
    ["tabs", "n-butyl acetate\t1,5\n1,3-butadiene\t2e1", []],
    ["blanks", "! Carter\nn-butyl acetate  1.5 ! note\n1,3-butadiene  2.0D+1\n", []],
    ["a sep line", "sep=;\nname;wt %\nn-butyl acetate;1,5 %\n1,3-butadiene;20%\n", []],
    ["a line break", 'name,amount\n"n-butyl\nacetate","1,5"\n\n,\n "1,3-butadiene" , 20\n', []],
    ["an index", ',name,MW,note,x\n0,n-butyl acetate,116,a,1.5\n1,"1,3-butadiene",54,,20\n', []],
    ["units", 'name,amount\n,(ppb)\nn-butyl acetate,1.5\n"1,3-butadiene",20\n', []],
    [
      "a title, a total and a note",
      'Solvents, 2019\nYear,2019\n\nCompound,Mass\nn-butyl acetate,1.5\n"1,3-butadiene",20\nTotal,21.5\nSource: EPA\n',
      ["1 ignored-text", "2 ignored-text", "7 ignored-text", "8 ignored-text"],
    ],
    ["an unknown header", "Stoff;Menge\nn-butyl acetate;1,5\n1,3-butadiene;20", ["1 ignored-text"]],
  ])("is read with %s", (_, text, expected) => {
    const { result, notes } = read(text);
    expect(notes).toEqual(expected);
    expect(pairs(result)).toEqual([
      ["n-butyl acetate", 1.5],
      ["1,3-butadiene", 20],
    ]);
  });

  it.each([
    ["a;1,234\nb;0,5", 1.234],
    ["a;1,234\nb;0.5", 1234],
    ["a;1.234\nb;5", 1.234],
    ["a;1.234,5\nb;5", 1234.5],
    ["a;1 234,5\nb;5", 1234.5],
    ['a,"1,234,567"\nb,5', 1234567],
    ["#2 fuel oil,7\n# b,5", 7],
    ["```csv\na,１２\nb,5\n```", 12],
    ["total xylenes,7\nb,7", 7],
  ])("reads the first amount of %j", (text, amount) => {
    const { result, notes } = read(text);
    expect([result[0].amount, notes]).toEqual([amount, []]);
  });

  it.each([
    ["a;1,234\nb;5", "1 ambiguous-number"],
    ["a;1.234\nb;0,5", "1 ambiguous-number"],
    ["a,20%\nb,0.3", "2 ambiguous-number"],
    ["a,1,5\nb,2,5", "1 ambiguous-column"],
    ["name,petrol,diesel\na,1,2", "1 ambiguous-column"],
    ["name,amount\na,1\nb,1,5", "3 syntax"],
    ['name,amount\n"a\nb",1\nc,n.d.', "4 syntax"],
    ["name,amount\na,1\nb\nc,2", "3 syntax"],
    ["name,amount\n,5\na,1", "2 syntax"],
    ['name,amount\na,1\n"b,2\nc,3', "3 syntax"],
    ['name,amount\n"a,1\nb",2', "2 syntax"],
    ["name,amount\na,-1", "2 invalid-value"],
    ["name,amount,unit\na,1,ppb\nb,1,ppm", "3 invalid-value"],
    ["profile,name,amount\nx,a,1\ny,a,1", "3 syntax"],
    ["name,amount\n", "1 syntax"],
    ["a,n.d.\nb,1", "1 syntax"],
    ["a,about 5\nb,1", "1 syntax"],
    ["name,mass,note\na,5 kg,x", "2 syntax"],
  ])("refuses %j", (text, note) => expect(read(text).notes).toEqual([note]));

  it("holds several profiles, each with its basis", () => {
    const text = "profile,CAS,value,unit\nx,71-43-2,1,ppbC\n,74-84-0,2,ppbC\ny,71-43-2,3,ug/m3\n";
    const { result } = read(text, readProfiles);
    expect(result.map(({ name, basis, rows }) => [name, basis, rows.length])).toEqual([
      ["x", "carbon", 2],
      ["y", "mass", 1],
    ]);
  });

  it("gives back what was written, with any separator and decimal mark", () => {
    const name = fc.stringMatching(/^[a-z]{2}[a-z0-9,;"()-]{0,8}x$/);
    const amount = fc.integer({ min: 0, max: 1e7 }).map((hundredths) => hundredths / 100);
    const rows = fc.array(fc.tuple(name, amount), { minLength: 1, maxLength: 8 });
    const marks = [fc.constantFrom(",", ";", "\t"), fc.constantFrom(".", ",")];
    fc.assert(
      fc.property(rows, ...marks, fc.boolean(), (written, separator, mark, hasHeader) => {
        const cell = (text) => (/[,;"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
        const lines = written.map(([text, value]) => [text, value.toFixed(2).replace(".", mark)]);
        const all = hasHeader ? [["compound", "amount"], ...lines] : lines;
        const { result, notes } = read(all.map((row) => row.map(cell).join(separator)).join("\n"));
        expect([pairs(result), notes]).toEqual([written, []]);
      }),
    );
  });

  it("accounts for any text, with rows or with a diagnostic", () => {
    const piece = fc.constantFrom(...'a 1 2.5 , ; " % \n \n \t name total'.split(" "), " ");
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 25, size: "max" }), (pieces) => {
        const { result, notes } = read(pieces.join(""));
        expect(result.length + notes.length).toBeGreaterThan(0);
      }),
      { numRuns: 1000 },
    );
  });
});
