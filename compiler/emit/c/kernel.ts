// The kernel as C: a source file for each module, and the header that the integrator knows them by.
import { CONDITION, CONTROL, MAX_STAGES } from "../../../runtime/model.js";
import type { ArrayName, KernelModule, KernelProgram } from "../../kernel/program.js";
import { printModule } from "../infix.js";
import { C, comment, literal } from "./syntax.js";

/** Such as ABSOLUTE_TOLERANCE for absoluteTolerance. */
const toMacroCase = (name: string): string => name.replace(/[A-Z]/g, "_$&").toUpperCase();

const signature = (name: string, parameters: readonly string[] = []): string =>
  `void ${name}(${["lanes *restrict memory", ...parameters.map((each) => `int ${each}`)].join(", ")})`;

/** A list in braces, in lines of about 100 columns. C has no empty arrays. */
export function braced(items: readonly string[], filler = "0"): string {
  const lines = [""];
  for (const item of items.length > 0 ? items : [filler]) {
    if (lines.at(-1)!.length + item.length > 96) lines.push("");
    lines[lines.length - 1] += ` ${item},`;
  }
  return `{\n ${lines.join("\n ")}\n}`;
}

function indented(body: string): string {
  let depth = 1;
  return body.replace(/^.+$/gm, (line) => {
    if (line === "}") depth--;
    const shifted = "  ".repeat(depth) + line;
    if (line.startsWith("for (")) depth++;
    return shifted;
  });
}

export function moduleSource(module: KernelModule, prefix: string): string {
  const { functions, tables } = printModule(module, C);
  const data = Array.from(tables, ({ name, values }) => {
    const [type, print] = values instanceof Int32Array ? ["int", String] : ["double", literal];
    return `static const ${type} ${name}[] = ${braced(Array.from(values, (value) => print(value)))};`;
  });
  const define = ({
    name,
    purpose,
    parameters,
    body,
    arrays,
  }: (typeof functions)[number]): string => {
    const views = [...arrays]
      .filter((array) => array !== "memory")
      .map((array) => `lanes *const ${array} = memory + AT_${toMacroCase(array)};`);
    const head = purpose
      ? `${comment(purpose)}\n${signature(`${prefix}_${name}`, parameters)}`
      : `static APART ${signature(name, parameters)}`;
    const code = body.replace(/\/\/.*/g, "");
    const unused = parameters.filter((each) => !new RegExp(`\\b${each}\\b`).test(code));
    return `${head} {\n${indented([...views, ...unused.map((each) => `(void)${each};`), body || "(void)memory;"].join("\n"))}\n}`;
  };
  const parts = functions.filter(({ purpose }) => !purpose);
  const procedures = functions.filter(({ purpose }) => purpose);
  return ['#include "kernel.h"', ...data, ...[...parts, ...procedures].map(define)].join("\n\n");
}

export function kernelHeader(
  { slots, arrays, layout, modules }: KernelProgram,
  prefix: string,
): string {
  const starts = (Object.keys(arrays) as ArrayName[]).map((name) => [
    `AT_${toMacroCase(name)}`,
    arrays[name].start,
  ]);
  const constants = [
    ...Object.entries({
      slots,
      coefficients: arrays.k.size,
      conditionSlots: arrays.conditions.size,
      ...(layout.derivatives && {
        recordSize: layout.derivatives.recordSize,
      }),
    }),
    ...(["vectorSize", "controlled", "unknowns", "reactions", "partitions"] as const).map(
      (name) => [name, Number(layout[name])] as const,
    ),
    ["maxStages", MAX_STAGES] as const,
    ...Object.entries(CONDITION).map(([name, slot]) => [`condition_${name}`, slot] as const),
    ...Object.entries(CONTROL).map(([name, slot]) => [`control_${name}`, slot] as const),
  ].map(([name, value]) => [toMacroCase(name), value]);
  const enumerated = (entries: (string | number)[][]): string =>
    `enum ${braced(entries.map(([name, value]) => `${name} = ${value}`))};`;
  const declarations = modules.flatMap(({ procedures }) =>
    procedures.map(({ name, parameters }) => `${signature(`${prefix}_${name}`, parameters)};`),
  );
  return [
    '#include "lanes.h"',
    `// Where each array begins in a solver's memory.\n${enumerated(starts)}`,
    enumerated(constants),
    declarations.join("\n"),
  ].join("\n\n");
}
