import { GENERATED_MODULE, parseCode } from "../../../../grammar/fortran/parse.js";
import type { FortranStatement, NamedBlock } from "../../../../grammar/fortran/syntax.js";
import type { Reader } from "../../../../grammar/reader.js";
import type { Word } from "../../../../io/source.js";

const SUFFIXES = [".f90", ".f95", ".f03"];

/** Fortran's own modules, and the usual homes of kind parameters. They hold no chemistry. */
const WITHOUT_VALUES = /^(iso_|ieee_|kinds$|precision(_mod)?$)/i;

/** The modules that a model's USE statements name, read from the files beside it. */
export class ModuleFiles {
  /** The modules that are named but not there, in lower case. */
  readonly missing = new Set<string>();
  /** Whether some code includes a file that is not there. */
  lacksInclude = false;
  private readonly found = new Map<string, NamedBlock<"module">>();
  private readonly files = new Set<string>();

  constructor(private readonly reader: Reader) {}

  get(name: string): NamedBlock<"module"> | undefined {
    return this.found.get(name.toLowerCase());
  }

  /** Reads the modules that some code uses, and those that they use. */
  follow(statements: readonly FortranStatement[]): void {
    for (const statement of statements) {
      if (statement.kind === "module") this.found.set(statement.name.text.toLowerCase(), statement);
    }
    for (const statement of statements) {
      if (statement.kind === "use") this.find(statement.module);
      if (statement.kind === "module" || statement.kind === "subprogram")
        this.follow(statement.body);
    }
  }

  /** The module NAME is in NAME.f90, or in a file such as mcm_NAME.f90. */
  private find({ text, span }: Word): void {
    const name = text.toLowerCase();
    if (GENERATED_MODULE.test(name) && !this.isHandWritten(name)) return;
    if (WITHOUT_VALUES.test(name) || this.missing.has(name) || this.get(name)) return;
    const prefixed = this.reader
      .siblings()
      .filter((file) =>
        SUFFIXES.some((suffix) => file.toLowerCase().endsWith(`_${name}${suffix}`)),
      );
    for (const file of [...SUFFIXES.map((suffix) => text + suffix), ...prefixed]) {
      if (this.files.has(file.toLowerCase()) || !this.reader.exists({ text: file, span })) continue;
      this.files.add(file.toLowerCase());
      this.reader.include({ text: file, span }, (source) => {
        const code = parseCode({ source, start: 0, end: source.text.length }, "F90", this.reader);
        this.lacksInclude ||= code.lacksInclude;
        for (const each of code.statements) {
          if (each.kind !== "error" || each.code !== "syntax") continue;
          this.reader.diagnostics.report(each.code, each.message, each.span);
        }
        this.follow(code.statements);
      });
      if (this.get(name)) return;
    }
    this.missing.add(name);
  }

  /** A name such as my_rates is KPP's only if KPP's other files of that prefix are there too. */
  private isHandWritten(name: string): boolean {
    const files = this.reader.siblings().map((file) => file.toLowerCase());
    const has = (stem: string): boolean => files.includes(`${stem}.f90`);
    return has(name) && !has(name.replace(/[a-z]+$/, "integrator"));
  }
}
