import { CONTROL } from "../../runtime/model.js";
import {
  compute,
  constant,
  load,
  local,
  loop,
  offset,
  plus,
  set,
  store,
  times,
  variable,
  type Index,
  type Procedure,
  type Statement,
  type Value,
} from "./program.js";

/** Loops over vectors take this many species at a time, and vectors are padded to a multiple. */
const UNROLL = 4;

export function paddedSize(count: number): number {
  return Math.ceil(count / UNROLL) * UNROLL;
}

export function eachSpecies(count: number, body: (at: Index) => Statement[]): Statement {
  return loop("i", [0, count, UNROLL], (i) =>
    Array.from({ length: UNROLL }, (_, step) => body(offset(i, step))).flat(),
  );
}

/** The operations on whole vectors from which the runtime builds any Rosenbrock method. */
export function vectorProcedures(speciesCount: number, controlled: number): Procedure[] {
  return [combine(1, speciesCount), combine(2, speciesCount), combine(3, speciesCount)].concat(
    copy(speciesCount),
    measureError(controlled),
    commit(speciesCount),
  );
}

const element = (vector: string, at: Index): ReturnType<typeof load> =>
  load("memory", offset(variable(vector), at));

function copy(count: number): Procedure {
  const body = eachSpecies(count, (at) => [store(element("target", at), element("source", at))]);
  return {
    name: "copy",
    purpose: "target = source.",
    parameters: ["target", "source"],
    blocks: [{ statements: [body] }],
  };
}

function combine(terms: 1 | 2 | 3, count: number): Procedure {
  const vectors = ["first", "second", "third"].slice(0, terms);
  const weights = vectors.map((vector, position) =>
    set(`${vector}Weight`, load("control", offset(variable("weights"), position))),
  );
  const sum = (at: Index): Value =>
    vectors.reduce<Value>(
      (total, vector) => plus(total, times(local(`${vector}Weight`), element(vector, at))),
      element("source", at),
    );
  const body = eachSpecies(count, (at) => [store(element("target", at), sum(at))]);
  return {
    name: `combine${terms}`,
    purpose: `target = source + ${vectors.map((vector) => `weight × ${vector}`).join(" + ")}.`,
    parameters: ["target", "source", "weights", ...vectors],
    blocks: [{ statements: [...weights, body] }],
  };
}

/** Hairer and Wanner's scale for each species: atol + rtol max(|before|, |after|). */
function measureError(count: number): Procedure {
  const before = local("before");
  const after = local("after");
  const ratio = local("ratio");
  const size = compute("max", compute("abs", before), compute("abs", after));
  const statements = [
    set("relative", load("control", CONTROL.relativeTolerance)),
    set("sum", constant(0)),
    set("lowest", constant(0)),
    loop("i", [0, count], (i) => [
      set("before", load("current", i)),
      set("after", load("state", i)),
      set("scale", plus(load("absoluteTolerance", i), times(local("relative"), size))),
      set("ratio", compute("divide", load("solution", i), local("scale"))),
      set("sum", plus(local("sum"), times(ratio, ratio))),
      set("lowest", compute("min", local("lowest"), compute("min", before, after))),
    ]),
    store(load("control", CONTROL.error), local("sum")),
    store(load("control", CONTROL.lowest), local("lowest")),
  ];
  return {
    name: "measureError",
    purpose: "Adds up the squared errors of a step, each scaled by its tolerance.",
    blocks: [{ statements }],
  };
}

function commit(count: number): Procedure {
  const body = eachSpecies(count, (at) => [
    set(
      "kept",
      compute("select", constant(0), local("accepted"), load("state", at), load("current", at)),
    ),
    store(load("current", at), local("kept")),
    store(load("state", at), local("kept")),
  ]);
  return {
    name: "commit",
    purpose: "Keeps the step where it was accepted, and takes it back elsewhere.",
    blocks: [{ statements: [set("accepted", load("control", CONTROL.accepted)), body] }],
  };
}
