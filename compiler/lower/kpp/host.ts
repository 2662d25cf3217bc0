import type { CallSyntax, NameSyntax } from "../../../grammar/expression/syntax.js";
import { unsupported, type VariableReference } from "../../../grammar/fortran/syntax.js";
import { textOf, type Span } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import {
  AIR,
  apply,
  number,
  ONE,
  product,
  quotient,
  TEMPERATURE,
  TIME,
  type Expression,
} from "../../ir/expression.js";
import type { Species } from "../../ir/mechanism.js";
import { MCM_COEFFICIENTS } from "../mcm/coefficients.js";
import { bound, callBuiltIn, FUNCTION_NAMES, type Binding } from "./built-ins.js";
import { fault, Halt } from "./fortran/faults.js";
import type { Namespace, Subscript } from "./fortran/namespace.js";
import type { FortranEnvironment } from "./fortran/surroundings.js";
import { literal, real, type Scalar, type FortranValue } from "./fortran/value.js";
import { Gases, type Gas } from "./gases.js";
import { WATER } from "./geos-chem-laws.js";
import { commandOf } from "./inline.js";
import { HostInputs } from "./inputs.js";
import { McmValues } from "./mcm-values.js";
import type { KppModel } from "./model.js";
import { isPhotolysisArray } from "./photolysis.js";
import { KPP_AIR } from "./rate-laws.js";

/** The air density in the MCM, WRF-Chem, GEOS-Chem and MECCA. */
export const AIR_NAMES = ["M", "C_M", "NUMDEN", "CAIR"];

/** What KPP and the hosts call things that are known here. */
const VARIABLES = new Map<string, Expression>([
  ["TEMP", TEMPERATURE],
  ["TIME", TIME],
  ["SUN", { kind: "input", name: "SUN", unit: "" }],
  ["CFACTOR", ONE],
  ...AIR_NAMES.map((name) => [name, AIR] as const),
  // GEOS-Chem
  ["INV_TEMP", quotient(ONE, TEMPERATURE)],
  ["SR_TEMP", apply("sqrt", TEMPERATURE)],
  ["TEMP_OVER_K300", quotient(TEMPERATURE, number(300))],
  ["K300_OVER_TEMP", quotient(number(300), TEMPERATURE)],
  // PALM: molecules cm⁻³ in a ppm.
  ["FAKT", product(number(1e-6), AIR)],
]);

const GAS_NAMES = new Map<string, Gas>([
  ["O2", "O2"],
  ["N2", "N2"],
  ...["H2O", "C_H2O", "QVAP"].map((name) => [name, "H2O"] as const),
]);

/** Rates with these names are written for a host, even in a file that is read alone. */
const WRF_SIGNS = /\b(C_M|Pj_\w+)\b/i;
const OTHER_HOST_SIGNS = /\b(State_Het|PHOTOL|K_MT|K_CLD|k_Trop|k_Strat|NUMDEN|jx|ph_rat)\b/i;

const CONCENTRATIONS = /^(C|VAR|Y|FIX)$/i;
const SOLVER_SETTINGS = /^(RTOL|ATOL|STEPMIN|STEPMAX)$/i;

/** Gives a meaning to the names that KPP's generated code or a host model would provide. */
export class KppHost implements FortranEnvironment {
  readonly lawNames = FUNCTION_NAMES;
  readonly inputs = new HostInputs();
  readonly gases: Gases;
  readonly mcm: McmValues;
  /** The leaves that stand for the air density in KPP's own laws. */
  readonly kppAir = new Set<Expression>();
  /** In INIT, a concentration is its starting value. */
  isInitialising = true;
  /** Gives RCONST(n); undefined if reaction n has not been read yet. */
  rateOfReaction: (position: number) => Expression | undefined = () => undefined;
  private readonly isWrf: boolean;
  /** Whether the source is part of a larger program, which may define any name. */
  private readonly isHosted: boolean;

  constructor(private readonly model: KppModel) {
    const { statements, equations, table, initial, modules } = model;
    this.gases = new Gases(equations, table, initial, this.inputs);
    this.mcm = new McmValues(model);
    const rates = equations.map(({ rate }) => textOf(rate.span)).join(" ");
    const code = rates.replace(/\{[^}]*\}|\/\/[^\n]*/g, "");
    this.isWrf = commandOf(statements, "WRFCONFORM") !== undefined || WRF_SIGNS.test(code);
    this.isHosted =
      this.isWrf ||
      OTHER_HOST_SIGNS.test(code) ||
      modules.lacksInclude ||
      [...modules.missing].some((name) => !this.mcm.isModule(name));
  }

  name(syntax: NameSyntax, scope: Namespace): Scalar {
    const { name, span } = syntax;
    const known = this.known(name.toUpperCase(), span, scope);
    if (known) return known;
    if (this.isHostState(name, scope)) {
      const unit = /^(ZENITH|THETA|SZA|CHI)$/i.test(name) ? "rad" : undefined;
      const input = real(
        this.inputs.get(name, [name], span, /^RO2$/i.test(name) ? "molec/cm3" : unit),
      );
      const type = scope.variable(name)?.type;
      return type === "integer" || type === "logical" ? { ...input, type } : input;
    }
    const hint = this.model.table.find(name)
      ? `for the concentration, write C(ind_${name})`
      : this.suggestion(name, scope);
    throw new Halt(fault("unknown-name", `${name} has no value`, span, hint));
  }

  private known(key: string, span: Span, scope: Namespace): Scalar | undefined {
    const { table } = this.model;
    const formula = VARIABLES.get(key);
    if (formula) return real(bound(formula, span, this.binding(key, scope)));
    const gas = GAS_NAMES.get(key);
    if (gas) return real(this.gases.densityOf(gas, span));
    const parameter = this.parameter(key);
    if (parameter !== undefined) return literal(parameter, "integer");
    // WRF-Chem hands the rates some concentrations under the names of their species.
    const species = this.isWrf && !scope.variable(key) ? table.find(key) : undefined;
    if (species) return this.concentration(species);
    const value = this.mcm.value(key, span, (coefficient) => {
      const formula = coefficient((gas) => this.valueOf(gas, span, scope));
      return bound(formula, span, this.binding("M", scope));
    });
    return value && real(value);
  }

  parameter(name: string): number | undefined {
    const key = name.toUpperCase();
    if (key === "ASSOC" || key === "DISSOC") return key === "ASSOC" ? 1 : 2;
    if (!/^N(VAR|FIX|SPEC)$/.test(key)) return undefined;
    const group = this.model.table.group(`${key === "NSPEC" ? "ALL" : key.slice(1)}_SPEC`)!;
    return group.filter((species) => this.gases.takesPart(species.name)).length;
  }

  private valueOf(name: string, span: Span, scope: Namespace): Expression {
    return (scope.valueOf(name) ?? this.name({ kind: "name", name, span }, scope)).expression;
  }

  /** A built-in formula sees what the source has assigned to TEMP, to the air density and to H2O. */
  private binding(airName: string, scope = this.model.globals): Binding {
    while (scope.call) scope = scope.parent!;
    return (leaf, span) => {
      if (leaf === TEMPERATURE) return scope.valueOf("TEMP")?.expression ?? leaf;
      if (leaf === AIR) return scope.valueOf(airName)?.expression ?? leaf;
      if (leaf === WATER) return this.valueOf("H2O", span, scope);
      if (leaf !== KPP_AIR) return leaf;
      const air = { ...AIR, span };
      this.kppAir.add(air);
      return air;
    };
  }

  isHostState(name: string, scope: Namespace): boolean {
    const key = name.toUpperCase();
    if (VARIABLES.has(key) || GAS_NAMES.has(key) || MCM_COEFFICIENTS.has(key)) return false;
    if (name.includes("%") || scope.variable(name)?.type) return true;
    if (CONCENTRATIONS.test(name) || /^INDF?_/.test(key) || this.parameter(key) !== undefined)
      return false;
    if (!this.isHosted || this.model.table.find(name)) return false;
    // RO2 resembles O2, but is no slip for it.
    return key === "RO2" || !this.suggestion(name, scope);
  }

  private suggestion(name: string, scope: Namespace): string | undefined {
    const names = [...VARIABLES.keys(), ...GAS_NAMES.keys(), ...MCM_COEFFICIENTS.keys()];
    const others = scope.names("variables").filter((each) => each !== name.toUpperCase());
    return didYouMean(name, [...names, ...others]);
  }

  element(syntax: CallSyntax, subscripts: () => Subscript[], scope: Namespace): Scalar | undefined {
    const { name, span, operands } = syntax;
    const variable = scope.variable(name);
    const isDeclared = variable?.type !== undefined && variable.isArray && !variable.alias;
    if (!isDeclared && CONCENTRATIONS.test(name)) {
      return this.concentration(this.speciesOf(syntax, subscripts()));
    }
    if (name.toUpperCase() === "RCONST") {
      const [index, extra] = subscripts();
      const rate = typeof index === "number" && !extra && this.rateOfReaction(index);
      if (rate) return real(rate);
      throw new Halt(
        fault("unknown-reaction", "RCONST takes the number of an earlier reaction", span),
      );
    }
    if (isPhotolysisArray(name) && subscripts().length === 1) {
      return real(this.mcm.photolysis(syntax, subscripts()[0], scope));
    }
    const isIndex = (each: CallSyntax["operands"][number]): boolean =>
      each.kind === "number"
        ? each.isInteger
        : each.kind === "name" &&
          (/^ind_/i.test(each.name) || scope.valueOf(each.name)?.type === "integer");
    const isHostArray =
      this.isHosted &&
      operands.length > 0 &&
      operands.every(isIndex) &&
      !didYouMean(name, FUNCTION_NAMES);
    if (!isDeclared && !isHostArray && !name.includes("%")) return undefined;
    const place = subscripts();
    const parts = place.map((subscript) => String(subscript).replace(/^ind_/i, ""));
    return real(this.inputs.get(`${name}(${place.join()})`, [name, ...parts], span));
  }

  private concentration(species: Species): Scalar {
    if (this.isInitialising) return this.model.initial.get(species);
    return real({ kind: "concentration", name: species.name });
  }

  /** The species in C(ind_NAME), VAR(ind_NAME), Y(ind_NAME) or FIX(indf_NAME). */
  private speciesOf({ name, operands, span }: CallSyntax, [index, extra]: Subscript[]): Species {
    const prefix = name.toUpperCase() === "FIX" ? "indf_" : "ind_";
    if (
      typeof index !== "string" ||
      extra !== undefined ||
      !index.toLowerCase().startsWith(prefix)
    ) {
      throw new Halt(fault("wrong-arguments", `expected ${name}(${prefix}NAME)`, span));
    }
    const word = { text: index.slice(prefix.length), span: operands[0]?.span ?? span };
    const species = this.model.table.find(word.text);
    if (!species) throw new Halt(this.model.table.undeclared(word));
    return species;
  }

  law(syntax: CallSyntax, operands: () => FortranValue[]): FortranValue | undefined {
    return callBuiltIn(syntax, operands, this.binding("NUMDEN"));
  }

  hostCall(syntax: CallSyntax, key: string): Scalar {
    return real(this.inputs.call(syntax, key));
  }

  isBuiltInSubroutine(name: string): boolean {
    return /^UPDATE_SUN$/i.test(name) || this.mcm.isSubroutine(name);
  }

  assign(target: VariableReference, value: () => Scalar, subscripts: () => Subscript[]): boolean {
    const { name, span } = target;
    if (SOLVER_SETTINGS.test(name)) {
      const message = `${name.toUpperCase()} is not read: the solver's settings belong to the run`;
      this.model.faults.report(fault("ignored-text", message, span, "use --rtol and --atol"));
      return true;
    }
    const isState = target.kind === "call" ? CONCENTRATIONS.test(name) : /^(VAR|FIX)$/i.test(name);
    if (isState && this.isInitialising && target.kind === "call") {
      const amount = value();
      this.model.initial.set(this.speciesOf(target, subscripts()), amount, span);
    } else if (isState || /^RCONST$/i.test(name)) {
      throw new Halt(unsupported(`this assignment to ${name}`, span));
    }
    return isState;
  }

  recognise(target: CallSyntax, subscripts: Subscript[], value: Scalar, scope: Namespace): Scalar {
    if (!isPhotolysisArray(target.name) || subscripts.length !== 1) return value;
    const fitted = this.mcm.fitted(target, subscripts[0], value.expression, scope);
    return fitted ? real(fitted) : value;
  }
}
