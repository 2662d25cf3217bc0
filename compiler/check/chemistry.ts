import { Diagnostics, isError, type Diagnostic } from "../../io/diagnostic.js";
import { forEachLeaf } from "../ir/expression.js";
import type { Mechanism, Reaction } from "../ir/mechanism.js";
import type { Program } from "../read.js";
import { AllowComments, lineRange } from "./allow-comments.js";
import { checkBalance, type Balance } from "./balance.js";
import { checkDuplicates } from "./duplicates.js";
import { isPublishedErratum } from "./errata.js";
import { RateEstimates } from "./rate-estimates.js";
import { reportGroup, type FindingGroup } from "./findings.js";
import { checkGluedNames } from "./glued-names.js";
import { checkMagnitudes } from "./rate-ranges.js";
import { checkLookalikes, checkSimilarNames } from "./similar-names.js";
import { Network } from "./network.js";
import { checkDeadEnds, checkPeroxySum } from "./radicals.js";
import { checkNegativeYields } from "./negative-yields.js";

/**
 * Adds warnings about the chemistry to those that reading gave. After an error, reactions may be
 * missing and values made up, so only the reactions that it cannot have touched are judged.
 */
export function checkChemistry(
  program: Program,
  earlier: readonly Diagnostic[],
): { diagnostics: Diagnostic[]; balance?: Balance } {
  const { mechanism } = program;
  const errors = earlier.filter(isError);
  const network = new Network(mechanism);
  const estimates = new RateEstimates(mechanism);
  const reactions =
    errors.length > 0 ? reactionsWithoutErrors(errors, network.reactions) : network.reactions;
  const groups = [
    ...checkDuplicates(reactions, mechanism, estimates),
    ...checkMagnitudes(reactions, mechanism, estimates),
    ...checkNegativeYields(reactions, network),
  ];
  const balanced = errors.length === 0 ? checkBalance(network, estimates) : undefined;
  if (balanced) {
    const glued = checkGluedNames(mechanism);
    const names = checkSimilarNames(network, collectSubjects(glued));
    const misspelt = new Set([...collectSubjects(glued), ...collectSubjects(names)]);
    groups.push(
      ...balanced.groups,
      glued,
      names,
      ...checkDeadEnds(network, estimates, misspelt),
      ...checkPeroxySum(network),
    );
  }
  return { diagnostics: withFindings(earlier, groups, program), balance: balanced?.balance };
}

/**
 * Adds the findings that can make the result of a run wrong, and that a sound mechanism never has.
 * The mechanism must have been read without errors.
 */
export function checkBeforeRun(program: Program, earlier: readonly Diagnostic[]): Diagnostic[] {
  const { mechanism } = program;
  const reactions = isInOwnUnits(mechanism)
    ? []
    : mechanism.reactions.filter((reaction) => !isPublishedErratum(reaction));
  const glued = checkGluedNames(mechanism);
  const groups = [
    ...checkMagnitudes(reactions, mechanism, new RateEstimates(mechanism)),
    glued,
    checkLookalikes(mechanism, collectSubjects(glued)),
  ];
  return withFindings(earlier, groups, program);
}

/** In molecules cm⁻³. All the air is 10⁶ in ppm, and a model's O2 or NO is far above this. */
const MAX_AMOUNT_IN_OWN_UNITS = 1e7;

/** A KPP model with a run of its own may be in any consistent units, such as ppm and minutes. */
export function isInOwnUnits({ storedRun, species }: Mechanism): boolean {
  return (
    storedRun.end !== undefined &&
    species.every(
      ({ initial }) => initial?.unit !== "molec/cm3" || initial.value < MAX_AMOUNT_IN_OWN_UNITS,
    ) &&
    (storedRun.unitSize ?? 1) < MAX_AMOUNT_IN_OWN_UNITS
  );
}

function collectSubjects({ findings }: FindingGroup): Set<string> {
  return new Set(findings.map(({ subject }) => subject));
}

/** All the diagnostics in reading order, less the findings that the sources allow. */
function withFindings(
  earlier: readonly Diagnostic[],
  groups: readonly FindingGroup[],
  { mechanism, sources }: Program,
): Diagnostic[] {
  if (groups.every(({ findings }) => findings.length === 0)) return [...earlier];
  const found = new Diagnostics();
  const allowances = new AllowComments(sources, mechanism);
  for (const group of groups) reportGroup(group, allowances, found);
  const files = sources.map(({ path }) => path);
  return [...earlier, ...found.sorted()].sort(
    (a, b) =>
      files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
  );
}

function reactionsWithoutErrors(
  errors: readonly Diagnostic[],
  reactions: readonly Reaction[],
): Reaction[] {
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
