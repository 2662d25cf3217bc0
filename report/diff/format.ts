import type { Diff } from "../../compiler/diff/types.js";
import { toMarkdown, toText } from "../../io/document/document.js";
import { diffDocument } from "./document.js";

export const DIFF_FORMATS = ["json", "md", "txt", "html"] as const;

/** The file that `mechc diff -o` writes, with every difference. */
export async function formatDiff(
  diff: Diff,
  format: (typeof DIFF_FORMATS)[number],
): Promise<string> {
  switch (format) {
    case "html":
      return (await import("../html.js")).toHtml(diffDocument(diff, true));
    case "json":
      return `${JSON.stringify(diff)}\n`;
    case "md":
      return toMarkdown(diffDocument(diff, true));
    case "txt":
      return toText(diffDocument(diff, true), (_style, text) => text);
    default:
      throw new RangeError(`the format must be one of ${DIFF_FORMATS.join(", ")}`);
  }
}
