// .INS INIT
import { didYouMean } from "../../../io/suggest.js";
import type { SectionContext } from "../language/context.js";

/** A name that INIT sets and that no reaction has only stores that value, as a constant species. */
export function declareStoredValues(context: SectionContext): void {
  const { draft, coefficients, statements, diagnostics } = context;
  const targets = coefficients.code.initialConcentrations.map(({ target }) => target);
  if (targets.length === 0) return;
  const reacting = new Set(
    draft.mechanism.reactions.flatMap(({ reactants, products }) => [
      ...reactants,
      ...products.map(({ name }) => name),
    ]),
  );
  const dummies = new Set(
    statements.flatMap((each) =>
      each.kind === "species" && each.section.startsWith("DUM") ? each.name.text : [],
    ),
  );
  for (const { text: name, span } of targets) {
    const species = draft.species.get(name);
    if (reacting.has(name) || (species && !dummies.has(name))) continue;
    if (!species) {
      const message = `${name} is in no reaction, so it only stores this value`;
      diagnostics.report("doubtful-name", message, span, {
        hint: didYouMean(name, draft.species.keys()) ?? "if that is meant, list it under .DUM",
      });
    }
    const initial = species?.initial ?? { value: 0, unit: "mol/mol" };
    draft.species.set(name, { name, span, ...species, constant: true, initial });
  }
}

/** Adds the steps of INIT, after those of included models. Every rate must have been lowered. */
export function addStartup({ draft, coefficients }: SectionContext): void {
  const steps = coefficients.lowerStartup();
  if (steps.length === 0) return;
  draft.transform((mechanism) => ({
    ...mechanism,
    startup: [...(mechanism.startup ?? []), ...steps],
  }));
}
