// Reads and writes the storage that a designator stands for.
import { unsupported, type DeferredError } from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { allAddresses, boundsFromShape, isScalarObject, requireShape } from "./arrays.js";
import type { FortranContext } from "./context.js";
import {
  attempt,
  catchError,
  errorValue,
  EvaluationError,
  fail,
  failWithCause,
  refuse,
} from "./errors.js";
import { originOf } from "./memory.js";
import {
  FortranScope,
  type FortranVariable,
  type DataObject,
  type StorageAddress,
  type StoragePhase,
  type Subscript,
} from "./scope.js";
import { convert, structureValue } from "./types.js";
import { elementsOf, isArray, type FortranValue, type Scalar } from "./value.js";

export function readObject(object: DataObject, span: Span, context: FortranContext): FortranValue {
  const { memory, budget } = context.program;
  const readOne = (address: StorageAddress): Scalar => {
    const value = readAddress(address, span, context);
    const { type } = object;
    // A dummy argument has its own type and length, whatever the actual argument was declared as.
    const needsConversion =
      type && type !== address.variable.type && (type.base !== value.type || value.text);
    return needsConversion ? convert(value, type, span) : value;
  };
  if (isScalarObject(object)) return readOne(object.address([], span));
  const shape = catchError(
    () => requireShape(object, span),
    (error) => {
      const whole = memory.find({ variable: object.storage[0] });
      if (whole) failWithCause(whole.value, error);
      throw new EvaluationError(error);
    },
  );
  const emptyType = object.type && { type: object.type.base, bytes: object.type.bytes };
  return { shape, elements: allAddresses(object, span, budget).map(readOne), emptyType };
}

/**
 * What was assigned, or else what KPP or the host makes of it. `isUse` is false where two paths
 * join, which needs the old value without the code having asked for it.
 */
export function readAddress(
  address: StorageAddress,
  span: Span,
  context: FortranContext,
  isUse = true,
): Scalar {
  const { variable, subscripts } = address;
  const { memory, host, carried } = context.program;
  const { name, root } = variable;
  root.isRead ||= isUse;
  if (root.error) return errorValue(root.error);
  if (variable.type?.definition) return readStructure(address, span, context);
  const value = attempt(() => {
    checkIndexStyle(address, span);
    const stored = memory.find(address);
    if (stored || isUse) memory.noteRead(address, stored);
    if (
      stored &&
      stored.phase !== "refresh" &&
      memory.phase === "refresh" &&
      carried.has(originOf(variable))
    ) {
      refuse(
        `carrying ${name} from one refresh of the rates to the next`,
        span,
        "set it before it is used",
      );
    }
    const scope =
      variable.isDefined && !variable.isLocal && root.home.kind !== "model"
        ? root.home
        : context.scope;
    if (stored) {
      const isZeroed =
        stored.phase === "declaration" && !stored.subscripts && stored.value.constant === 0;
      return (
        (isZeroed && subscripts.length > 0 && host.readZeroedElement(address, span, scope)) ||
        stored.value
      );
    }
    if (variable.isLocal) fail("unknown-name", `${name} is used before it has a value`, span);
    if (subscripts.length > 0) return host.readElement(address, span, scope);
    return host.readName(
      { kind: "name", name, span },
      scope,
      variable.isDefined ? variable : undefined,
    );
  });
  const isUnset = subscripts.length === 0 && !variable.isLocal && !memory.find(address);
  return isUnset && value.constant === undefined ? { ...value, symbol: name } : value;
}

/** An index of unknown value could mean any element that is set by number, and the reverse. */
function checkIndexStyle({ variable, subscripts }: StorageAddress, span: Span): void {
  if (subscripts.length === 0) return;
  const isNamed = (subscript: Subscript): boolean => typeof subscript === "string";
  for (const { subscripts: other } of variable.values.values()) {
    if (!other) continue;
    const at = subscripts.findIndex((each, index) => isNamed(each) !== isNamed(other[index]));
    if (at < 0) return;
    const index = [subscripts[at], other[at]].find(isNamed);
    fail(
      "unknown-name",
      `the index ${index} has no value, and could mean any element of ${variable.name}`,
      span,
    );
  }
}

function componentOf({ variable, subscripts }: StorageAddress, name: string): DataObject {
  const component = variable.component(name);
  return {
    name: component.name,
    type: component.type,
    bounds: component.bounds,
    storage: [component],
    isWhole: false,
    address: (inner) => ({ variable: component, subscripts: [...subscripts, ...inner] }),
  };
}

function readStructure(address: StorageAddress, span: Span, context: FortranContext): Scalar {
  const components = new Map<string, FortranValue>();
  for (const [key, { name }] of address.variable.type!.definition!.components) {
    components.set(
      key,
      attempt(() => readObject(componentOf(address, name), span, context)),
    );
  }
  return structureValue(address.variable.type!.definition!, components, span);
}

export interface WriteOptions {
  readonly phase?: StoragePhase;
  /** Gives what to store in the element at an offset; undefined leaves it as it is. */
  readonly filter?: (value: Scalar, offset: number, address: StorageAddress) => Scalar | undefined;
}

/** Stores a value of the object's shape, or a scalar in every element. */
export function writeObject(
  object: DataObject,
  value: FortranValue,
  span: Span,
  context: FortranContext,
  { phase, filter }: WriteOptions = {},
): void {
  const { memory, budget } = context.program;
  const [variable] = object.storage;
  const isSimpleType = object.type?.base !== "structure";
  if (object.isWhole && variable.isArray && !isArray(value) && isSimpleType && !filter) {
    return memory.store(variable, undefined, convert(value, variable.type, span), span, phase);
  }
  const addresses = allAddresses(object, span, budget);
  if (isArray(value) && value.shape.join() !== requireShape(object, span).join()) {
    const { length } = value.elements;
    const message =
      length === addresses.length
        ? `this value does not have the shape of ${object.name}`
        : `${length} values cannot fill ${addresses.length} places`;
    fail("invalid-value", message, span);
  }
  addresses.forEach((address, offset) => {
    const element = isArray(value) ? value.elements[offset] : value;
    const kept = filter ? filter(element, offset, address) : element;
    if (kept) writeAddress(address, kept, span, context, phase);
  });
}

export function writeAddress(
  address: StorageAddress,
  value: Scalar,
  span: Span,
  context: FortranContext,
  phase?: StoragePhase,
): void {
  const { variable, subscripts } = address;
  const { memory, host } = context.program;
  if (!variable.isDefined && host.isModelArray(variable.name, subscripts.length > 0)) {
    return host.writeElement(address, value, span);
  }
  const typeError = variable.root.type?.definition?.error;
  if (typeError) throw new EvaluationError(typeError);
  defineVariable(variable.root);
  if (variable.type?.base === "structure") {
    if (!value.components)
      failWithCause(value, unsupported(`this assignment to ${variable.name}`, span));
    for (const [name, part] of value.components) {
      const component = componentOf(
        address,
        variable.type.definition?.components.get(name)?.name ?? name,
      );
      catchError(
        () => writeObject(component, part, span, context, { phase }),
        (error) => invalidate(component, error, context),
      );
    }
    return;
  }
  checkIndexStyle(address, span);
  variable.hasElements ||= subscripts.length > 0 && !variable.bounds && !variable.parent;
  const converted = attempt(() => convert(value, variable.type, span));
  const stored =
    subscripts.length > 0 ? host.recognisePhotolysis(address, converted, context.scope) : converted;
  memory.store(variable, subscripts, stored, span, phase);
}

/** Adds a name that was only mentioned to its scope. */
function defineVariable(variable: FortranVariable): void {
  const { name, home } = variable;
  if (home.variables.has(name.toUpperCase())) return;
  home.variables.set(name.toUpperCase(), variable);
  if (!home.savedVariables) return;
  variable.attributes.add("SAVE");
  home.savedVariables.set(name.toUpperCase(), variable);
}

/** After an error it is not known which elements have changed, so each of them is that error. */
export function invalidate(
  { storage }: DataObject,
  error: DeferredError,
  context: FortranContext,
): void {
  const { memory, host } = context.program;
  for (const variable of storage) {
    if (!variable.isDefined && host.isModelArray(variable.name, true))
      throw new EvaluationError(error);
    defineVariable(variable.root);
    memory.store(variable, undefined, errorValue(error), error.span);
  }
}

/** Holds the value of an expression that is passed as an argument. */
export function createTemporary(
  value: FortranValue,
  span: Span,
  context: FortranContext,
): DataObject {
  const variable = new FortranScope("call").define("argument");
  const first = elementsOf(value).at(0);
  variable.bounds = boundsFromShape(isArray(value) ? value.shape : []);
  variable.type = first && { base: first.type, bytes: first.bytes, definition: first.definition };
  writeObject(variable, value, span, context, { phase: "declaration" });
  return variable;
}
