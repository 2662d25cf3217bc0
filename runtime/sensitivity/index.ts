// "mechc/runtime/sensitivity": the tangent and the adjoint of a host's time step.
export {
  createSensitivityCells,
  type CellDerivative,
  type SensitivityCells,
} from "./sensitivity-cells.js";
