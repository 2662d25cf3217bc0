// The C target: the kernel, the model's tables, and the files of runtime/c/ under the model's name.
import { readFileSync } from "node:fs";
import { cRuntimePath } from "../../../io/shipped.js";
import type { KernelProgram } from "../../kernel/program.js";
import type { Program } from "../../read.js";
import { headerLines, type Description, type GeneratedFile } from "../describe.js";
import { kernelHeader, moduleSource } from "./kernel.js";
import { comment } from "./syntax.js";
import { listHostConditions, tablesSource } from "./tables.js";

const RUNTIME = [
  "index.h",
  "index.c",
  "binding.f90",
  "integrator.h",
  "integrator.c",
  "partition.c",
  "lanes.h",
  "tables.h",
];
const SENSITIVITY_RUNTIME = ["sensitivity.c", "linearised.c"];

/** Lines between the comments `@if sensitivities`, an optional `@else`, and `@end`. */
const OPTIONAL_LINES =
  /^(?:\/\/|!) @if sensitivities\r?\n([^]*?)(?:^(?:\/\/|!) @else\r?\n([^]*?))?^(?:\/\/|!) @end\r?\n/gm;

/** Valid in C and in Fortran, whose names have at most 63 characters, and which has those in c_. */
export function prefixFor(name: string): string {
  const plain = name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "_")
    .slice(0, 32)
    .replace(/^_|_$/g, "");
  return /^[a-z]/.test(plain) && plain !== "c" ? plain : `mech_${plain}`.replace(/_$/, "");
}

const MAX_FORTRAN_LINE = 132;

/** Continues a line of code that a long prefix has made too long, at a blank outside any string. */
function wrapFortran(line: string): string[] {
  if (line.length <= MAX_FORTRAN_LINE) return [line];
  const outsideStrings = line.replace(/"[^"]*"/g, (text) => "_".repeat(text.length));
  const end = outsideStrings.lastIndexOf(" ", MAX_FORTRAN_LINE - " &".length);
  return [`${line.slice(0, end)} &`, ...wrapFortran(`      ${line.slice(end + 1)}`)];
}

export function cFiles(
  kernel: KernelProgram,
  program: Program,
  description: Description,
): GeneratedFile[] {
  const prefix = prefixFor(description.name);
  const values: Record<string, string | number> = {
    MECH_: `${prefix.toUpperCase()}_`,
    mech_: `${prefix}_`,
    "@species@": description.species.length,
    "@conditions@": listHostConditions(description).length,
    "@reactions@": description.reactions.length,
  };
  const sensitivities = kernel.layout.derivatives !== undefined;
  const origin = headerLines(program, description).map(comment);
  const file = (name: string, text: string): GeneratedFile => {
    if (!name.endsWith(".f90"))
      return { name, content: `${origin.join("\n")}\n${text.trimEnd()}\n` };
    const header = origin.map((line) =>
      line
        .replace("//", "!")
        .replace(/[^ -~]/g, "?")
        .slice(0, 100),
    );
    const lines = [...header, ...text.trimEnd().split("\n").flatMap(wrapFortran)];
    return { name, content: `${lines.join("\n")}\n` };
  };
  const filled = (name: string): string =>
    readFileSync(cRuntimePath(name), "utf8")
      .replace(OPTIONAL_LINES, (_, wanted: string, otherwise = "") =>
        sensitivities ? wanted : (otherwise as string),
      )
      .replace(/\b(?:MECH|mech)_|@\w+@/g, (key) => String(values[key]));
  return [
    ...kernel.modules.map((module) =>
      file(`${module.name}.c`, `${comment(module.purpose)}\n\n${moduleSource(module, prefix)}`),
    ),
    file("kernel.h", `\n${kernelHeader(kernel, prefix)}`),
    file("tables.c", `\n${tablesSource(description, prefix, sensitivities)}`),
    ...[...RUNTIME, ...(sensitivities ? SENSITIVITY_RUNTIME : [])].map((name) =>
      file(name, filled(name)),
    ),
  ];
}
