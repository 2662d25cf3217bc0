// .COUNTER
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import type { Product, Reaction } from "../../ir/mechanism.js";
import {
  addProducts,
  countAll,
  countBudgets,
  counterSpecies,
  type BudgetCounter,
} from "../../transform/count.js";
import type { SectionContext } from "./context.js";
import { SectionOptions, sectionsNamed, splitDefinition } from "./fields.js";
import { resolveMembers } from "./species.js";
import { readTerms } from "./terms.js";
import { organicReactants } from "./yields.js";

const isAll = ({ text }: Word): boolean => text.toUpperCase() === "ALL";

/** Until the end, what a budget counts is kept as a family, so that it follows renames and lumps. */
const countedFamilyName = (counter: string): string => `counted by ${counter}`;

/** Budgets and ALL are counted on the finished mechanism, so that they close whatever follows them. */
export function lowerCounters(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  new SectionOptions(section.head, [], diagnostics);
  const additions = new Map<Reaction, Product[]>();
  const budgets: Omit<BudgetCounter, "members">[] = [];
  for (const line of [...section.head.words, ...section.lines].filter((each) => !isAll(each))) {
    const parts = splitDefinition(
      line,
      "DAPIN = M1OH + M1O3, LTOL = LOSS TOLUENE, or ALL",
      diagnostics,
    );
    if (!parts) continue;
    const { name, rest } = parts;
    const existing = draft.species.get(name.text) ?? draft.families.get(name.text);
    if (existing) {
      diagnostics.report("redeclared", `${name.text} is in use already`, name.span, {
        related: [{ message: "here", span: existing.span }],
      });
      continue;
    }
    const keyword = /^(LOSS|PRODUCTION)\s+(?![\s+])/i.exec(rest.text);
    let counted: string[];
    if (keyword) {
      const target = trimmedPart(rest, keyword[0].length);
      const members = resolveMembers(target, context);
      if (!members) continue;
      draft.families.set(countedFamilyName(name.text), {
        name: countedFamilyName(name.text),
        members,
        span: name.span,
      });
      budgets.push({ counter: name.text, sign: /LOSS/i.test(keyword[1]) ? -1 : 1 });
      counted = [target.text];
    } else {
      counted = (readTerms(rest, context) ?? []).flatMap(({ word, yield: weight }) => {
        const label = word.text.endsWith(")") ? trimmedPart(word, 0, word.text.length - 1) : word;
        const reaction = draft.resolveReaction(".COUNTER", label);
        if (!reaction) return [];
        additions.set(reaction, [
          ...(additions.get(reaction) ?? []),
          { name: name.text, yield: weight },
        ]);
        return organicReactants(reaction, context).map((each) => each.name);
      });
    }
    // A counter of one compound has its molar mass, so that it can be read as the mass reacted.
    const molarMass =
      new Set(counted).size === 1 ? draft.species.get(counted[0])?.molarMass : undefined;
    draft.species.set(
      name.text,
      counterSpecies(
        name.text,
        {
          kind: "counter",
          counts: rest.text.replace(/![^\n]*/g, "").replace(/\s+/g, " "),
          isBudget: keyword !== null,
        },
        name.span,
        molarMass,
      ),
    );
  }
  draft.transform((mechanism) => addProducts(mechanism, (reaction) => additions.get(reaction)));

  const first = sectionsNamed(context.statements, "COUNTER").find(({ head, lines }) =>
    [...head.words, ...lines].some(isAll),
  );
  context.atEnd.push(() => {
    const resolved = budgets.map((budget) => {
      const members = draft.families.get(countedFamilyName(budget.counter))?.members ?? [];
      draft.families.delete(countedFamilyName(budget.counter));
      return { ...budget, members };
    });
    draft.transform((mechanism) =>
      countBudgets(
        mechanism,
        resolved.filter(({ counter }) => draft.species.has(counter)),
      ),
    );
    if (section === first) draft.transform(countAll);
  });
}
