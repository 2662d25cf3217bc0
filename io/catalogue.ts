/** Every diagnostic code with its severity. docs/diagnostics.md explains each. */
export const CATALOGUE = {
  // Files
  "file-not-found": "error",
  "unreadable-file": "error",
  "include-cycle": "error",
  "limit-exceeded": "error",
  "unknown-dialect": "error",
  // Text
  syntax: "error",
  "ambiguous-number": "error",
  "unknown-directive": "error",
  unsupported: "error",
  "ignored-text": "warning",
  "suspicious-comment": "warning",
  // Names
  "unknown-species": "error",
  "unknown-atom": "error",
  "unknown-reaction": "error",
  "unknown-name": "error",
  "unknown-function": "error",
  redeclared: "error",
  "circular-definition": "error",
  "duplicate-label": "warning",
  "unused-species": "warning",
  "doubtful-name": "warning",
  // Rates and equations
  "wrong-arguments": "error",
  "invalid-rate": "error",
  "invalid-value": "error",
  "no-reactions": "error",
  "integer-division": "warning",
  "fractional-reactant": "warning",
  "air-density": "warning",
  "built-in-value": "warning",
  "kpp-differs": "warning",
  // Chemistry
  unbalanced: "warning",
  "duplicate-reaction": "warning",
  "never-made": "warning",
  "never-lost": "warning",
  "similar-names": "warning",
  "implausible-rate": "warning",
  "negative-yield": "warning",
  "sum-member": "warning",
  // Transformations
  "invalid-edit": "error",
  "claimed-twice": "error",
  "missing-property": "error",
  "empty-lump": "warning",
  "unclaimed-compound": "warning",
  // Tables and speciation
  "ambiguous-column": "error",
  "unassigned-compound": "warning",
  "doubtful-compound": "warning",
  "unmatched-vegetation": "warning",
  "incomplete-profile": "warning",
  // Conversion
  inexpressible: "error",
  "target-caveat": "warning",
  "stale-note": "warning",
  // Scenarios
  "invalid-scenario": "error",
  "missing-input": "error",
  "unused-input": "warning",
  "default-input": "warning",
  "left-out": "warning",
  "zero-throughout": "warning",
  "doubtful-data": "warning",
  "unmatched-column": "warning",
  "other-version": "warning",
} as const satisfies Record<string, "error" | "warning">;

export type DiagnosticCode = keyof typeof CATALOGUE;
