import type {
  ActualArgument,
  CallReference,
  NameReference,
} from "../../../grammar/fortran/syntax.js";
import type { Span } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { AIR, TEMPERATURE, type Expression, type Input } from "../../ir/expression.js";
import { conditionHint } from "../condition-hints.js";
import { MCM_COEFFICIENTS } from "../mcm/coefficients.js";
import { bindLeaves, callRateLaw, LAW_NAMES, type LeafBinding } from "./rate-law-calls.js";
import { findCommand } from "./commands.js";
import { indexedName, KppConcentrations } from "./concentrations.js";
import { NAMED_KINDS } from "./fortran/context.js";
import { fail, refuse } from "./fortran/errors.js";
import type { HostInterface } from "./fortran/host-interface.js";
import { INTRINSIC_NAMES } from "./fortran/intrinsics/call.js";
import type { FortranScope, FortranVariable, StorageAddress } from "./fortran/scope.js";
import { literal, real, type FortranValue, type Scalar } from "./fortran/value.js";
import { AirGasVariables } from "./gases.js";
import { WATER } from "./geos-chem-laws.js";
import {
  CONCENTRATION_ARRAYS,
  CONDITION_NAMES,
  detectHost,
  GAS_NAMES,
  SOLVER_SETTINGS,
} from "./host-names.js";
import { HostInputs } from "./inputs.js";
import { McmValues } from "./mcm-values.js";
import type { KppModel } from "./model.js";
import { isPhotolysisArray } from "./photolysis.js";
import { KPP_AIR } from "./rate-laws.js";

/** Gives a meaning to the names that KPP's generated code or a host model would provide. */
export class KppHost implements HostInterface {
  readonly lawNames = LAW_NAMES;
  readonly inputs = new HostInputs();
  readonly gases: AirGasVariables;
  readonly concentrations: KppConcentrations;
  readonly mcm: McmValues;
  /** The leaves that stand for the air density in KPP's own laws. */
  readonly kppAir = new Set<Expression>();
  /** Gives RCONST(n), or undefined if reaction n is yet to come. It is set once RCONST has run. */
  rateOfReaction?: (position: number) => Expression | undefined;
  private readonly isWrf: boolean;
  /** Whether the source is part of a larger program, which may define any name. */
  private readonly isHosted: boolean;

  constructor(private readonly model: KppModel) {
    const { statements, equations, table, initial, modules } = model;
    this.gases = new AirGasVariables(equations, table, initial, this.inputs);
    this.concentrations = new KppConcentrations(model, this.gases);
    this.mcm = new McmValues(model);
    const host = findCommand(statements, "WRFCONFORM") ? "wrf" : detectHost(equations);
    this.isWrf = host === "wrf";
    this.isHosted =
      host !== undefined ||
      modules.lacksInclude ||
      [...modules.missing].some((name) => !this.mcm.isModule(name));
  }

  readName({ name, span }: NameReference, scope: FortranScope, variable?: FortranVariable): Scalar {
    const known = this.readKnownName(name, span, scope, variable);
    if (known) return known;
    if (variable?.declaredAt ?? (name.includes("%") || this.isHostState(name, scope))) {
      const unit = /^(ZENITH|THETA|SZA|CHI)$/i.test(name)
        ? "rad"
        : /^RO2$/i.test(name)
          ? "molec/cm3"
          : undefined;
      const input = this.inputs.get(name.toUpperCase(), [name], span, { unit });
      // RO2 resembles O2, but is no misspelling of it.
      if (!variable?.declaredAt && !/^RO2$|%/i.test(name)) {
        this.inputs.noteUndeclared(input, name, span, () => this.suggestName(name, scope));
      }
      return asDeclaredType(input, variable);
    }
    const hint = this.model.table.find(name)
      ? `for the concentration, write C(ind_${name})`
      : this.suggestName(name, scope);
    return fail("unknown-name", `${name} has no value`, span, hint);
  }

  private readKnownName(
    name: string,
    span: Span,
    scope: FortranScope,
    variable?: FortranVariable,
  ): Scalar | undefined {
    const key = name.toUpperCase();
    const formula = CONDITION_NAMES.get(key);
    if (formula) return real(bindLeaves(formula, span, this.binding(key, scope)));
    const gas = GAS_NAMES.get(key);
    if (gas) return real(this.gases.numberDensity(gas, span));
    const parameter = this.parameter(key);
    if (parameter !== undefined) return literal(parameter, "integer");
    const species = variable ? undefined : this.model.table.find(key);
    // WRF-Chem hands the rates some concentrations under the names of their species.
    if (species && this.isWrf) return this.concentrations.read(species);
    const value = this.mcm.value(key, span, (coefficient) => {
      const formula = coefficient((gas) => this.readVariable(gas, span, scope));
      return bindLeaves(formula, span, this.binding("M", scope));
    });
    if (value) return real(value);
    if (variable) return undefined;
    if (indexedName(name)) return this.concentrations.index(name, span);
    if (species && this.takesBareSpecies(scope)) {
      const message = `${name} is no variable, so KPP's code would not compile; mechc takes the concentration`;
      this.model.diagnostics.report("kpp-differs", message, span, { hint: `write C(ind_${name})` });
      return this.concentrations.read(species);
    }
    return NAMED_KINDS.has(key) && !species ? literal(NAMED_KINDS.get(key)!, "integer") : undefined;
  }

  /** The MCM's site writes CRI's coefficients as in FACSIMILE, where a species is its concentration. */
  private takesBareSpecies(scope: FortranScope): boolean {
    if (this.model.memory.phase !== "refresh") return false;
    const isInRconst = scope.kind === "block" && !this.rateOfReaction;
    return isInRconst || scope.parent?.kind === "module" || this.mcm.isExport;
  }

  parameter(name: string): number | undefined {
    const key = name.toUpperCase();
    if (key === "ASSOC" || key === "DISSOC") return key === "ASSOC" ? 1 : 2;
    if (key === "NREACT") return this.model.equations.length;
    if (!/^N(VAR|FIX|SPEC)$/.test(key)) return undefined;
    const group = this.model.table.group(`${key === "NSPEC" ? "ALL" : key.slice(1)}_SPEC`)!;
    return group.filter((species) => this.gases.isInEquations(species.name)).length;
  }

  private readVariable(name: string, span: Span, scope: FortranScope): Expression {
    return (scope.valueOf(name) ?? this.readName({ kind: "name", name, span }, scope)).expression;
  }

  /** A built-in formula sees what the source has assigned to TEMP, to the air density and to H2O. */
  private binding(airName: string, scope: FortranScope): LeafBinding {
    while (scope.kind === "call") scope = scope.parent!;
    return (leaf, span) => {
      if (leaf === TEMPERATURE) return scope.valueOf("TEMP")?.expression ?? leaf;
      if (leaf === AIR) return scope.valueOf(airName)?.expression ?? leaf;
      if (leaf === WATER) return this.readVariable("H2O", span, scope);
      if (leaf !== KPP_AIR) return leaf;
      const air = { ...AIR, span };
      this.kppAir.add(air);
      return air;
    };
  }

  isHostState(name: string, scope: FortranScope): boolean {
    const key = name.toUpperCase();
    if (CONDITION_NAMES.has(key) || GAS_NAMES.has(key) || MCM_COEFFICIENTS.has(key)) return false;
    if (scope.variable(name)?.declaredAt) return true;
    if (CONCENTRATION_ARRAYS.test(name) || indexedName(name) || this.parameter(key) !== undefined)
      return false;
    return this.isHosted && !this.model.table.find(name) && !scope.routine(name);
  }

  private suggestName(name: string, scope: FortranScope): string | undefined {
    if (/^J_\w/i.test(name)) return `for a photolysis rate, write J(${name})`;
    const names = [...CONDITION_NAMES.keys(), ...GAS_NAMES.keys(), ...MCM_COEFFICIENTS.keys()];
    const others = scope.names("variables").filter((each) => each !== name.toUpperCase());
    return (
      conditionHint(name, "M*TEMP*1.380649D-17, in Pa") ?? didYouMean(name, [...names, ...others])
    );
  }

  private suggestFunction(name: string, scope: FortranScope): string | undefined {
    return didYouMean(name, [...LAW_NAMES, ...INTRINSIC_NAMES, ...scope.names("routines")]);
  }

  isHostArray({ name, operands }: CallReference, scope: FortranScope): boolean {
    if (this.isModelArray(name, true) || (isPhotolysisArray(name) && operands.length === 1))
      return true;
    const isIndex = (each: ActualArgument): boolean =>
      each.kind === "number"
        ? each.isInteger
        : each.kind === "name" &&
          (/^ind_/i.test(each.name) || scope.variable(each.name)?.type?.base === "integer");
    const isTyped = scope.variable(name)?.declaredAt !== undefined;
    return this.isHosted && !isTyped && operands.length > 0 && operands.every(isIndex);
  }

  readElement(address: StorageAddress, span: Span, scope: FortranScope): Scalar {
    const { variable, subscripts } = address;
    const { name, root } = variable;
    if (!root.declaredAt && CONCENTRATION_ARRAYS.test(name)) {
      return this.concentrations.read(this.concentrations.speciesAt(address, span));
    }
    if (name.toUpperCase() === "RCONST") {
      const [index] = subscripts;
      const rate =
        typeof index === "number" && subscripts.length === 1 && this.rateOfReaction?.(index);
      return rate
        ? real(rate)
        : fail("unknown-reaction", "RCONST takes the number of an earlier reaction", span);
    }
    if (isPhotolysisArray(name) && subscripts.length === 1)
      return real(this.mcm.photolysis(address, span, scope));
    if (!root.declaredAt && root === variable && !this.isHosted) {
      fail("unknown-name", `${name}(${subscripts.join(", ")}) has no value`, span);
    }
    const input = this.elementInput(address, span);
    if (!root.declaredAt && root === variable) {
      this.inputs.noteUndeclared(input, name, span, () => this.suggestFunction(name, scope));
    }
    return asDeclaredType(input, variable);
  }

  /** MECCA declares `jx(IP_MAX) = 0.` and `k_exf(APN, NSPEC) = 0.`, and its host fills them. */
  readZeroedElement(address: StorageAddress, span: Span, scope: FortranScope): Scalar | undefined {
    const { name, home, type, attributes, assignedAt } = address.variable;
    const isFilledHere =
      home.kind === "call" || attributes.has("PARAMETER") || assignedAt !== undefined;
    if (isFilledHere || type?.base !== "real" || this.model.memory.phase === "start")
      return undefined;
    if (!this.isHosted) return undefined;
    if (isPhotolysisArray(name)) return this.readElement(address, span, scope);
    return real(this.elementInput(address, span, 0));
  }

  private elementInput(
    { variable: { name }, subscripts }: StorageAddress,
    span: Span,
    fallback?: number,
  ): Input {
    const parts = subscripts.map((subscript) => String(subscript).replace(/^ind_/i, ""));
    return this.inputs.get(`${name}(${subscripts.join()})`.toUpperCase(), [name, ...parts], span, {
      fallback,
    });
  }

  callLaw(syntax: CallReference, operands: FortranValue[], scope: FortranScope): FortranValue {
    return callRateLaw(syntax, operands, this.binding("NUMDEN", scope.model));
  }

  callHost(syntax: CallReference, key: string, scope: FortranScope): Scalar {
    const { name, span } = syntax;
    const input = this.inputs.call(syntax, key);
    if (!scope.routine(name) && !scope.variable(name)) {
      this.inputs.noteUndeclared(input, name, span, () => this.suggestFunction(name, scope));
    }
    return real(input);
  }

  isBuiltInSubroutine(name: string): boolean {
    return /^UPDATE_SUN$/i.test(name) || this.mcm.isSubroutine(name);
  }

  skipsAssignment(name: string, span: Span): boolean {
    if (!SOLVER_SETTINGS.test(name)) return false;
    const message = `${name.toUpperCase()} is not read: the solver's settings belong to the run`;
    this.model.diagnostics.report("ignored-text", message, span, { hint: "use --rtol and --atol" });
    return true;
  }

  isModelArray(name: string, isElement: boolean): boolean {
    return /^(VAR|FIX|RCONST)$/i.test(name) || (isElement && CONCENTRATION_ARRAYS.test(name));
  }

  writeElement(address: StorageAddress, value: Scalar, span: Span): void {
    const { name } = address.variable;
    if (!CONCENTRATION_ARRAYS.test(name)) refuse(`this assignment to ${name}`, span);
    this.concentrations.write(address, value, span);
  }

  recognisePhotolysis(address: StorageAddress, value: Scalar, scope: FortranScope): Scalar {
    if (
      !isPhotolysisArray(address.variable.name) ||
      !address.written ||
      address.subscripts.length !== 1
    )
      return value;
    const fitted = this.mcm.recogniseFit(address, address.written.span, value.expression, scope);
    return fitted ? real(fitted) : value;
  }
}

/** An input has the type and kind that its variable is declared with. */
function asDeclaredType(input: Expression, variable: FortranVariable | undefined): Scalar {
  const { base, bytes } = (variable?.root.declaredAt && variable.type) || {
    base: "real",
    bytes: 8,
  };
  return { ...real(input), type: base === "integer" || base === "logical" ? base : "real", bytes };
}
