// A program written against a release keeps working. These tests see only the built package.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/shared.js";
import { PRINTED, WRITTEN } from "./commands.js";
import { lost, readJson, readText, released, releasedProject } from "./support.js";
import { listCommands, listHostInterface, listFields, listNetcdf, listSchema } from "./surface.js";
import { listTypes } from "./types.js";
import { describeWithNetcdf } from "../support/grid.js";

const recorded = (name) => readText(released(name)).trimEnd().split("\n");
const pathOf = (line) => line.slice(0, line.indexOf(": "));
const namesOf = (lines, kind) => lines.filter((line) => line.endsWith(`: ${kind}`)).map(pathOf);

/** The fields and parameters that must be given today, where the release had only their parent. */
function newlyRequired(before, now) {
  const known = new Set(before.map(pathOf));
  return lost(now.map(pathOf), [...known]).filter((path) =>
    known.has(/^(.*)(\.\w+|\(\d+\))$/.exec(path)?.[1]),
  );
}

describe("the types", () => {
  const before = recorded("types.txt");
  let listed;
  const now = () => (listed ??= listTypes(ROOT, new Set(namesOf(before, "type"))));

  it("keep every export, field, parameter and member of a union", () => {
    expect(lost(before, now())).toEqual([]);
  });

  it("ask nothing more of a program", () => {
    const parameter = /^(new )?[\w./]+\(\d+\??\)[^(]*$/;
    const given =
      /^[\w/]+\.(\w*Options|CellStep|Conditions|Host|Model|RunResult|YieldPoint)\.[^(]*$/;
    const required = newlyRequired(before, now());
    expect(required.filter((path) => parameter.test(path) || given.test(path))).toEqual([]);
  });

  it("give nothing that may now be absent", () => {
    const known = new Set(before.map(pathOf));
    const absent = lost(now(), before).filter((line) => /: (null|undefined)$/.test(line));
    expect(absent.filter((line) => known.has(pathOf(line)))).toEqual([]);
  });

  it("name values that each entry point has when it is imported", () => {
    const values = namesOf(before, "value");
    const script = `for (const name of ${JSON.stringify(values)}) {
      const [entry, key] = name.split(".");
      if ((await import(entry))[key]) console.log(name);
    }`;
    const found = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: releasedProject().path(),
      encoding: "utf8",
    });
    expect(new Set(values.map((name) => name.split(".")[0])).size).toBe(7);
    expect(lost(values, found.split("\n"))).toEqual([]);
  });
});

it("the scenario's schema keeps every key, and requires no new one", () => {
  const { exports } = readJson(join(ROOT, "package.json"));
  const before = recorded("schema.txt");
  const now = listSchema(readJson(join(ROOT, exports["./scenario.schema.json"])));
  const anyNeed = (lines) => lines.map((line) => line.replaceAll("?", ""));
  expect(lost(anyNeed(before), anyNeed(now))).toEqual([]);
  expect(newlyRequired(before, now)).toEqual([]);
});

it("the command keeps every subcommand, operand, flag and choice", () => {
  expect(lost(recorded("commands.txt"), listCommands(ROOT))).toEqual([]);
});

function partsOf(name, text) {
  return name.endsWith(".csv") ? text.split("\n")[0].split(",") : listFields(JSON.parse(text));
}

function expectKept(name, text) {
  const before = partsOf(name, readText(released(`samples/${name}`)));
  // A number that had no value may have one now.
  const valued = (parts) => parts.map((part) => part.replace(/: null$/, ": number"));
  const now = partsOf(name, text);
  expect(lost(valued(before), valued(now)), name).toEqual([]);
}

it.each(Object.entries(PRINTED))("%s keeps every field", (name, line) => {
  const { stdout, stderr } = releasedProject().mechc(line);
  expect(stdout, stderr).not.toBe("");
  expectKept(name, stdout);
});

describeWithNetcdf("the files of a run", () => {
  it.each(WRITTEN)("keep every field, column and variable: $line", ({ line, files }) => {
    const { path, mechc } = releasedProject();
    const { status, stderr } = mechc(line);
    expect(status, stderr).toBe(0);
    for (const name of files) {
      if (!name.endsWith(".nc")) expectKept(name, readText(path(name)));
      else
        expect(lost(listNetcdf(released(`samples/${name}`)), listNetcdf(path(name)))).toEqual([]);
    }
  });
});

it("a generated library keeps its interface to C and Fortran", () => {
  const { path, mechc } = releasedProject();
  expect(mechc("compile tiny.rxn --target c -o c").status).toBe(0);
  const before = readText(released("hosts.txt")).trim().split("\n");
  expect(lost(before, listHostInterface(path("c")))).toEqual([]);
});
