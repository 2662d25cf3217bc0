import { StructureKind, VariableDeclarationKind, type StatementStructures } from "ts-morph";
import type { ArrayName, KernelModule, KernelProgram } from "../../kernel/program.js";
import type { Description } from "../describe.js";
import type { ModuleDraft } from "../files.js";
import { indexModule } from "../index-module.js";
import { printModule } from "../infix.js";
import { literal } from "../literal.js";
import { tableAsJson } from "./javascript.js";
import { TYPESCRIPT } from "./syntax.js";

const ARRAY_PURPOSES: Partial<Record<ArrayName, string>> = {
  conditions: "Temperature, air density, time, constant species, photolysis rates and inputs.",
  control: "The scalars of the current step.",
  current: "The concentrations at the start of the step.",
  state: "The concentrations at which rates are computed, in molecules cm⁻³.",
  k: "Rate coefficients, each distinct one once, and the terms that they share.",
  rate: "The rate of each reaction.",
  tendency: "The rate of change of each species.",
  shared: "Sums of reactions that several tendencies, or several derivatives, have in common.",
  partial: "The derivative of a reaction's rate by one of its reactants.",
  matrix: "The sparse Jacobian, and then its factors.",
  pivot: "The reciprocal diagonal of the factors.",
  solution: "The right-hand side, and then the solution.",
  records: "What each stage of the step was computed from.",
  kDrift: "The derivatives of the rate coefficients by time.",
  stateDrift: "The derivatives of the auxiliaries by time.",
  atStart: "The tangent or the adjoint of the state at the start of the step.",
  atStage: "The tangent or the adjoint of the state at a stage.",
  byRate: "The tangent or the adjoint of each ln k.",
  stageRate: "Each reaction's linearised rate in a stage.",
  row: "The row being eliminated, by column.",
};

function constant(
  name: string,
  initializer: string,
  purpose?: string,
  isExported = false,
): StatementStructures {
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    declarations: [{ name, initializer }],
    docs: purpose ? [purpose] : [],
    isExported,
  };
}

function draftModule(module: KernelModule, program: KernelProgram): ModuleDraft {
  const { functions, arrays, tables } = printModule(module, TYPESCRIPT);
  // An imported binding is looked up at every use; a constant of this module is not.
  const memory =
    module.name === "rates"
      ? [constant("workspace", `new Float64Array(${program.slots})`, "All working memory.", true)]
      : arrays.size > 0
        ? ['import { workspace } from "./rates.js";\n']
        : [];
  const views = [...arrays].map((name) => {
    const { start, size } = program.arrays[name];
    return constant(name, `workspace.subarray(${start}, ${start + size})`, ARRAY_PURPOSES[name]);
  });
  const data = [...tables].map((table) => constant(table.name, tableAsJson(table, " as number[]")));
  const code = functions.map(({ name, purpose, parameters, body }): StatementStructures => ({
    kind: StructureKind.Function,
    name,
    isExported: purpose !== undefined,
    docs: purpose ? [purpose] : [],
    parameters: parameters.map((parameter) => ({ name: parameter, type: "number" })),
    returnType: "void",
    statements: body,
  }));
  return {
    name: module.name,
    purpose: module.purpose,
    statements: [...memory, ...views, ...data, ...code],
  };
}

/** The TypeScript target: `rates`, `jacobian`, `solver` and `index`. */
export function typeScriptModules(program: KernelProgram, description: Description): ModuleDraft[] {
  const namesIn = ({ procedures }: KernelModule): string[] => procedures.map(({ name }) => name);
  const imports = program.modules.map((module) => {
    const names = [...namesIn(module), ...(module.name === "rates" ? ["workspace"] : [])];
    return `import { ${names.join(", ")} } from "./${module.name}.js";`;
  });
  const kernel = `{
    lanes: 1, memory: workspace, layout: ${literal(program.layout)},
    ${program.modules.flatMap(namesIn).join(", ")} }`;
  return [
    ...program.modules.map((module) => draftModule(module, program)),
    // Written in place, the members that the type Kernel lacks would be errors.
    program.layout.derivatives
      ? indexModule(description, [...imports, `\nconst kernel = ${kernel};`], "kernel")
      : indexModule(description, imports, kernel),
  ];
}
