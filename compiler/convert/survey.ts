// What writers need to know of a mechanism.
import { memoised, type Expression } from "../ir/expression.js";
import { reachedByRates, type Mechanism, type Species } from "../ir/mechanism.js";
import { isClose } from "./numbers.js";

/** By the name of each shared rate constant, the position of the reaction whose whole rate it is. */
export function findSharedRateConstants({
  reactions,
  definitions,
}: Mechanism): Map<string, number> {
  const labels = new Map(definitions.map(({ name, rateConstantOf }) => [name, rateConstantOf]));
  const owners = new Map<string, number>();
  const seen = new Set<string>();
  reactions.forEach(({ label, rate }, position) => {
    const isOwn = rate.kind === "definition" && labels.get(rate.name) === label;
    if (isOwn && !seen.has(label)) owners.set(rate.name, position);
    seen.add(label);
  });
  return owners;
}

/** The photolysis rates and the inputs that the rates use, each once. */
export function listHostValues(mechanism: Mechanism): {
  [Kind in "photolysis" | "input"]: Map<string, Extract<Expression, { kind: Kind }>>;
} {
  const { leaves } = reachedByRates(mechanism);
  const photolysis = new Map<string, Extract<Expression, { kind: "photolysis" }>>();
  const inputs = leaves.filter((leaf) => leaf.kind === "input");
  for (const leaf of leaves) {
    if (leaf.kind !== "photolysis") continue;
    const known = photolysis.get(leaf.name);
    if (!known?.fit && !known?.table) photolysis.set(leaf.name, leaf);
  }
  return { photolysis, input: new Map(inputs.map((leaf) => [leaf.name, leaf])) };
}

/** The constant species that is all of the air. */
export function findAirSpecies({ species }: Mechanism): Species | undefined {
  return species.find(({ name, constant, initial }) => {
    const isAll = initial?.unit === "mol/mol" && isClose(initial.value, 1);
    return constant && isAll && /^(M|AIR)$/i.test(name);
  });
}

/** Makes a function that gives the first thing `test` says of any part of an expression. */
export function createFinder<T>(
  { definitions }: Pick<Mechanism, "definitions">,
  test: (part: Expression) => T | undefined,
): (expression: Expression) => T | undefined {
  const inDefinition = new Map<string, T | undefined>();
  const find: (expression: Expression) => T | undefined = memoised((expression) => {
    let found = test(expression);
    if (expression.kind === "definition") found ??= inDefinition.get(expression.name);
    if (expression.kind === "operation")
      for (const each of expression.operands) found ??= find(each);
    return found;
  });
  for (const { name, value } of definitions) inDefinition.set(name, find(value));
  return find;
}
