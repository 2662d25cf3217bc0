// Warnings for what a source states, and that has not the effect that its author would expect.
import type { RxnStatement } from "../../../grammar/rxn/syntax.js";
import type { Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { forEachLeaf } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import type { SectionContext } from "../language/context.js";
import { CONDITIONS } from "./coefficients.js";
import { parseMarkedName } from "./marked-names.js";
import type { RunInputs } from "./run-inputs.js";

export function reportIneffective(
  statements: readonly RxnStatement<Mechanism>[],
  inputs: RunInputs,
  context: SectionContext,
): void {
  // After an error, the line that uses a value may be the one that could not be read.
  if (context.diagnostics.errorCount > 0) return;
  reportUnusedValues(statements, inputs, context);
  reportLateAssignments(context);
  reportConstantLight(context);
  inputs.reportUnusedData();
}

/** An unused value is harmless, unless its name shows that it was meant to change something else. */
function reportUnusedValues(
  statements: readonly RxnStatement<Mechanism>[],
  inputs: RunInputs,
  { coefficients, draft, diagnostics }: SectionContext,
): void {
  const included = new Set(
    statements.flatMap((each) =>
      each.kind === "foreign" ? each.content.definitions.map(({ name }) => name) : [],
    ),
  );
  const explain = (name: string): string | undefined => {
    if (CONDITIONS.has(name.toUpperCase())) return `the scenario gives ${name}`;
    if (inputs.isPhotolysis(name)) return "a scenario gives a photolysis rate, and QY= scales it";
    if (draft.species.has(name)) return "give a species its amount under .CON, or in a scenario";
    if (included.has(name)) return "only .LET replaces a value of an included mechanism";
    return didYouMean(name, included);
  };
  const names: Word[] = [
    ...statements.flatMap((each) => (each.kind === "coefficient" ? each.name : [])),
    ...Array.from(coefficients.lets.values(), ({ target }) => parseMarkedName(target)),
    ...coefficients.code.lines.map(({ target }) => target).filter(({ mark }) => mark === "#"),
    ...Array.from(inputs.declaredInputs, ([text]) => ({
      text,
      span: inputs.declarations.get(text)!,
    })),
  ];
  for (const { text, span } of names) {
    const hint = coefficients.used.has(text) ? undefined : explain(text);
    if (hint)
      diagnostics.reportOnce("ignored-text", `nothing uses this value of ${text}`, span, { hint });
  }
}

/** In Carter's programs a value of SAVE reaches the rates after each output time. */
function reportLateAssignments({ coefficients, diagnostics }: SectionContext): void {
  for (const { phase, target } of coefficients.code.lines) {
    if (phase !== "SAVE" || target.mark !== "#" || !coefficients.usedByRates.has(target.text))
      continue;
    const message = `the rates do not see what SAVE assigns to ${target.text}`;
    diagnostics.report("ignored-text", message, target.span, { hint: "assign it under .INS DIFF" });
  }
}

/** With VARYHV or AIRSHED, Carter's programs let a run vary HV, and so any rate that it scales. */
function reportConstantLight({ statements, draft, diagnostics }: SectionContext): void {
  const option = statements
    .filter((statement) => statement.kind === "option")
    .find(({ name }) => /^(VARYHV|AIRSHED)$/i.test(name.text));
  const steady =
    option &&
    draft.mechanism.reactions.find(({ photolytic, rate }) => {
      let mayFollowLight = false;
      forEachLeaf(
        [rate],
        ({ kind }) => (mayFollowLight ||= /^(photolysis|definition)$/.test(kind)),
      );
      return photolytic && !mayFollowLight;
    });
  if (!steady) return;
  const message = `HV does not vary here, so reaction ${steady.label} does not follow the light`;
  diagnostics.report("ignored-text", message, option.name.span, {
    hint: "give it a photolysis rate with PF=",
  });
}
