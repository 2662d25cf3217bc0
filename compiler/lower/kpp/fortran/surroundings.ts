import type { CallSyntax, NameSyntax } from "../../../../grammar/expression/syntax.js";
import type { VariableReference } from "../../../../grammar/fortran/syntax.js";
import type { Namespace, Subscript } from "./namespace.js";
import type { Scalar, FortranValue } from "./value.js";

/** What the code takes from KPP and from a host model. A method may throw a Halt. */
export interface FortranEnvironment {
  /** The value of a name that the source does not set. */
  name(syntax: NameSyntax, scope: Namespace): Scalar;
  /** The value of an integer parameter that KPP declares, such as NVAR. */
  parameter(name: string): number | undefined;
  /** Whether a name that the source does not set could be the host's own state. */
  isHostState(name: string, scope: Namespace): boolean;
  /** An element that the source does not set; undefined if this is no known array. */
  element(syntax: CallSyntax, subscripts: () => Subscript[], scope: Namespace): Scalar | undefined;
  /** The value of a built-in function; undefined if there is none of this name. */
  law(syntax: CallSyntax, operands: () => FortranValue[]): FortranValue | undefined;
  /** A call that only the host can compute. Calls with the same `key` have the same value. */
  hostCall(syntax: CallSyntax, key: string): Scalar;
  /** The names of the built-in functions, for suggestions. */
  readonly lawNames: readonly string[];
  /** Whether a subroutine that the source lacks is known to do nothing that is not built in. */
  isBuiltInSubroutine(name: string): boolean;
  /** Takes over an assignment to something of KPP's own, and says whether it did. */
  assign(target: VariableReference, value: () => Scalar, subscripts: () => Subscript[]): boolean;
  /** What to store for an element: a photolysis rate, if the value is its fit to the sun's angle. */
  recognise(target: CallSyntax, subscripts: Subscript[], value: Scalar, scope: Namespace): Scalar;
}
