// Array element order, and the views of an array that sections and dummy arguments are.
import type { Span } from "../../../../io/source.js";
import type { UnrollBudget } from "./budget.js";
import { fail, refuse } from "./errors.js";
import type { DataObject, StorageAddress, Subscript } from "./scope.js";
import type { SubscriptRange } from "./value.js";

export function extentOf({ lower, upper }: SubscriptRange): number | undefined {
  return lower === undefined || upper === undefined ? undefined : Math.max(0, upper - lower + 1);
}

export function boundsFromShape(shape: readonly (number | undefined)[]): SubscriptRange[] {
  return shape.map((upper) => ({ lower: 1, upper }));
}

export function countElements(shape: readonly number[]): number {
  return shape.reduce((size, extent) => size * extent, 1);
}

/** The extent of each dimension; undefined if one is not known. */
export function knownShape(bounds: readonly SubscriptRange[] = []): number[] | undefined {
  const shape = bounds.map(extentOf);
  return shape.every((extent) => extent !== undefined) ? shape : undefined;
}

/** A name of unknown rank is a scalar, until one of its elements is set. */
export function isScalarObject({ bounds, storage }: DataObject): boolean {
  return bounds ? bounds.length === 0 : !storage[0].hasElements;
}

export function requireShape(object: DataObject, span: Span): number[] {
  const shape = isScalarObject(object) ? [] : knownShape(object.bounds ?? [{}]);
  return shape ?? refuse(`using all of ${object.name}, whose bounds are not known,`, span);
}

/** How many elements come before this one. The last upper bound need not be known. */
export function offsetOf(
  { name, bounds }: Pick<DataObject, "name" | "bounds">,
  subscripts: readonly Subscript[],
  span: Span,
): number {
  let offset = 0;
  let stride: number | undefined = 1;
  for (const [dimension, subscript] of subscripts.entries()) {
    const range = bounds?.[dimension] ?? {};
    if (typeof subscript === "string" || stride === undefined) {
      refuse(`passing ${name} on in another shape, with the subscript ${subscript},`, span);
    }
    offset += (subscript - (range.lower ?? 1)) * stride;
    const extent = extentOf(range);
    stride = extent === undefined ? undefined : stride * extent;
  }
  return offset;
}

/** The element at an offset in array element order. An array of unknown rank has rank 1. */
export function addressAt(object: DataObject, offset: number, span: Span): StorageAddress {
  if (object.following) return object.following(offset, span);
  const { name, bounds = [{}] } = object;
  let rest = offset;
  const subscripts = bounds.map((range, dimension) => {
    const extent = extentOf(range) ?? Infinity;
    if (extent === Infinity && dimension < bounds.length - 1) requireShape(object, span);
    const subscript = (range.lower ?? 1) + (rest % extent);
    rest = Math.floor(rest / extent);
    return subscript;
  });
  if (rest !== 0) fail("invalid-value", `this lies past the end of ${name}`, span);
  return object.address(subscripts, span);
}

/** The address of every element, in array element order. */
export function allAddresses(
  object: DataObject,
  span: Span,
  budget: UnrollBudget,
): StorageAddress[] {
  if (isScalarObject(object)) return [object.address([], span)];
  const length = countElements(requireShape(object, span));
  budget.spend(length, span);
  return Array.from({ length }, (_, offset) => addressAt(object, offset, span));
}

/** One element of an array, as an object of its own. */
export function elementAt(array: DataObject, address: StorageAddress): DataObject {
  const { name, type, storage } = array;
  return { name, type, storage, bounds: [], isWhole: false, address: () => address };
}

/** The address in `actual` of an element of a view that has its shape, but other lower bounds. */
export function shiftedAddress(
  actual: DataObject,
  bounds: readonly SubscriptRange[],
  subscripts: readonly Subscript[],
  span: Span,
): StorageAddress {
  const shifted = subscripts.map((subscript, dimension) => {
    const shift = (actual.bounds?.[dimension].lower ?? 1) - (bounds[dimension].lower ?? 1);
    if (typeof subscript === "number") return subscript + shift;
    return shift === 0
      ? subscript
      : refuse(`the index ${subscript} with another lower bound`, span);
  });
  return actual.address(shifted, span);
}

/** Sequence association: the elements of a view and of `actual` correspond in array element order. */
export function sequenceAddress(
  actual: DataObject,
  view: Pick<DataObject, "name" | "bounds">,
  subscripts: readonly Subscript[],
  span: Span,
): StorageAddress {
  const bounds = view.bounds!;
  const leadingShape = (ranges: readonly SubscriptRange[]): string =>
    ranges.slice(0, -1).map(extentOf).join();
  const hasSameLayout =
    !actual.bounds ||
    (actual.bounds.length === bounds.length &&
      leadingShape(actual.bounds) === leadingShape(bounds));
  const isNamed = subscripts.some((subscript) => typeof subscript === "string");
  if (hasSameLayout && (isNamed || !knownShape(actual.bounds ?? [{}]))) {
    return shiftedAddress(actual, bounds, subscripts, span);
  }
  return addressAt(actual, offsetOf(view, subscripts, span), span);
}
