import type { Document } from "../io/document/document.js";
import { tableOf } from "../io/document/tables.js";
import { listNames } from "../io/suggest.js";
import { attributionSections } from "./attribution/tables.js";
import { budgetSections } from "./budgets/tables.js";
import { controlSections } from "./controls/tables.js";
import type { StudyResult } from "./index.js";
import { monteCarloSections } from "./monte-carlo/tables.js";
import { reactivitySections } from "./reactivity/tables.js";

export function studyDocument(
  { title, scenario, mechanisms }: StudyResult,
  isComplete: boolean,
): Document {
  const own = mechanisms.flatMap(({ name, attribution, reactivity, budgets, monteCarlo }) =>
    [
      ...(attribution ? attributionSections(attribution, isComplete) : []),
      ...(reactivity ? reactivitySections(reactivity) : []),
      ...(budgets ? budgetSections(budgets, isComplete) : []),
      ...(monteCarlo ? monteCarloSections(monteCarlo, isComplete) : []),
    ].map((section) =>
      mechanisms.length > 1 ? { ...section, title: `${name}: ${section.title}` } : section,
    ),
  );
  const compounds = mechanisms.length > 1 ? mechanisms[0].reactivity?.compounds : undefined;
  const sideBySide = compounds && {
    title: "Incremental reactivity in mol/mol",
    table: tableOf(
      ["compound", ...mechanisms.map(({ name }) => name)],
      compounds.map(({ name }, at) => [
        name,
        ...mechanisms.map(({ reactivity }) => reactivity!.compounds[at].incremental.mole),
      ]),
    ),
  };
  return {
    title,
    notes: [`The scenario ${scenario.name} with ${listNames(mechanisms.map(({ name }) => name))}.`],
    sections: [
      ...(sideBySide ? [sideBySide] : []),
      ...own,
      ...(mechanisms[0].controls ? controlSections(mechanisms, isComplete) : []),
    ],
  };
}
