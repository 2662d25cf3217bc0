import { CommandError } from "../../io/command-error.js";
import { fitYields, type YieldFit } from "../../studies/yield-fit/fit.js";
import { readYieldTable, type YieldColumns } from "../../studies/yield-fit/yield-table.js";
import { printDiagnostics } from "../diagnostics.js";
import type { Terminal } from "../terminal.js";

interface FitFlags extends YieldColumns {
  readonly products: number;
  readonly json?: boolean;
}

/** As sections of a mechanism, which lack only the molar masses and the reaction's label. */
function describe({ products, rms }: YieldFit, runs: number): string {
  const terms = products.map(({ alpha }, at) => `#${alpha.toPrecision(4)} SV${at + 1}`);
  return [
    `! Fitted to ${runs} runs, with an RMS error of ${(100 * rms).toPrecision(2)} percentage points.`,
    "! Add each product's MW=, the chamber's TREF= and the reaction's label.",
    ".CONDENSE",
    ...products.map(({ kom }, at) => `SV${at + 1}  KOM=${kom.toPrecision(4)}`),
    ".YIELD BASIS=mass",
    `LABEL) ${terms.join(" + ")}`,
    "",
  ].join("\n");
}

export default function (path: string, options: FitFlags, terminal: Terminal): Promise<number> {
  const points = readYieldTable(path, {
    ...options,
    onWarnings: (warnings) => printDiagnostics(warnings, terminal.stderr),
  });
  let fit: YieldFit;
  try {
    fit = fitYields(points, options.products);
  } catch (error) {
    throw error instanceof RangeError ? new CommandError(`${path}: ${error.message}`) : error;
  }
  if (fit.isLoose)
    terminal.stderr.write(
      "These runs do not fix every value. Do not go beyond their masses, or try fewer --products.\n",
    );
  const document = { format: "mechc-fit", version: 1, runs: points.length, ...fit };
  terminal.stdout.write(
    options.json ? `${JSON.stringify(document, null, 2)}\n` : describe(fit, points.length),
  );
  return Promise.resolve(0);
}
