// Runs a lumped mechanism and its unlumped form on one scenario, and compares them.
import { usualName } from "../../compiler/ir/synonyms.js";
import type { Program } from "../../compiler/read.js";
import type { UnlumpedMechanism } from "../../compiler/report/unlumped.js";
import { runBox } from "../../drivers/box/run.js";
import { HEADLINE } from "../../drivers/results/highlights.js";
import type { RunResult, Scenario } from "../../drivers/results/index.js";
import { CommandError } from "../../io/command-error.js";
import type { Diagnostic } from "../../io/diagnostic.js";

export interface SpeciesError {
  readonly name: string;
  /** At the end. For a lump, `unlumped` is the sum of its members. */
  readonly lumped: number;
  readonly unlumped: number;
  /** (lumped − unlumped) / unlumped at the end; null if that is 0. */
  readonly endError: number | null;
  /** The largest difference of the run, over the unlumped peak; null if that is 0. */
  readonly worstError: number | null;
  /** In seconds. */
  readonly worstTime: number;
}

export interface LumpingError {
  readonly scenario: string;
  readonly unit: RunResult["unit"];
  readonly lumps: readonly SpeciesError[];
  /** The usual species first, and then the others by the size of their change. */
  readonly species: readonly SpeciesError[];
  readonly notInUnlumped: UnlumpedMechanism["lacking"];
}

/** The runs are compared at least this often, however seldom the scenario asks for output. */
const MIN_INTERVALS = 100;

function finelySampled(scenario: Scenario): Scenario {
  if (!scenario.data) return scenario;
  const { time } = scenario.data;
  const step = Math.min(time.output ?? Infinity, time.duration);
  const output = step / Math.ceil((MIN_INTERVALS * step) / time.duration);
  return { ...scenario, data: { ...scenario.data, time: { ...time, output } } };
}

async function run(program: Program, scenario: Scenario, which: string): Promise<RunResult> {
  const result = await runBox(program, scenario);
  if (result.status === "failed")
    throw new CommandError(`the ${which} run failed: ${result.failures[0].message}`);
  return result;
}

function compare(
  name: string,
  values: readonly number[],
  reference: readonly number[],
  times: readonly number[],
): SpeciesError {
  const differences = values.map((value, at) => value - reference[at]);
  const worst = differences.reduce(
    (best, each, at) => (Math.abs(each) > Math.abs(differences[best]) ? at : best),
    0,
  );
  const peak = reference.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const lumped = values.at(-1)!;
  const unlumped = reference.at(-1)!;
  return {
    name,
    lumped,
    unlumped,
    endError: unlumped === 0 ? null : (lumped - unlumped) / Math.abs(unlumped),
    worstError: peak === 0 ? null : differences[worst] / peak,
    worstTime: times[worst],
  };
}

export async function lumpingError(
  program: Program,
  unlumpedMechanism: UnlumpedMechanism,
  scenario: Scenario,
): Promise<{ error: LumpingError; warnings: readonly Diagnostic[] }> {
  const sampled = finelySampled(scenario);
  const lumped = await run(program, sampled, "lumped");
  const unlumped = await run(unlumpedMechanism.program, sampled, "unlumped");
  const { times } = lumped;

  const lumps: SpeciesError[] = [];
  const others: { error: SpeciesError; change: number }[] = [];
  for (const [name, values] of lumped.species) {
    const members = unlumpedMechanism.members
      .get(name)
      ?.map((member) => unlumped.species.get(member)!);
    const reference = unlumped.species.get(name);
    if (members) {
      const sums = times.map((_, at) => members.reduce((total, each) => total + each[at], 0));
      lumps.push(compare(name, values, sums, times));
    } else if (reference) {
      const moved = (series: readonly number[]): number =>
        series.reduce((most, value) => Math.max(most, Math.abs(value - series[0])), 0);
      const change = Math.max(moved(values), moved(reference));
      if (change > 0) others.push({ error: compare(name, values, reference, times), change });
    }
  }
  const isUsual = ({ error }: (typeof others)[number]): number =>
    Number(error.name === "particle:total" || HEADLINE.includes(usualName(error.name)));
  others.sort((a, b) => isUsual(b) - isUsual(a) || b.change - a.change);
  return {
    error: {
      scenario: scenario.file,
      unit: lumped.unit,
      lumps,
      species: others.map(({ error }) => error),
      notInUnlumped: unlumpedMechanism.lacking,
    },
    warnings: lumped.warnings,
  };
}
