import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Document, Plot, DocumentRow, DocumentSection } from "../io/document/document.js";
import { escaped } from "../io/document/escape.js";
import { VERSION } from "../io/shipped.js";
import { startPage } from "./browser/document.page.js";
import { createPlotter } from "./browser/plotter.js";

const STYLE = `
  :root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
  body { max-width: 72rem; margin: 0 auto; padding: 1rem 1.25rem 4rem; }
  h1 { font-size: 1.6rem; margin-bottom: 0.3rem; }
  h2 { font-size: 1.15rem; margin: 2rem 0 0.4rem; }
  p { margin: 0.3rem 0; }
  search { display: block; position: sticky; top: 0; z-index: 200; padding: 0.6rem 0; background: Canvas; }
  input { font: inherit; width: min(30rem, 70%); padding: 0.35rem 0.6rem; }
  output { margin-left: 0.8rem; }
  section { overflow-x: auto; }
  table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
  th, td { padding: 0.25rem 0.6rem; text-align: left; vertical-align: top; }
  th { font-weight: 600; opacity: 0.7; white-space: nowrap; }
  td:first-child { white-space: nowrap; }
  tbody[data-words] { border-top: 1px solid #8884; }
  tr:has(button) { cursor: pointer; }
  tr:has(button):hover, .details { background: #8881; }
  .r { text-align: right; white-space: nowrap; }
  .details td { padding: 0.6rem 1.8rem; white-space: normal; }
  td button { all: unset; }
  td button:focus-visible { outline: 2px solid Highlight; }
  td button::before { content: "▸"; display: inline-block; width: 1.1rem; opacity: 0.6; }
  td button[aria-expanded="true"]::before { content: "▾"; }
  .plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)); gap: 1rem; margin-top: 1rem; }
  .details [data-plot] { max-width: 520px; }
  .plots > svg { width: 100%; max-width: 30rem; font-size: 12px; fill: currentColor; }
  .u-select { background: #8883; }
  footer { margin-top: 3rem; opacity: 0.6; }`;

export function paragraphs(lines: readonly string[] = []): string {
  return lines.map((line) => `<p>${escaped(line)}</p>`).join("");
}

/** Plots get a place, and are added to `plots` for the page's script to draw. */
export function sectionsHtml(sections: readonly DocumentSection[], plots: Plot[] = []): string {
  const plotted = (plot: Plot): string => `<div data-plot="${plots.push(plot) - 1}"></div>`;
  const tableOf = ({ columns, alignment, rows }: NonNullable<DocumentSection["table"]>): string => {
    const cell = (tag: string, html: string, column: number): string =>
      `<${tag}${alignment[column] === "r" ? ' class="r"' : ""}>${html}</${tag}>`;
    const body = ({ cells, details, plot }: DocumentRow): string => {
      const more = paragraphs(details) + (plot ? plotted(plot) : "");
      const words = new Set(
        [...cells, ...(details ?? [])].flatMap((text) => text.toLowerCase().split(/[\s,:+]+/)),
      );
      const shown = cells.map((text, column) =>
        cell(
          "td",
          more && column === 0
            ? `<button aria-expanded="false">${escaped(text)}</button>`
            : escaped(text),
          column,
        ),
      );
      const hidden =
        more && `<tr class="details" hidden><td colspan="${columns.length}">${more}</td></tr>`;
      return `<tbody data-words="${escaped([...words].join(" "))}"><tr>${shown.join("")}</tr>${hidden}</tbody>\n`;
    };
    return `<table><thead><tr>${columns.map((name, column) => cell("th", escaped(name), column)).join("")}</tr></thead>\n${rows.map(body).join("")}</table>`;
  };
  const content = sections.map((section) => {
    const shown = [...(section.plots ?? []).map(plotted), ...(section.drawings ?? [])];
    const figures = shown.length > 0 ? `<div class="plots">${shown.join("")}</div>` : "";
    return `<section><h2>${escaped(section.title)}</h2>${paragraphs(section.notes)}${section.table ? tableOf(section.table) : ""}${figures}</section>\n`;
  });

  return content.join("");
}

/** The expression for a `Plotter`, in a page's script. */
export const PLOTTER = `(${createPlotter.toString()})(uPlot)`;

/** One page that needs no other file and no network. Only `title` is escaped here. */
export function renderPage(title: string, body: string, script: string, style = ""): string {
  const library = (name: string): string =>
    readFileSync(createRequire(import.meta.url).resolve(`uplot/dist/${name}`), "utf8");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${library("uPlot.min.css")}${STYLE}${style}</style>
<h1>${escaped(title)}</h1>
${body}<footer>Made by mechc ${VERSION}. Plots by uPlot (MIT licence).</footer>
<script>${library("uPlot.iife.min.js")}</script>
<script>${script}</script>
</html>
`;
}

/** Users' text is only ever text in the page. */
export function toHtml({ title, notes, sections }: Document): string {
  const plots: Plot[] = [];
  const body = `${paragraphs(notes)}
<search><input type="search" aria-label="Search" placeholder="Species or labels, such as: OH NO2, or PAN*"><output></output></search>
${sectionsHtml(sections, plots)}`;
  const data = JSON.stringify(plots).replaceAll("<", "\\u003c");
  return renderPage(title, body, `(${startPage.toString()})(${data}, ${PLOTTER});`);
}
