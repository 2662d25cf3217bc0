// A result's views as the text of a file.
import { toMarkdown, toText, type Document, type Views } from "../io/document/document.js";

export const REPORT_FORMATS = ["html", "json", "csv", "md", "txt"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** Without the sections that only a page can show. */
export function withoutPlots(document: Document): Document {
  return { ...document, sections: document.sections.filter(({ table, notes }) => table ?? notes) };
}

export async function render(views: Views, format: ReportFormat): Promise<string> {
  switch (format) {
    case "html":
      return (await import("./html.js")).toHtml(views.document(true));
    case "json":
      return `${JSON.stringify(views.json)}\n`;
    case "csv":
      return views.csv();
    case "md":
      return toMarkdown(withoutPlots(views.document(true)));
    case "txt":
      return toText(withoutPlots(views.document(true)), (_style, text) => text);
    default:
      throw new RangeError(`the format must be one of ${REPORT_FORMATS.join(", ")}`);
  }
}
