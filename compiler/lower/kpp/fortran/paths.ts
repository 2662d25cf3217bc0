// A condition that varies from cell to cell is followed both ways. Where the ways meet again, each
// variable that differs between them becomes a `select`, as in gated single-assignment form.
import { deferredError } from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { readAddress } from "./access.js";
import type { FortranContext, PathCondition, ProgramState } from "./context.js";
import { errorValue } from "./errors.js";
import { pathsToAncestor, type MemoryVersion } from "./memory.js";
import type { FortranVariable, Subscript } from "./scope.js";
import { and, choose, not, or, reduceBalanced, TRUE, type Scalar } from "./value.js";

export const ALWAYS: PathCondition = { depth: 0, condition: TRUE };

/** One way through the code: when it is taken, and the memory as it leaves it. */
export interface ExecutionPath {
  readonly condition: PathCondition;
  readonly version: MemoryVersion;
}

export function currentPath({ path, memory }: ProgramState): ExecutionPath {
  return { condition: path, version: memory.version };
}

export function resume({ condition, version }: ExecutionPath, program: ProgramState): void {
  program.memory.checkOut(version);
  program.memory.isConditional = condition !== ALWAYS;
  program.path = condition;
}

/** The path on which a condition holds, and that on which it does not. */
export function fork(test: Scalar, program: ProgramState): [ExecutionPath, ExecutionPath] {
  const { condition: parent, version } = currentPath(program);
  const [holds, fails] = [test, not(test)].map((condition) => ({
    condition: { parent, depth: parent.depth + 1, condition, test },
    version,
  }));
  return [holds, fails];
}

/** Goes on from paths that exclude each other, given in the order in which they branched off. */
export function join(paths: readonly ExecutionPath[], span: Span, context: FortranContext): void {
  const joined = paths.reduceRight((later, earlier) => joinTwo(earlier, later, span, context));
  resume(joined, context.program);
}

interface ChangedElement {
  readonly variable: FortranVariable;
  /** Absent for the value of every element that has none of its own. */
  readonly subscripts?: readonly Subscript[];
}

function joinTwo(
  a: ExecutionPath,
  b: ExecutionPath,
  span: Span,
  context: FortranContext,
): ExecutionPath {
  const { program } = context;
  const { memory, budget } = program;
  const { ancestor, fromA, fromB } = pathsToAncestor(a.condition, b.condition);
  const conjunction = (steps: readonly PathCondition[]): Scalar => {
    const conditions = steps.map(({ condition }) => condition).reverse();
    return memory.shorten("condition", reduceBalanced(conditions, and), span);
  };
  const isA = conjunction(fromA);
  const areOpposite =
    fromA.length + fromB.length === 2 && fromA[0].test === fromB[0].test && fromA[0].test;
  const condition: PathCondition = areOpposite
    ? ancestor
    : { parent: ancestor, depth: ancestor.depth + 1, condition: or(isA, conjunction(fromB)) };

  memory.checkOut(a.version);
  const changed = changedElements(memory.checkOut(b.version));
  budget.spend(changed.length + fromA.length + fromB.length, span);
  const readAll = (path: ExecutionPath): Scalar[] => {
    resume(path, program);
    return changed.map(({ variable, subscripts }) => {
      if (subscripts) return readAddress({ variable, subscripts }, span, context, false);
      const message = `${variable.name} is set on one side of this condition only`;
      return (
        memory.find({ variable })?.value ?? errorValue(deferredError("unknown-name", message, span))
      );
    });
  };
  const inB = readAll(b);
  const inA = readAll(a);
  resume({ condition, version: a.version }, program);
  changed.forEach(({ variable, subscripts }, at) => {
    memory.store(variable, subscripts, choose(isA, inA[at], inB[at]), span);
  });
  return currentPath(program);
}

/** Each once, and whole arrays before their elements. The locals of finished calls are left out. */
function changedElements(
  changes: readonly NonNullable<MemoryVersion["change"]>[],
): ChangedElement[] {
  const byVariable = new Map<FortranVariable, Map<string, ChangedElement>>();
  for (const { variable, key, before, after } of changes) {
    if (variable.home.hasReturned && !variable.isPersistent) continue;
    if (!byVariable.has(variable)) byVariable.set(variable, new Map());
    byVariable.get(variable)!.set(key, { variable, subscripts: (after ?? before)!.subscripts });
  }
  const all = [...byVariable.values()].flatMap((elements) => [...elements.values()]);
  const wholes = all.filter(({ subscripts }) => !subscripts);
  const depthOf = ({ parent }: FortranVariable): number => (parent ? depthOf(parent) + 1 : 0);
  wholes.sort((a, b) => depthOf(a.variable) - depthOf(b.variable));
  return [...wholes, ...all.filter(({ subscripts }) => subscripts)];
}
