/** The source folders. Each may import only from those before it; docs/architecture.md says what each is for. */
export const LAYERS = [
  "runtime",
  "physics",
  "io",
  "grammar",
  "compiler",
  "scenario",
  "drivers",
  "studies",
  "report",
  "cli",
];
