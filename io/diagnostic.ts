import { CATALOGUE, type DiagnosticCode } from "./catalogue.js";
import { LIMITS } from "./limits.js";
import { locate, type Location, type Span } from "./source.js";

export interface Diagnostic extends Location {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  /** What to do about it, or what was probably meant. */
  readonly hint?: string;
  /** The other places involved, such as the first of two declarations. */
  readonly related?: readonly (Location & { readonly message: string })[];
}

export interface Details {
  readonly hint?: string;
  readonly related?: readonly { readonly message: string; readonly span: Span }[];
}

/** Thrown for input that cannot be used. `diagnostics` holds every error and warning found. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .filter(isError)
        .map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`)
        .join("\n"),
    );
  }
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** Collects the diagnostics of one pass over a user's files. */
export class Diagnostics {
  private readonly found = new Map<string, Diagnostic>();
  private readonly reportedOnce = new Set<string>();
  private errors = 0;

  get errorCount(): number {
    return this.errors;
  }

  report(code: DiagnosticCode, message: string, span: Span, details: Details = {}): void {
    const key = `${span.source.path}:${span.start}:${message}`;
    if (this.found.has(key)) return;
    const severity = CATALOGUE[code];
    const related = details.related?.map((place) => ({
      message: place.message,
      ...locate(place.span),
    }));
    this.found.set(key, {
      severity,
      code,
      message,
      ...locate(span),
      ...(details.hint ? { hint: details.hint } : {}),
      ...(related?.length ? { related } : {}),
    });
    if (severity === "error" && ++this.errors === LIMITS.errors) {
      this.abort("limit-exceeded", `reading stopped after ${LIMITS.errors} errors`, span);
    }
  }

  /** For a fault that shows at every use, such as an unknown name: only the first is reported. */
  reportOnce(...[code, message, ...rest]: Parameters<Diagnostics["report"]>): void {
    if (this.reportedOnce.has(message)) return;
    this.reportedOnce.add(message);
    this.report(code, message, ...rest);
  }

  /** Reports an error after which reading cannot go on. */
  abort(code: DiagnosticCode, message: string, span: Span, details?: Details): never {
    this.report(code, message, span, details);
    throw new InputError(this.sorted());
  }

  throwIfErrors(): void {
    if (this.errors > 0) throw new InputError(this.sorted());
  }

  /** File by file, in reading order. */
  sorted(): Diagnostic[] {
    const all = [...this.found.values()];
    const files = [...new Set(all.map(({ file }) => file))];
    return all.sort(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }
}
