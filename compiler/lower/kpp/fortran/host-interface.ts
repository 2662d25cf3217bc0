import type { CallReference, NameReference } from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import type { FortranScope, FortranVariable, StorageAddress } from "./scope.js";
import type { FortranValue, Scalar } from "./value.js";

/** What the code takes from KPP and from a host model. A method may throw an EvaluationError. */
export interface HostInterface {
  /** The names of the built-in rate laws, for suggestions. */
  readonly lawNames: readonly string[];
  /** The value of a scalar that the source does not set. `variable` is absent if it is undeclared. */
  readName(syntax: NameReference, scope: FortranScope, variable?: FortranVariable): Scalar;
  /** The value of an element that the source does not set. */
  readElement(address: StorageAddress, span: Span, scope: FortranScope): Scalar;
  /** What stands for an element that has only the 0 of its declaration, if a host fills it. */
  readZeroedElement(address: StorageAddress, span: Span, scope: FortranScope): Scalar | undefined;
  /** The value of an integer parameter that KPP declares, such as NVAR. */
  parameter(name: string): number | undefined;
  /** Whether a name that the source does not set could be the host's own state. */
  isHostState(name: string, scope: FortranScope): boolean;
  /** Whether a call of a name that the source does not declare is a part of an array. */
  isHostArray(syntax: CallReference, scope: FortranScope): boolean;
  /** The value of a built-in rate law, whose name must be one of `lawNames`. */
  callLaw(syntax: CallReference, operands: FortranValue[], scope: FortranScope): FortranValue;
  /** A call that only the host can compute. Calls with the same `key` have the same value. */
  callHost(syntax: CallReference, key: string, scope: FortranScope): Scalar;
  /** Whether a subroutine that the source lacks is known to do nothing that is not built in. */
  isBuiltInSubroutine(name: string): boolean;
  /** Whether this is a setting of KPP's solver. If so, says that the assignment is not read. */
  skipsAssignment(name: string, span: Span): boolean;
  /** Whether an undeclared name is one of KPP's arrays of concentrations or rate coefficients. */
  isModelArray(name: string, isElement: boolean): boolean;
  /** Sets an element of such an array. */
  writeElement(address: StorageAddress, value: Scalar, span: Span): void;
  /** What to store for an element: a photolysis rate, if the value is its fit to the sun's angle. */
  recognisePhotolysis(address: StorageAddress, value: Scalar, scope: FortranScope): Scalar;
}
