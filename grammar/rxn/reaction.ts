import type { Diagnostics } from "../../io/diagnostic.js";
import { trimmedPart, type Word } from "../../io/source.js";
import { parseEquation } from "./equation.js";
import { parseExpression } from "./expression.js";
import { splitFields, type Lines } from "./lines.js";
import { RATE_KEYWORDS, type ReactionSyntax } from "./syntax.js";

export function looksLikeReaction(text: string): boolean {
  return /^[^;)]*\)[^;]*;[^=]*(?:=|->|→)|^[^\s;()]*\)\s*\d[\d\s.,eEdD+-]*$/.test(text);
}

function isParameterLine(text: string): boolean {
  return /^[+-]?\.?\d[^);#]*$/.test(text) && !/\s\+(\s|$)/.test(text);
}

/** Whether kinetics are an expression, and neither numbers nor one of SAPRC's keyword forms. */
function isExpression(text: string): boolean {
  if (RATE_KEYWORDS.includes(text.split(/[\s=,]/)[0].toUpperCase())) return false;
  if (/^FALLOFF(?!\s*\()\b|^K[01]\+K[23][[M]/i.test(text)) return false;
  return /^[A-Za-z_]|[*/('["^×]|\s[+-]\s/.test(text);
}

/** Reads `label) kinetics ;equation` from `line`, and from `lines` whatever belongs to it. */
export function readReaction(
  line: Word,
  lines: Lines,
  replaces: boolean,
  diagnostics: Diagnostics,
): ReactionSyntax | undefined {
  const errorsBefore = diagnostics.errorCount;
  const semicolon = line.text.indexOf(";");
  const head = semicolon < 0 ? line.text : line.text.slice(0, semicolon);
  const parenthesis = head.indexOf(")");
  const span = lines.continued(line, "+&");
  const parameters: Word[][] = [];
  for (let next; (next = lines.takeIf(isParameterLine));) {
    parameters.push(splitFields(next, diagnostics));
  }

  if (parenthesis < 0 || /[+#]/.test(head.slice(0, parenthesis))) {
    const hint = /^(#\s|\/\/|[%*])/.test(line.text)
      ? "start a comment with '!'"
      : semicolon < 0
        ? "if this continues the line above, end that line with '+'"
        : "the label ends with ')', also when it is empty";
    diagnostics.report("syntax", "expected a reaction: label) kinetics ;equation", span, { hint });
    return undefined;
  }
  const kinetics = trimmedPart(line, parenthesis + 1, head.length);
  const runsOn =
    semicolon < 0 &&
    kinetics.text.replace(/\b(PF|PHOT|QY|FAC|SAMEK|COEF|CONST)\s*=/gi, "").includes("=");
  if (runsOn) {
    const message = "expected ';' between the kinetics and the equation";
    diagnostics.report("syntax", message, kinetics.span);
  }
  const hasExpression = !runsOn && isExpression(kinetics.text);
  const equationSpan = { ...span, start: span.start + semicolon + 1 };
  return {
    kind: "reaction",
    label: trimmedPart(line, 0, parenthesis),
    kinetics: hasExpression ? [] : splitFields(kinetics, diagnostics),
    expression: hasExpression ? parseExpression(kinetics.span, diagnostics) : undefined,
    replaces,
    parameters,
    equation: semicolon < 0 ? undefined : parseEquation(equationSpan, diagnostics),
    faulty: diagnostics.errorCount > errorsBefore,
    span,
  };
}
