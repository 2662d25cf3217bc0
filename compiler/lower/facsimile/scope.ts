import type {
  AssignmentSyntax,
  ExpressionSyntax,
  NameSyntax,
} from "../../../grammar/expression/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { locate, type Span } from "../../../io/source.js";
import { didYouMean, listNames } from "../../../io/suggest.js";
import { AIR, sum, TEMPERATURE, type Expression } from "../../ir/expression.js";
import { AIR_GAS_NAMES } from "../air-and-light.js";
import { conditionHint } from "../condition-hints.js";
import { assignmentsByName } from "../assignments.js";
import { Definitions } from "../definitions.js";
import { INTRINSICS, lowerExpression, PLACEHOLDER, type Scope } from "../expression.js";
import { MCM_COEFFICIENTS } from "../mcm/coefficients.js";
import { LATEST_MCM, type McmVersion } from "../mcm/version.js";
import type { FacsimileSpeciesTable } from "./species.js";

const CONDITIONS = new Map([
  ["TEMP", TEMPERATURE],
  ["M", AIR],
]);

/** AtChem2's environment variables, with their units. RH is on the scale that the file means. */
export const ENVIRONMENT = new Map([
  ["ASA", ""],
  ["BLHEIGHT", "cm"],
  ["DEC", ""],
  ["DILUTE", "/s"],
  ["JFAC", ""],
  ["RH", ""],
  ["ROOFOPEN", ""],
]);

/** `j< 04 >` is J<4>. */
function normaliseName(name: string): string {
  const index = /<\s*(\S+?)\s*>$/.exec(name)?.[1];
  if (index === undefined) return name;
  return `J<${/^\d+$/.test(index) ? Number(index) : index}>`;
}

/** What the names in a FACSIMILE file's expressions mean. */
export class FacsimileScope implements Scope {
  readonly functions = INTRINSICS;
  readonly truncatesIntegers = false;
  readonly definitions = new Definitions();
  private readonly written: Map<string, AssignmentSyntax>;
  private readonly values = new Map<string, Expression>();
  private readonly started = new Set<string>();
  private readonly builtIn = new Map<string, Span>();

  constructor(
    assignments: readonly AssignmentSyntax[],
    private readonly introduced: ReadonlySet<string>,
    private readonly species: FacsimileSpeciesTable,
    private readonly mcm: McmVersion,
    readonly diagnostics: Diagnostics,
  ) {
    this.written = assignmentsByName(assignments, normaliseName, diagnostics);
    for (const [name, assignment] of this.written) {
      if (!this.values.has(name)) this.define(name, assignment);
    }
  }

  name({ name: spelling, span }: NameSyntax): Expression {
    const name = normaliseName(spelling);
    const known = this.values.get(name) ?? CONDITIONS.get(name);
    if (known) return known;
    const later = this.written.get(name);
    // The MCM's exports define KRO2 from RO2 above RO2 itself.
    if (later && name === "RO2" && !this.started.has(name)) return this.define(name, later);
    if (later) return this.reportUseBeforeDefinition(name, span, later);
    if (AIR_GAS_NAMES.includes(name)) return this.species.gas({ text: name, span });
    if (this.species.find(name)) return { kind: "concentration", name };
    if (name.startsWith("J<")) {
      const index = name.slice(2, -1);
      return /^\d+$/.test(index)
        ? this.mcm.photolysis(Number(index), span)
        : { kind: "photolysis", name: index };
    }
    if (this.introduced.has(name)) return PLACEHOLDER;
    if (ENVIRONMENT.has(name)) return { kind: "input", name, unit: ENVIRONMENT.get(name)!, span };
    if (MCM_COEFFICIENTS.has(name)) return this.defineBuiltIn(name, span);
    const upper = name.toUpperCase();
    const isAirOrTemperature = CONDITIONS.has(upper) || AIR_GAS_NAMES.includes(upper);
    return isAirOrTemperature
      ? this.name({ kind: "name", name: upper, span })
      : this.reportUnknown(name, span);
  }

  /** Says, once, what was taken from the MCM. */
  reportBuiltIns(): void {
    this.mcm.reportOlderFits(this.diagnostics);
    const [span] = this.builtIn.values();
    if (!span) return;
    const names = listNames([...this.builtIn.keys()].sort());
    const message = `the MCM v${LATEST_MCM} supplies what this file does not define: ${names}`;
    const { version } = this.mcm;
    this.diagnostics.report("built-in-value", message, span, {
      hint:
        version === LATEST_MCM
          ? undefined
          : `the file is of version ${version}, whose values may differ`,
    });
  }

  private define(name: string, { target, value, span }: AssignmentSyntax): Expression {
    this.started.add(name);
    const clash = this.species.find(name);
    if (CONDITIONS.has(name)) {
      this.diagnostics.report("redeclared", `${name} cannot be defined`, target.span, {
        hint: "it follows from the scenario's temperature and pressure",
      });
    } else if (clash) {
      this.diagnostics.report(
        "redeclared",
        `${name} is defined, but is a species too`,
        target.span,
        {
          related: [{ message: "the species", span: clash.span }],
        },
      );
    }
    const lowered = name === "RO2" ? this.peroxySum(value) : lowerExpression(value, this);
    this.values.set(name, this.definitions.add(name, lowered, span));
    return this.values.get(name)!;
  }

  /** A subset of a mechanism often keeps the whole one's RO2, so a member may be absent. */
  private peroxySum(value: ExpressionSyntax): Expression {
    const terms = value.kind === "operation" && value.operator === "add" ? value.operands : [value];
    const isAbsent = (term: ExpressionSyntax): term is NameSyntax =>
      term.kind === "name" && !this.species.find(term.name) && !this.written.has(term.name);
    const absent = terms.filter(isAbsent);
    if (absent.length > 0) {
      const [{ name, span }] = absent;
      const names = listNames(absent.map((term) => term.name));
      const message = `RO2 lists what is no species, and so counts as 0: ${names}`;
      this.diagnostics.report("sum-member", message, span, {
        hint: didYouMean(name, this.species.names()),
      });
    }
    return sum(terms.filter((term) => !isAbsent(term)).map((term) => lowerExpression(term, this)));
  }

  private defineBuiltIn(name: string, span: Span): Expression {
    const value = MCM_COEFFICIENTS.get(name)!((gas) =>
      this.name({ kind: "name", name: gas, span }),
    );
    this.builtIn.set(name, span);
    this.values.set(name, this.definitions.add(name, value, span));
    return this.values.get(name)!;
  }

  private reportUseBeforeDefinition(
    name: string,
    span: Span,
    definition: AssignmentSyntax,
  ): Expression {
    if (this.started.has(name)) {
      this.diagnostics.report("circular-definition", `${name} is defined in terms of itself`, span);
    } else {
      const hint = `move its definition, on line ${locate(definition.span).line}, above this one`;
      this.diagnostics.reportOnce("unknown-name", `${name} is not defined yet`, span, { hint });
    }
    return PLACEHOLDER;
  }

  private reportUnknown(name: string, span: Span): Expression {
    const known = [CONDITIONS, ENVIRONMENT, this.written, MCM_COEFFICIENTS]
      .flatMap((each) => [...each.keys()])
      .concat(AIR_GAS_NAMES);
    const hint =
      name === "RO2"
        ? "define it as the sum of the peroxy radicals: RO2 = CH3O2 + C2H5O2 ;"
        : /^J\d+$/.test(name)
          ? `did you mean J<${name.slice(1)}>?`
          : (conditionHint(name, "M*TEMP*1.380649D-17, in Pa") ?? didYouMean(name, known));
    this.diagnostics.reportOnce("unknown-name", `${name} is not defined`, span, { hint });
    return PLACEHOLDER;
  }
}
