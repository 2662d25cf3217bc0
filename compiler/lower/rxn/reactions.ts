import type { EquationSyntax, ReactionSyntax } from "../../../grammar/rxn/syntax.js";
import { LIMITS } from "../../../io/limits.js";
import {
  concentration,
  number,
  product,
  spanned,
  sum,
  type Expression,
} from "../../ir/expression.js";
import { mergeProducts, type Reaction } from "../../ir/mechanism.js";
import { isCounter } from "../../ir/roles.js";
import type { SectionContext } from "../language/context.js";
import { expandProducts } from "../language/terms.js";
import type { RxnKinetics } from "./kinetics.js";
import type { Labels } from "./labels.js";
import { hasPhotolysisKeyword, type RxnSpeciesTable } from "./species.js";
import type { ThermalContext } from "./thermal.js";

/** The settings in force at a line. */
export type ReactionSettings = Pick<
  ThermalContext,
  "units" | "referenceTemperature" | "listingTemperature"
>;

/** Adds the lines of .RXN to the draft, and applies those of .REPLACE. */
export class Reactions {
  constructor(
    private readonly context: SectionContext,
    private readonly species: RxnSpeciesTable,
    private readonly kinetics: RxnKinetics,
    private readonly labels: Labels,
    /** The members of each total of .SUM. */
    private readonly sums: ReadonlyMap<string, ReadonlySet<string>>,
  ) {}

  lower(syntax: ReactionSyntax, settings: ReactionSettings): void {
    const { draft } = this.context;
    const { equation, label, span } = syntax;
    const replaced = syntax.replaces ? draft.resolveReaction(".REPLACE", label) : undefined;
    if (syntax.replaces && !replaced) return;
    const order = this.species.reactionOrder(syntax) ?? replaced?.reactants.length ?? 1;
    if (order > LIMITS.order) {
      draft.diagnostics.abort(
        "limit-exceeded",
        `a reaction can have at most ${LIMITS.order} reactants`,
        span,
      );
    }
    const sides = equation && this.sides(equation);
    const thermal = {
      ...settings,
      order,
      thirdBody: this.species.thirdBody,
      diagnostics: draft.diagnostics,
    };
    const factors = [
      ...this.kinetics.factors(syntax, thermal),
      ...(equation ? this.implicitFactors(equation) : []),
    ];
    const scale = (k: Expression): Expression => spanned(product(k, ...factors), span);
    const hasLight =
      hasPhotolysisKeyword(syntax) ||
      equation?.reactants.some(({ text }) => this.species.isLight(text));

    if (replaced) {
      const keepsRate = syntax.kinetics.length === 0 && !syntax.expression && !syntax.faulty;
      const rate = scale(
        keepsRate
          ? replaced.rate
          : this.labels.change(label, this.kinetics.rateConstant(syntax, thermal)),
      );
      const counters = replaced.products.filter(({ name }) => isCounter(draft.species.get(name)!));
      const changed = sides && {
        ...sides,
        products: mergeProducts([...sides.products, ...counters]),
      };
      const photolytic = hasLight || ((keepsRate || !sides) && replaced.photolytic);
      return draft.replace({ ...replaced, ...changed, rate, photolytic, span });
    }
    const k = this.kinetics.rateConstant(syntax, thermal);
    const name = label.text || String(draft.reactionCount + 1);
    const reaction = sides && {
      label: name,
      ...sides,
      rate: scale(k),
      photolytic: hasLight ?? false,
      span,
    };
    if (reaction) draft.add(reaction);
    this.labels.record(syntax, k, reaction, scale);
  }

  private sides({ reactants, products }: EquationSyntax): Pick<Reaction, "reactants" | "products"> {
    return {
      reactants: reactants.flatMap((word) => this.species.use(word) ?? []),
      products: mergeProducts(
        expandProducts(products, this.context).flatMap((term) => {
          const name = this.species.use(term.word);
          return name === undefined ? [] : { name, yield: term.yield };
        }),
      ),
    };
  }

  /** The reactants that are no species: light, and totals. */
  private implicitFactors({ reactants }: EquationSyntax): Expression[] {
    return reactants.flatMap(({ text, span }) => {
      if (this.species.isLight(text)) return [number(this.species.lightFactor(text))];
      if (!this.species.totals.has(text)) return [];
      // Carter's manual: member + total runs at k [member] ([total] + [member]), as a self-reaction uses two.
      const member = reactants.filter((each) => this.sums.get(text)?.has(each.text));
      return [spanned(sum([text, ...member.map((each) => each.text)].map(concentration)), span)];
    });
  }
}
