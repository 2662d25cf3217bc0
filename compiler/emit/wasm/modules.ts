import type { KernelProgram } from "../../kernel/program.js";
import type { Description } from "../describe.js";
import type { ModuleDraft } from "../files.js";
import { indexModule } from "../index-module.js";
import { base64, literal } from "../literal.js";
import { assembleWasm } from "./assemble.js";

/** The WebAssembly target. Each binary is embedded in a module, so no bundler needs a loader. */
export async function wasmModules(
  program: KernelProgram,
  description: Description,
): Promise<ModuleDraft[]> {
  const { lanes, pages, layout, modules } = await assembleWasm(program);
  const names = program.modules.map(({ name }) => name);
  const drafts = program.modules.map(({ name, purpose }, index) => {
    const { code, data, dataStart } = modules[index];
    return {
      name,
      purpose: `${purpose} WebAssembly with SIMD, in base64.`,
      statements: [
        `export const ${name}: { code: string; data: string; dataStart: number } =
          { code: "${base64(code)}", data: "${base64(data)}", dataStart: ${dataStart} };`,
      ],
    };
  });
  const hasDerivatives = program.layout.derivatives !== undefined;
  const imports = [
    'import { linkWasm } from "mechc/runtime";',
    ...names.map((name) => `import { ${name} } from "./${name}.js";`),
    // Written in place, the member that the type Layout lacks would be an error.
    ...(hasDerivatives ? [`\nconst layout = ${literal(layout)};`] : []),
  ];
  const kernel = `linkWasm({ lanes: ${lanes}, pages: ${pages}, ${hasDerivatives ? "layout" : `layout: ${literal(layout)}`},
    modules: [${names.join(", ")}] })`;
  return [...drafts, indexModule(description, imports, kernel)];
}
