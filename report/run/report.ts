import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import { describeForScenario } from "../../scenario/model-description.js";
import { parse } from "node:path";
import type { RunResult } from "../../drivers/results/result.js";
import { renderPage, paragraphs, sectionsHtml } from "../html.js";
import { pack } from "../pack.js";
import { scenarioSection } from "../scenario.js";
import { runData } from "./data.js";
import {
  headline,
  provenanceSection,
  solverSection,
  steadyConditions,
  warningSections,
} from "./sections.js";
import type { ReportedModel } from "./types.js";

const searchBox = (id: string, label: string): string =>
  `<input id="${id}" type="search" autocomplete="off" spellcheck="false" aria-label="${label}" placeholder="${label}">`;
const found = (id: string): string =>
  `<div id="${id}-found" class="chips" aria-live="polite"></div>`;
const toggle = (id: string, label: string): string =>
  `<label><input id="${id}" type="checkbox">${label}</label>`;
const terms = (id: string, title: string): string =>
  `<table class="key terms"><thead><tr><th colspan="2">${title}</th><th colspan="2" class="r" id="${id}-total"></th></tr></thead><tbody id="${id}"></tbody></table>`;

const BUDGET = `<section id="budget"><h2>Production and loss</h2>
<div class="tools">${searchBox("budget-of", "Species, family or sum, such as OH + HO2")}<div id="budget-choices" class="chips"></div>
<select id="budget-unit" aria-label="Unit"></select><button id="whole-run" hidden>Whole run</button></div>${found("budget-of")}
<figure><figcaption id="budget-title"></figcaption><div id="budget-plot"></div></figure>
<div class="pair">${terms("production", "Production")}${terms("loss", "Loss")}</div>
<p id="closure"></p>
<p class="aside">Rates are means between output times; drag across the plot to choose a period. Conversions within a family do not count.
At equilibrium, gas and particles count together. Mixing ratios here are at the run's mean air density.</p></section>`;

const PARTICLES = `<section><h2>Particles</h2><div class="tools">${toggle("by-species", "By species")}</div>
<div class="pair"><figure><figcaption><b id="particle-title"></b><small>µg m⁻³, without the primary aerosol</small></figcaption><div id="particle-plot"></div></figure>
<table class="key"><thead><tr><th colspan="3" class="r" id="particle-peak"></th></tr></thead><tbody id="particle-key"></tbody></table></div>
<div id="particle-series" class="cards"></div><div id="particle-figures" class="pair"></div></section>`;

/** The report of a run that has flows. */
export function toReport(result: RunResult, model: ReportedModel): string {
  const data = runData(result, model);
  const { file, content } = result.scenario;
  const legend = `${data.axis.label}.${result.observations.size > 0 ? " Circles are observations." : ""}`;
  const body = `${paragraphs([headline(result, model.species.length)])}<div class="aside">${paragraphs(result.notes)}</div>
<noscript><p>The plots need JavaScript.</p></noscript>
<section><h2>Concentrations</h2>
<div class="tools">${searchBox("add", "Add a species, family or sum")}${toggle("log", "Log scale")}${toggle("together", "One plot")}
<button id="clear">Clear</button><small>${legend}</small></div>${found("add")}
<div id="series" class="cards"></div><div id="chips" class="chips"></div><div id="single"></div></section>
${BUDGET}${data.particles.species.length > 0 ? PARTICLES : ""}
<section><h2>Conditions</h2><div id="conditions" class="cards"></div><div class="aside">${paragraphs(steadyConditions(result))}</div></section>
<div class="facts">${sectionsHtml(warningSections(result))}<div class="pair">${sectionsHtml([solverSection(result), provenanceSection(result)])}</div></div>
${scenarioSection(content)}`;
  return renderPage("run", parse(file).name, body, pack(data));
}

/** The page of `mechc run -o FILE.html`, for a run with `flows: true`. */
export function toBoxReport(result: RunResult, mechanism: LoadedMechanism): string {
  if (!result.flows) throw new RangeError("a report needs a run with `flows: true`");
  return toReport(result, describeForScenario(programOf(mechanism)).model);
}
