import { Document, isScalar, visit } from "yaml";
import { escaped } from "../io/document/escape.js";

/** With each short list or map of plain values on one line. */
function toYaml(content: unknown): string {
  const document = new Document(content, { aliasDuplicateObjects: false });
  visit(document, {
    Seq: (_, node) => void (node.flow = node.items.every(isScalar)),
    Map: (_, node, path) =>
      void (node.flow =
        path.length > 1 &&
        node.items.length <= 4 &&
        node.items.every(({ value }) => isScalar(value))),
  });
  return document.toString({ lineWidth: 120 });
}

/** A scenario's keys, as a section of a page. A KPP model's own run has none. */
export function scenarioSection(content: unknown): string {
  return content === undefined
    ? ""
    : `<section><h2>Scenario</h2><pre>${escaped(toYaml(content))}</pre></section>`;
}
