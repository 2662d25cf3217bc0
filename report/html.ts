import { readFileSync } from "node:fs";
import type { Document, Plot, DocumentRow, DocumentSection } from "../io/document/document.js";
import { escaped } from "../io/document/escape.js";
import { VERSION, pagePath } from "../io/shipped.js";

export function paragraphs(lines: readonly string[] = []): string {
  return lines.map((line) => `<p>${escaped(line)}</p>`).join("");
}

/** Plots get a place, and are added to `plots` for the page's script to draw. */
export function sectionsHtml(sections: readonly DocumentSection[], plots: Plot[] = []): string {
  const plotted = (plot: Plot): string => `<div data-plot="${plots.push(plot) - 1}"></div>`;
  const renderTable = ({
    columns,
    alignment,
    rows,
  }: NonNullable<DocumentSection["table"]>): string => {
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
    return `<section><h2>${escaped(section.title)}</h2>${paragraphs(section.notes)}${section.table ? renderTable(section.table) : ""}${figures}</section>\n`;
  });

  return content.join("");
}

/**
 * One page that needs no other file and no network, with the script and the styles of browser/KIND.
 * Only `title` is escaped here. `data` is for the script, and holds no "<".
 */
export function renderPage(
  kind: "document" | "run" | "grid",
  title: string,
  body: string,
  data: string,
): string {
  const bundle = (extension: string): string =>
    readFileSync(pagePath(`${kind}.${extension}`), "utf8");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${bundle("css")}</style>
<h1>${escaped(title)}</h1>
${body}<footer>Made by mechc ${VERSION}. Plots by uPlot (MIT licence).</footer>
<script id="data" type="text/plain">${data}</script>
<script>${bundle("js")}</script>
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
  return renderPage("document", title, body, data);
}
