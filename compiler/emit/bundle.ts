// A model as one JavaScript module and its declarations, for a bundler.
import type { KernelProgram } from "../kernel/program.js";
import type { Target } from "../names.js";
import type { Description } from "./describe.js";
import { base64, literal } from "./literal.js";
import { MODEL_TYPE, nameTypes } from "./name-types.js";
import { kernelCode, tableAsJson } from "./typescript/javascript.js";

export interface Bundle {
  readonly code: string;
  readonly types: string;
}

async function wasmKernel(program: KernelProgram): Promise<string> {
  const image = await (await import("./wasm/assemble.js")).assembleWasm(program);
  const modules = image.modules.map((each) => ({
    ...each,
    code: base64(each.code),
    data: base64(each.data),
  }));
  return `linkWasm(${literal({ ...image, modules })})`;
}

export async function createBundle(
  program: KernelProgram,
  description: Description,
  target: Target,
): Promise<Bundle> {
  const kernel =
    target === "wasm"
      ? await wasmKernel(program)
      : `(() => {\n${kernelCode(program, tableAsJson)}\n})()`;
  return {
    code: `${target === "wasm" ? 'import { linkWasm } from "mechc/runtime";' : ""}
export default { ...JSON.parse(${literal(JSON.stringify(description))}), kernel: ${kernel} };
`,
    types: `import type { Model } from "mechc/runtime";

${nameTypes(description)}
declare const model: ${MODEL_TYPE};
export default model;
`,
  };
}
