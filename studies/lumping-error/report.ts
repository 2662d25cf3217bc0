import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import { reportLumpings, type LumpingReport } from "../../compiler/report/lumps.js";
import { readUnlumped } from "../../compiler/report/unlumped.js";
import type { Diagnostic } from "../../io/diagnostic.js";
import type { Host } from "../../io/files.js";
import type { Scenario } from "../../scenario/read.js";
import { lumpingError, type LumpingError } from "./lumping-error.js";

export interface LumpsOptions {
  /** Compares a run with that of the unlumped mechanism. */
  readonly scenario?: Scenario;
  /** The one that the mechanism was loaded from, since its files are read again without the lumps. */
  readonly host?: Host;
  /** Called with the warnings of the two runs. */
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
}

export interface LumpsReport {
  readonly format: "mechc-lumps";
  readonly version: number;
  readonly mechanism: string;
  readonly lumpings: readonly LumpingReport[];
  readonly error?: LumpingError;
}

/** What `mechc lumps --json` prints. */
export async function reportLumps(
  mechanism: LoadedMechanism,
  { scenario, host, onWarnings }: LumpsOptions = {},
): Promise<LumpsReport> {
  const program = programOf(mechanism);
  const { name, files, dialect } = mechanism;
  const lumpings = reportLumpings(program.mechanism);
  const report = { format: "mechc-lumps", version: 1, mechanism: name, lumpings } as const;
  if (!scenario || lumpings.length === 0) return report;
  const unlumped = readUnlumped(files[0], program.mechanism, { dialect, host });
  const { error, warnings } = await lumpingError(program, unlumped, scenario);
  onWarnings?.(warnings);
  return { ...report, error };
}
