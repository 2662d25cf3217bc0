import type { FortranExpression } from "../../../grammar/fortran/syntax.js";
import { allNodes } from "../../../grammar/fortran/walk.js";
import type { Span } from "../../../io/source.js";
import { countOf, listNames } from "../../../io/suggest.js";
import { sum, type Expression, type Leaf } from "../../ir/expression.js";
import type { Definition } from "../../ir/mechanism.js";
import { MCM_COEFFICIENTS, type GasConcentration } from "../mcm/coefficients.js";
import { McmVersion } from "../mcm/version.js";
import type { FortranScope, StorageAddress } from "./fortran/scope.js";
import type { KppModel } from "./model.js";
import { namePhotolysisRate, matchZenithFit } from "./photolysis.js";

/** Supplies what an export of the MCM leaves to a module that is not there, and says so once. */
export class McmValues {
  private readonly values = new Map<string, Expression>();
  /** The built-in definitions, and the photolysis rates with a built-in fit. */
  private readonly supplied = new Set<string>();
  /** The fit of each photolysis rate, as text. */
  private readonly fits = new Map<string, string>();

  private readonly version: McmVersion;

  constructor(private readonly model: KppModel) {
    this.version = new McmVersion([...new Set(model.equations.map(({ span }) => span.source))]);
  }

  isModule(name: string): boolean {
    return /^(constants|constants_mcm|mcm_constants)$/i.test(name);
  }

  /** Whether the source uses the module that comes with the MCM's newer exports. */
  get isExport(): boolean {
    const { modules } = this.model;
    return modules.get("constants_mcm") !== undefined || modules.missing.has("constants_mcm");
  }

  isSubroutine(name: string): boolean {
    return /^(define_constants_mcm|mcm_constants)$/i.test(name);
  }

  /** A generic rate coefficient, or the RO2 of equations that come with no declarations. */
  value(
    key: string,
    span: Span,
    fit: (coefficient: (gas: GasConcentration) => Expression) => Expression,
  ): Expression | undefined {
    const coefficient = MCM_COEFFICIENTS.get(key);
    if (this.values.has(key)) return this.values.get(key);
    if (!coefficient && !(key === "RO2" && this.model.table.hasOnlyEquations)) return undefined;
    const { memory } = this.model;
    const value = coefficient ? fit(coefficient) : this.peroxySum(span);
    // What INIT works out is frozen at the starting temperature, and must not serve the rates.
    if (memory.phase === "start") return value;
    this.values.set(key, memory.define(key, value, span));
    if (coefficient) this.supplied.add(memory.definitions.list.at(-1)!.name);
    return this.values.get(key);
  }

  /** The MCM gives each peroxy radical that lives long enough a reaction with the pool RO2. */
  private peroxySum(span: Span): Expression {
    const { equations, table, diagnostics } = this.model;
    const usesPool = (rate: FortranExpression): boolean =>
      allNodes([rate]).some((node) => node.kind === "name" && node.name.toUpperCase() === "RO2");
    const members = new Set(
      equations
        .filter(({ reactants, rate }) => reactants.length === 1 && usesPool(rate))
        .flatMap(({ reactants }) => table.find(reactants[0].name.text)?.name ?? []),
    );
    const message = `RO2 is not defined, so it is the sum of the ${countOf(members.size, "species", "species")} whose own reactions use it`;
    diagnostics.report("built-in-value", message, span);
    return sum([...members].map((name) => ({ kind: "concentration", name })));
  }

  /** An element of a photolysis array that the source does not set. */
  photolysis(address: StorageAddress, span: Span, scope: FortranScope): Expression {
    const named = this.photolysisLeaf(address, span, scope);
    const number = Number(named.kind === "photolysis" ? /^J(\d+)$/.exec(named.name)?.[1] : NaN);
    const isMcm = address.variable.name.toUpperCase() === "J" && number > 0;
    const leaf = isMcm ? this.version.photolysis(number, span) : named;
    if (leaf.kind === "photolysis" && leaf.fit) {
      if (!this.version.isOlderFit(number)) this.supplied.add(leaf.name);
      if (!this.fits.has(leaf.name)) this.fits.set(leaf.name, JSON.stringify(leaf.fit));
    }
    return leaf;
  }

  /** The photolysis rate that the source sets to `value`, if that is a fit and its only one. */
  recogniseFit(
    address: StorageAddress,
    span: Span,
    value: Expression,
    scope: FortranScope,
  ): Expression | undefined {
    const fit = matchZenithFit(value, this.model.memory.resolveDefinition);
    const leaf = fit && this.photolysisLeaf(address, span, scope);
    if (leaf?.kind !== "photolysis") return undefined;
    if (!this.fits.has(leaf.name)) this.fits.set(leaf.name, JSON.stringify(fit));
    return this.fits.get(leaf.name) === JSON.stringify(fit) ? { ...leaf, fit } : undefined;
  }

  private photolysisLeaf(address: StorageAddress, span: Span, scope: FortranScope): Expression {
    const { modules, diagnostics } = this.model;
    return namePhotolysisRate(
      address,
      span,
      scope,
      modules.missing.has("constants_mcm"),
      diagnostics,
    );
  }

  /** One warning for all the built-in values that the rates reach. */
  report(reached: { definitions: readonly Definition[]; leaves: readonly Leaf[] }): void {
    this.version.reportOlderFits(this.model.diagnostics);
    const lights = reached.leaves.filter((leaf) => leaf.kind === "photolysis");
    const used = [...reached.definitions, ...lights].filter(({ name }) => this.supplied.has(name));
    if (used.length === 0) return;
    const names = listNames([...new Set(used.map(({ name }) => name))]);
    const message = `the source does not define these, so they are those of MCM v3.3.1: ${names}`;
    const module = [...this.model.modules.missing].find((name) => this.isModule(name));
    this.model.diagnostics.report("built-in-value", message, used[0].span!, {
      hint: module && `to use your own, put ${module}.f90 beside this file`,
    });
  }
}
