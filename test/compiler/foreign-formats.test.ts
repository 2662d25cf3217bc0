import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { folderWith, mechc } from "../support/cli.js";
import { diagnosticsOf, errorsOf } from "../support/sources.js";

const F0AM = `% Note: A = B is my only reaction;
SpeciesToAdd = {'A'; 'B'};
i=i+1;
Rnames{i} = 'A = B';
k(:,i) = 1e-3;`;
const MUSICA = `{ "version": "1.0.0", "reactions": [{ "type": "ARRHENIUS", "A": 1e-3 }] }`;
const CHEMKIN =
  "ELEMENTS H O END\nSPECIES H O2 OH O END\nREACTIONS\nH+O2<=>O+OH  3.5E15 -0.4 16599.\nEND";
const zipWith = (name) => Buffer.from(`PK\x03\x04\0\0${name}`, "latin1");

it.each([
  ["F0AM", F0AM],
  ["MUSICA", MUSICA],
  ["MUSICA", "version: 1.0.0\nreactions:\n  - type: ARRHENIUS\n    A: 1.0e-3"],
  ["Cantera", "reactions:\n- equation: H + O2 <=> O + OH\n  rate-constant: {A: 3.5e15}"],
  ["CHEMKIN", CHEMKIN],
  ["CAM-chem", "Reactions\n[r1] O3 + NO -> NO2 + O2 ; 3e-12, -1500\nEnd Reactions"],
  ["web page", "<!DOCTYPE html>\n<td>% J<4> : NO2 = NO + O ;</td>"],
  ["Rich Text", "{\\rtf1\n1) 1e-3 ; A = B}"],
  ["JSON", '{ "a": 1 }'],
  ["scenario", "mechanism: cb4\ntime: { duration: 1 h }"],
  ["list of equations", "O3 + NO -> NO2 + O2   k = 1.8e-14"],
  ["list of equations", "O3 + NO = NO2 + O2 ; 1.8e-14"],
  ["table", "a,b,k\nO3,NO,1.8e-14\nOH,CO,2e-13\n"],
  ["whole FACSIMILE program", "PARAMETER K ;\nCOMPILE EQUATIONS ;\n% K : A = B ;\nBEGIN ;"],
  ["spreadsheet", zipWith("xl/workbook.xml")],
  ["word processor", zipWith("word/document.xml")],
  ["zip archive", zipWith("cri.fac")],
  ["gzip archive", gzipSync("1) 1e-3 ; A = B")],
  ["NetCDF", Buffer.from("CDF\x01\0\0\0\0")],
])("names %s in one error", (name, file) => {
  expect(diagnosticsOf({ file })).toMatchObject([{ message: expect.stringContaining(name) }]);
});

it("names the format of an included file, and of one given as a scenario", async () => {
  expect(diagnosticsOf({ a: "@b.m", "b.m": F0AM })).toMatchObject([{ file: "b.m" }]);
  const { stderr } = await mechc("run", folderWith({ "c.json": MUSICA })("c.json"));
  expect(stderr.match(/^error.*/gm)).toEqual([expect.stringContaining("MUSICA")]);
});

it("reads a sound file whose comments quote another format", () => {
  expect(diagnosticsOf("{ From CAMP:\ntype: TROE\n}\n#EQUATIONS A = B : 1.0;")).toEqual([]);
});

it.each(["run", "check"])("mechc %s says that a folder is one", async (command) => {
  const { stderr } = await mechc(command, folderWith({ "model/a.fac": "" })("model"));
  expect(stderr).toMatch(/model is a folder[^]*it has a.fac/);
});

it.each([
  ["1) 2e-12*EXP(300/T) ; A + B = C", "the temperature in kelvin is TEMP"],
  ["1) 1e-13*(1 + 0.6*P) ; A + B = C", "the pressure is PRESSURE, in Pa"],
  ["1) 6e-34*(TEMP/300)^-2.4 ; A + B + M = C", "a power is written **"],
  [".LET\nK = (TEMP/300)@2\n.RXN\n1) K ; A = B", "a power is written **"],
  ["1) 2.7x10^-12 ; A + B = C", "2.7e-12 for a power of ten"],
  ["1) 2.7e-12 exp(360/TEMP) ; A + B = C", "is a '*' missing"],
  ["1) 2.7e-12*e^(360/TEMP) ; A + B = C", "write EXP(x)"],
  ["1) 1e-11 ; OH + NO2 (+M) = HNO3", "leave (+M) out"],
  ["1) 1e-14 ; O3 + NO -> NO2", "write one '='"],
  ["1) 1e-12 ; NO2 + NO3 <=> N2O5", "as two reactions"],
  ["1) 1e-3 ; A = B # decay", "start a comment with '!'"],
  ["1) 1e-3 ; A = B\n// decay", "start a comment with '!'"],
  ["1) 1e6 ; = OH", "#1 = NAME"],
  ["1) jNO2 ; NO2 + hv = NO + O", "PF=jNO2"],
  ["1) J<4> ; NO2 = NO + O", "PF=J4"],
  ["1) 1e-13*RO2 ; CH3O2 = HCHO", "under .FAMILY"],
  ["1) 1.8e-14 cm3/s ; O3 + NO = NO2", "leave the unit out"],
  ["1) TROE(1e-30, 3, 1e-11, 0) ; OH + NO2 = HNO3", "FALLOFF(k0, kinf, F)"],
  ["% J(4) : NO2 = NO + O ;", "J<4>"],
  ["% 2D-12*EXP(300/T) : A + B = C ;", "the temperature in kelvin is TEMP"],
  ["% (TEMP/300)^2 : A = B ;", "a power is written @ or **"],
  ["% 1D-3 : A = 2*B ;", "as in 2 OH"],
  ["REACTIONS[CM] =\nA = B %4 # 300./T;\nEND MECH", "the temperature in kelvin is TEMP"],
  ["REACTIONS[CM] =\nA = B %4 # TEMP^2;\nEND MECH", "a formula's power is **"],
  ["REACTIONS[CM] =\nA = 2B # 1.0;\nEND MECH", "a yield is written 2*B"],
])("says what to write for %j", (source, hint) => {
  expect(errorsOf(source)).toEqual([expect.stringContaining(hint)]);
});

it.each([
  ["", (n) => `% KX*F(1) : A${n} = B ;`, ""],
  ["", (n) => `R${n}) KX*F(1) ; A${n} = B`, ""],
  ["REACTIONS[CM] =", (n) => `A${n} = B %4 # KX*F(1);`, "END MECH"],
])("reports an unknown name once, however often it is used", (head, line, tail) => {
  const lines = Array.from({ length: 1200 }, (_, n) => line(n));
  expect(errorsOf([head, ...lines, tail].join("\n"))).toHaveLength(2);
});
