import type { DiagnosticCode } from "../../io/catalogue.js";
import type { Details, Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { countOf, listNames } from "../../io/suggest.js";
import type { AllowComments } from "./allow-comments.js";

export interface Finding extends Details {
  /** The label or species that stands for this finding in a group's list. */
  readonly subject: string;
  readonly message: string;
  readonly span: Span;
  /** Where else it can be silenced, such as a species' declaration. */
  readonly alsoAt?: Span;
}

/** Findings of one kind, the gravest first. */
export interface FindingGroup {
  readonly code: DiagnosticCode;
  /** Follows the count, as in "12 reactions lose carbon". */
  readonly summary: string;
  readonly findings: readonly Finding[];
}

/** Up to this many findings of a kind are a warning each. More become one, with this many places. */
const MAX_SEPARATE_WARNINGS = 5;

export function reportGroup(
  { code, summary, findings }: FindingGroup,
  allowances: AllowComments,
  diagnostics: Diagnostics,
): void {
  const open = findings.filter(
    ({ span, alsoAt = span, related = [] }) =>
      ![span, alsoAt, ...related.map((place) => place.span)].some((place) =>
        allowances.covers(code, place),
      ),
  );
  if (open.length <= MAX_SEPARATE_WARNINGS) {
    for (const finding of open) diagnostics.report(code, finding.message, finding.span, finding);
    return;
  }
  const [first, ...others] = open.slice(0, MAX_SEPARATE_WARNINGS);
  const subjects = listNames(open.map(({ subject }) => subject));
  diagnostics.report(code, `${countOf(open.length, summary, summary)}: ${subjects}`, first.span, {
    hint: [first.message, first.hint].filter(Boolean).join("; "),
    related: [...(first.related ?? []), ...others],
  });
}

/** Adds `value` to the list under `key`. */
export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function isWithin(inner: Span, outer: Span): boolean {
  return inner.source === outer.source && outer.start <= inner.start && inner.end <= outer.end;
}
