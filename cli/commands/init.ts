import { lstatSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CommandError } from "../../io/command-error.js";
import { printable } from "../../io/document/plain-text.js";
import { listNames } from "../../io/suggest.js";
import { writeError } from "../../io/write-files.js";
import type { Terminal } from "../terminal.js";

const MECHANISM = `! Ozone from nitrogen dioxide in sunlight.
!
! A reaction is "label) rate ; reactants = products", in molecule, cm3, second and kelvin.
! ARR(A, E, n) is A exp(-E/T) (T/300)^n. PF= names a photolysis rate, which the scenario gives.
! The rate constants are those of SAPRC-99 (Carter 2000).

.CON  ! held constant, in ppm
O2  209500

.SPECIES
NO   NO
NO2  NO2
O    O
O2   O2
O3   O3

.RXN
R1) PF=NO2                  ; NO2 + HV = NO + O
R2) ARR(5.68e-34, 0, -2.8)  ; O + O2 + M = O3 + M
R3) ARR(1.8e-12, 1370)      ; O3 + NO = NO2 + O2

.FAMILY
NOX = NO + NO2
`;

const SCENARIO = `# Ten minutes of midday sun on air with nitrogen dioxide.
version: 1
mechanism: mechanism.rxn
time: { duration: 10 min, output: 30 s }
temperature: 298 K
pressure: 1 atm
photolysis:
  rates: { NO2: 8.0e-3 /s }
initial:
  NO2: 20 ppb
`;

export default function (
  folder: string | undefined = ".",
  _options: unknown,
  { stderr }: Terminal,
): Promise<number> {
  const [mechanism, scenario] = ["mechanism.rxn", "scenario.yaml"].map((name) =>
    join(folder, name),
  );
  const made: string[] = [];
  try {
    mkdirSync(folder || ".", { recursive: true });
    const taken = [mechanism, scenario].filter((path) =>
      lstatSync(path, { throwIfNoEntry: false }),
    );
    if (taken.length > 0)
      throw new CommandError(`nothing was written, so as not to overwrite ${listNames(taken)}`);
    for (const [path, content] of [
      [mechanism, MECHANISM],
      [scenario, SCENARIO],
    ]) {
      writeFileSync(path, content, { flag: "wx" });
      made.push(path);
    }
  } catch (error) {
    for (const path of made) rmSync(path);
    throw error instanceof CommandError ? error : writeError(folder, error);
  }
  const quoted = (path: string): string =>
    /^[\w./\\:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
  stderr.write(
    printable(
      `Wrote ${listNames(made)}. Next:\n\n` +
        `  mechc check ${quoted(mechanism)}\n  mechc run ${quoted(scenario)}\n`,
    ),
  );
  return Promise.resolve(0);
}
