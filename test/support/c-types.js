// The structures of runtime/c/index.h.
import koffi from "koffi";

export const Options = koffi.struct({
  method: "int",
  clip: "int",
  rtol: "double",
  atol: "double",
  firstStep: "double",
  maxStep: "double",
  maxSteps: "int64",
});
const Vary = koffi.proto("void", ["void *", "size_t", "double", "void *"]);
export const Step = koffi.struct({
  cells: "size_t",
  concentrations: "double *",
  conditions: "double *",
  duration: "double",
  start: "double",
  layout: "int",
  stepSizes: "double *",
  statuses: "int *",
  vary: koffi.pointer(Vary),
  context: "void *",
});
export const Work = koffi.struct({ steps: "int64", rejected: "int64", clipped: "double" });
export const Derivative = koffi.struct({ concentrations: "double *", rates: "double *" });
