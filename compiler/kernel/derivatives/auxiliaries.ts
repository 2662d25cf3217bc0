// The derivatives of the auxiliary unknowns a = g(y, a, t).
import {
  compute,
  constant,
  load,
  local,
  loop,
  minus,
  plus,
  set,
  store,
  times,
  type Block,
  type Index,
  type Load,
  type Statement,
  type Value,
} from "../program.js";
import type { System } from "../system.js";
import type { StageRecord } from "./record.js";
import { eachRow } from "./rows.js";

type Gradients = System["gradients"];

const GRADIENT_FIELDS = ["auxiliary", "column", "coefficient"];

const addProduct = (target: Load, factor: Value, source: Load): Statement[] => [
  store(target, plus(target, times(factor, source))),
];

const tableOf = (gradients: Gradients): number[][] =>
  gradients.map(({ row, column, coefficient }) => [row, column, coefficient]);

/**
 * The mass and the moles of an organic phase depend on the species and on each other. Every other
 * auxiliary depends only on the unknowns before it.
 */
export class AuxiliaryDerivatives {
  private readonly phaseBySpecies: Gradients;
  private readonly phaseByPhase: Gradients;
  private readonly explicit: Gradients;

  constructor(
    private readonly system: System,
    private readonly record: StageRecord,
  ) {
    const { gradients, speciesCount, implicitCount } = system;
    if (implicitCount > 2) throw new RangeError("Activity coefficients have no derivatives");
    const ofPhase = gradients.filter(({ row }) => row < speciesCount + implicitCount);
    this.phaseBySpecies = ofPhase.filter(({ column }) => column < speciesCount);
    this.phaseByPhase = ofPhase.filter(({ column }) => column >= speciesCount);
    this.explicit = gradients.filter(({ row }) => row >= speciesCount + implicitCount);
  }

  /** δa = (I − ∂g/∂a)⁻¹ (∂g/∂y) δy */
  tangents(): Block[] {
    const add = (row: Index, column: Index, coefficient: Index): Statement[] =>
      addProduct(load("atStage", row), this.record.k(coefficient), load("atStage", column));
    return [
      clearAuxiliaries(this.system, "atStage"),
      ...eachRow("phaseTangent", GRADIENT_FIELDS, tableOf(this.phaseBySpecies), add),
      ...this.solvePhase(false),
      ...eachRow("auxiliaryTangent", GRADIENT_FIELDS, tableOf(this.explicit), add),
    ];
  }

  adjoints(): Block[] {
    const add = (row: Index, column: Index, coefficient: Index): Statement[] =>
      addProduct(load("atStage", column), this.record.k(coefficient), load("atStage", row));
    return [
      ...eachRow("auxiliaryAdjoint", GRADIENT_FIELDS, tableOf(this.explicit).reverse(), add),
      ...this.solvePhase(true),
      ...eachRow("phaseAdjoint", GRADIENT_FIELDS, tableOf(this.phaseBySpecies), add),
    ];
  }

  /** The right-hand sides of the auxiliaries' rows: (g″ Kᵢ + γᵢ h ∂g′/∂t) times the start's tangent. */
  curvatureTangents(): Block[] {
    return [
      clearAuxiliaries(this.system, "solution"),
      ...this.eachCurvature("Tangent", (row, column, factor) =>
        addProduct(load("solution", row), factor, load("atStart", column)),
      ),
    ];
  }

  curvatureAdjoints(): Block[] {
    return this.eachCurvature("Adjoint", (row, column, factor) =>
      addProduct(load("atStart", column), factor, load("solution", row)),
    );
  }

  private eachCurvature(
    name: string,
    use: (row: Index, column: Index, factor: Value) => Statement[],
  ): Block[] {
    const { record, system } = this;
    return [
      ...eachRow(`drift${name}`, GRADIENT_FIELDS, tableOf(system.gradients), (row, column, at) =>
        use(row, column, times(record.timeWeight, load("kDrift", at))),
      ),
      ...eachRow(
        `curvature${name}`,
        [...GRADIENT_FIELDS, "other"],
        system.curvatures.map((each) => [each.row, each.column, each.coefficient, each.other]),
        (row, column, at, other) =>
          use(row, column, times(record.startK(at), record.solution(other))),
      ),
    ];
  }

  /** Cramer's rule for the two equations of the phase, in place. */
  private solvePhase(isTransposed: boolean): Block[] {
    const { speciesCount: mass, implicitCount } = this.system;
    if (implicitCount === 0) return [];
    const moles = mass + 1;
    const element = (i: number, j: number): Value => {
      const found = this.phaseByPhase.find(({ row, column }) =>
        isTransposed ? row === j && column === i : row === i && column === j,
      );
      const identity = constant(Number(i === j));
      return found ? minus(identity, this.record.k(found.coefficient)) : identity;
    };
    const cross = (a: string, b: string, c: string, d: string): Value =>
      minus(times(local(a), local(b)), times(local(c), local(d)));
    const overDeterminant = (value: Value): Value =>
      compute("divide", value, cross("a11", "a22", "a12", "a21"));
    const statements = [
      set("a11", element(mass, mass)),
      set("a12", element(mass, moles)),
      set("a21", element(moles, mass)),
      set("a22", element(moles, moles)),
      set("b1", load("atStage", mass)),
      set("b2", load("atStage", moles)),
      store(load("atStage", mass), overDeterminant(cross("b1", "a22", "a12", "b2"))),
      store(load("atStage", moles), overDeterminant(cross("a11", "b2", "b1", "a21"))),
    ];
    return [{ note: "The mass and the moles of the organic phase", statements }];
  }
}

function clearAuxiliaries({ speciesCount, unknowns }: System, array: Load["array"]): Block {
  const clear = loop("i", [speciesCount, unknowns.length], (i) => [
    store(load(array, i), constant(0)),
  ]);
  return { statements: [clear] };
}
