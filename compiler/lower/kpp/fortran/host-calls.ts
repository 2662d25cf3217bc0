// Calls whose arguments hold a host model's own state. Each distinct one becomes an input.
import {
  baseName,
  type ActualArgument,
  type CallReference,
} from "../../../../grammar/fortran/syntax.js";
import { childNodes, type FortranNode } from "../../../../grammar/fortran/walk.js";
import type { FortranContext } from "./context.js";
import type { FortranVariable, Routine } from "./scope.js";
import type { Scalar } from "./value.js";

/** Whether an argument is a variable, or a component of one, that only the host sets. */
export function isHostState(argument: ActualArgument, { scope, program }: FortranContext): boolean {
  const syntax = argument.kind === "keyword" ? argument.value : argument;
  if (syntax.kind !== "name" && syntax.kind !== "component") return false;
  const variable = scope.variable(baseName(syntax));
  if (variable?.hasValue || variable?.isLocal) return false;
  return syntax.kind === "component" || program.host.isHostState(syntax.name, scope);
}

/** Whether a function reads a structure or an array that the source does not fill. */
export function takesHostState(
  { syntax }: Routine,
  call: CallReference,
  context: FortranContext,
): boolean {
  const compound = syntax.body.flatMap((statement) =>
    statement.kind === "declaration" && !statement.attributes.includes("INTENT(OUT)")
      ? statement.names.filter(({ dimensions, type }) => dimensions ?? type?.base === "structure")
      : [],
  );
  return call.operands.some((operand, position) => {
    const dummy = operand.kind === "keyword" ? operand.name : syntax.dummies.at(position)?.text;
    const isCompound = compound.some(
      ({ name }) => name.text.toUpperCase() === dummy?.toUpperCase(),
    );
    return isCompound && isHostState(operand, context);
  });
}

/** Two calls share an input if they are written alike and their variables have the same values. */
export function callHost(call: CallReference, { scope, program }: FortranContext): Scalar {
  const { valueNumbers, memory, host } = program;
  const identify = ({ constant, text, symbol, expression }: Scalar): unknown => {
    if (!valueNumbers.has(expression)) valueNumbers.set(expression, valueNumbers.size);
    return constant ?? text ?? symbol?.toUpperCase() ?? [valueNumbers.get(expression)];
  };
  const contents = ({ values, components }: FortranVariable): unknown[] => [
    ...Array.from(values.values(), ({ value }) => identify(value)),
    ...[...components.values()].flatMap(contents),
  ];
  const describeName = (name: string): unknown => {
    const variable = scope.variable(name);
    if (!variable?.association || variable.isArray) {
      return [
        (variable?.storage[0].name ?? name).toUpperCase(),
        variable?.storage.flatMap(contents) ?? [],
      ];
    }
    const address = variable.address([], call.span);
    const stored = memory.find(address);
    return stored
      ? identify(stored.value)
      : [address.variable.name.toUpperCase(), address.subscripts, contents(address.variable)];
  };
  const describe = (node: FortranNode): unknown => {
    const parts = childNodes(node).map(describe);
    if (node.kind === "number" || node.kind === "text" || node.kind === "logical")
      return node.value;
    if (node.kind === "name" || node.kind === "call") return [describeName(node.name), parts];
    if (node.kind === "operation")
      return node.operator === "parentheses" ? parts[0] : [node.operator, parts];
    return [
      "name" in node && typeof node.name === "string" ? node.name.toUpperCase() : node.kind,
      parts,
    ];
  };
  return host.callHost(call, JSON.stringify(describe(call)), scope);
}
