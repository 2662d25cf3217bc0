import { parse } from "node:path";
import type { GridResult } from "../../drivers/grid/index.js";
import type { DocumentSection } from "../../io/document/document.js";
import { figure, percentage } from "../../io/document/figures.js";
import { renderPage, paragraphs, sectionsHtml } from "../html.js";
import { pack } from "../pack.js";
import { provenanceSection, solverSection, warningSections } from "../run/sections.js";
import { scenarioSection } from "../scenario.js";
import { readExcerpt, type Excerpt } from "./data.js";
import { budgetRows, describeClosure, describeGridRun, maximumRows } from "./summary.js";

const MAPS = `<div class="tools"><button id="play">Play</button><input id="frame" type="range" min="0" aria-label="Time"><b id="when"></b>
<label><input id="log" type="checkbox"> Logarithmic</label><label><input id="per-frame" type="checkbox"> A scale for each time</label></div>
<div id="maps"></div>
<template id="panel"><figure><figcaption><select aria-label="Field"></select><select aria-label="Layer"></select><output></output></figcaption>
<small class="axis y"></small><canvas role="img"></canvas><small class="axis x"></small>
<div class="scale"><small class="low"></small><div class="ramp"></div><small class="high"></small></div><div class="series"></div></figure></template>
<p class="aside" id="legend"></p>`;

function tableSection(
  title: string,
  notes: string[],
  [columns, ...rows]: string[][],
): DocumentSection {
  return {
    title,
    notes,
    table: {
      columns,
      alignment: "l".padEnd(columns.length, "r"),
      rows: rows.map((cells) => ({ cells })),
    },
  };
}

function pathwaySections({ formed }: Excerpt): DocumentSection[] {
  const total = formed.reduce((sum, [, mass]) => sum + mass, 0);
  const rows = formed.map(([label, mass]) => [label, figure(mass), percentage(mass / total)]);
  return total > 0
    ? [
        tableSection(
          "Aerosol formed by pathway",
          ["In the whole grid, over the run."],
          [["Reaction", "kg", "Share"], ...rows],
        ),
      ]
    : [];
}

function maximumSections(result: GridResult): DocumentSection[] {
  const rows = maximumRows(result);
  const note = "The highest 8-hour mean that begins on each day. A whole day has 24 windows.";
  return rows.length > 1 ? [tableSection("Daily 8-hour maxima", [note], rows)] : [];
}

/** `path` is the run's NetCDF file. */
export async function toGridReport(result: GridResult, path: string): Promise<string> {
  const excerpt = await readExcerpt(result, path);
  const { file, content } = result.scenario;
  const { description } = content as { description?: string };
  const budget = budgetRows(result);
  const tables = [
    ...pathwaySections(excerpt),
    ...maximumSections(result),
    ...(budget.length > 1 ? [tableSection("Budget", [describeClosure(result)], budget)] : []),
  ];
  const body = `${paragraphs([...(description ? [description] : []), `${describeGridRun(result)}.`])}<div class="aside">${paragraphs(result.notes)}</div>
<noscript><p>The maps need JavaScript.</p></noscript>
<section><h2>Maps</h2>${MAPS}<div class="aside">${paragraphs(excerpt.notes)}</div></section>
<div class="long">${sectionsHtml(tables)}</div>
<div class="facts">${sectionsHtml(warningSections(result))}<div class="pair">${sectionsHtml([solverSection(result), provenanceSection(result)])}</div></div>
${scenarioSection(content)}`;
  return renderPage("grid", parse(file).name, body, pack(excerpt.data));
}
