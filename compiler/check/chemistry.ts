import { Diagnostics, isError, type Diagnostic } from "../../io/diagnostic.js";
import { forEachLeaf } from "../ir/expression.js";
import type { Reaction } from "../ir/mechanism.js";
import type { Program } from "../read.js";
import { Allowances, lineRange } from "./allow.js";
import { checkBalance, type Balance } from "./balance.js";
import { checkDuplicates } from "./duplicates.js";
import { RateEstimates } from "./estimates.js";
import { reportGroup } from "./findings.js";
import { checkMagnitudes } from "./magnitudes.js";
import { checkNames } from "./names.js";
import { Network } from "./network.js";
import { checkDeadEnds, checkPeroxySum } from "./radicals.js";
import { checkYields } from "./yields.js";

/**
 * Adds warnings about the chemistry to those that reading gave. After an error, reactions may be
 * missing and values made up, so only the reactions that it cannot have touched are judged.
 */
export function checkChemistry(
  { mechanism, sources }: Program,
  earlier: readonly Diagnostic[],
): { diagnostics: Diagnostic[]; balance?: Balance } {
  const errors = earlier.filter(isError);
  const network = new Network(mechanism);
  const estimates = new RateEstimates(mechanism);
  const reactions = errors.length > 0 ? untouchedBy(errors, network.reactions) : network.reactions;
  const groups = [
    ...checkDuplicates(reactions, mechanism, estimates),
    ...checkMagnitudes(reactions, estimates),
    ...checkYields(reactions, network),
  ];
  const balanced = errors.length === 0 ? checkBalance(network) : undefined;
  if (balanced) {
    const names = checkNames(network);
    const misspelt = new Set(names.findings.map(({ subject }) => subject));
    groups.push(
      ...balanced.groups,
      names,
      ...checkDeadEnds(network, estimates, misspelt),
      ...checkPeroxySum(network),
    );
  }

  const found = new Diagnostics();
  const allowances = new Allowances(sources, mechanism);
  for (const group of groups) reportGroup(group, allowances, found);
  const files = sources.map(({ path }) => path);
  const diagnostics = [...earlier, ...found.sorted()].sort(
    (a, b) =>
      files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
  );
  return { diagnostics, balance: balanced?.balance };
}

function untouchedBy(errors: readonly Diagnostic[], reactions: readonly Reaction[]): Reaction[] {
  const faulty = new Set(errors.map(({ line, file }) => `${line} ${file}`));
  return reactions.filter(({ span, rate }) => {
    let standsAlone = true;
    forEachLeaf([rate], ({ kind }) => (standsAlone &&= kind !== "definition"));
    const [first, last] = lineRange(span);
    for (let line = first; line <= last; line++)
      if (faulty.has(`${line} ${span.source.path}`)) return false;
    return standsAlone;
  });
}
