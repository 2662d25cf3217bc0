import { flagsForLimit, isWasmAtRisk } from "../io/address-space.js";
import { linkWasm, type Model } from "../runtime/model.js";
import { refuseJumps } from "./check/jumps.js";
import { createBundle, type Bundle } from "./emit/bundle.js";
import { describeModel, type Description, type GeneratedFile } from "./emit/describe.js";
import { instantiateTypeScript } from "./emit/typescript/javascript.js";
import { buildKernel, type FormChoice } from "./kernel/kernel.js";
import type { KernelProgram } from "./kernel/program.js";
import type { SystemOptions } from "./kernel/system.js";
import { variablesOf } from "./kernel/variables.js";
import type { CodeTarget, Target } from "./names.js";
import type { Program } from "./read.js";
import { refuseStartup } from "./startup.js";

function buildKernelAndDescription(
  program: Program,
  target: CodeTarget,
  wanted?: FormChoice,
  options?: SystemOptions,
): [KernelProgram, Description] {
  refuseStartup(program.mechanism);
  if (options?.sensitivities) refuseJumps(program.mechanism);
  // V8 takes too long to optimise that much JavaScript.
  const form = target === "ts" && wanted === "lasting" ? "brief" : wanted;
  const variables = variablesOf(program.mechanism);
  return [
    buildKernel(program.mechanism, variables, form, options),
    describeModel(program, variables),
  ];
}

/** The back end for a model that runs in this process. */
export async function buildModel(
  program: Program,
  target: Target,
  form?: FormChoice,
  sensitivities = false,
): Promise<Model> {
  const [kernel, description] = buildKernelAndDescription(program, target, form, { sensitivities });
  if (target === "ts") return { ...description, kernel: instantiateTypeScript(kernel) };
  const { assembleWasm } = await import("./emit/wasm/assemble.js");
  try {
    return { ...description, kernel: linkWasm(await assembleWasm(kernel)) };
  } catch (cause) {
    if (!isWasmAtRisk()) throw cause;
    const advice = `start Node with ${flagsForLimit().join(" ")}, or use the target "ts"`;
    throw new RangeError(`WebAssembly has no room under ulimit -v: ${advice}`, { cause });
  }
}

/** The back end for a model that is written to files. Only this path loads ts-morph and prettier. */
export async function buildFiles(
  program: Program,
  target: CodeTarget,
  form?: FormChoice,
  sensitivities = false,
): Promise<GeneratedFile[]> {
  const [kernel, description] = buildKernelAndDescription(program, target, form, {
    showLaws: target !== "wasm",
    sensitivities,
  });
  if (target === "c")
    return (await import("./emit/c/files.js")).cFiles(kernel, program, description);
  const drafts =
    target === "ts"
      ? (await import("./emit/typescript/modules.js")).typeScriptModules(kernel, description)
      : await (await import("./emit/wasm/modules.js")).wasmModules(kernel, description);
  return (await import("./emit/files.js")).printFiles(drafts, program, description);
}

/** The back end for a model that a bundler imports. */
export function buildBundle(
  program: Program,
  target: Target,
  sensitivities = false,
): Promise<Bundle> {
  return createBundle(
    ...buildKernelAndDescription(program, target, "lasting", { sensitivities }),
    target,
  );
}
