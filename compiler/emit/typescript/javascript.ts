// The TypeScript target without files or types: the same function bodies, as plain JavaScript.
import { compileFunction } from "node:vm";
import type { Kernel } from "../../../runtime/model.js";
import type { KernelProgram, IndexTable } from "../../kernel/program.js";
import { printModule } from "../infix.js";
import { TYPESCRIPT } from "./syntax.js";

/** A function body that returns the kernel. `tableCode` gives the expression for a table's values. */
export function kernelCode(
  program: KernelProgram,
  tableCode: (table: IndexTable) => string,
): string {
  const modules = program.modules.map((module) => {
    const { functions, arrays, tables } = printModule(module, TYPESCRIPT);
    const lines = [
      // As constants, the arrays' addresses become part of the optimised code.
      ...Array.from(arrays, (name) => {
        const { start, size } = program.arrays[name];
        return `const ${name} = workspace.subarray(${start}, ${start + size});`;
      }),
      ...Array.from(tables, (table) => `const ${table.name} = ${tableCode(table)};`),
      ...functions.map(
        ({ name, parameters, body }) => `function ${name}(${parameters.join()}) {\n${body}\n}`,
      ),
      `return { ${module.procedures.map(({ name }) => name).join(", ")} };`,
    ];
    return `...(() => {\n${lines.join("\n")}\n})()`;
  });
  return `const workspace = new Float64Array(${program.slots});
return { lanes: 1, memory: workspace, layout: ${JSON.stringify(program.layout)},\n${modules.join(",\n")} };`;
}

/** JSON is read many times faster than the same list as code. */
export function tableAsJson({ values }: IndexTable, cast = ""): string {
  return `new ${values.constructor.name}(JSON.parse("[${values.join()}]")${cast})`;
}

/** Runs it in this process. */
export function instantiateTypeScript(program: KernelProgram): Kernel {
  const tables: IndexTable["values"][] = [];
  const code = kernelCode(program, ({ values }) => `tables[${tables.push(values) - 1}]`);
  const create = compileFunction(`"use strict";\n${code}`, ["tables"]) as (
    tables: unknown,
  ) => Kernel;
  return create(tables);
}
