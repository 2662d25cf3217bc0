// What the analyses need to know of a mechanism's species, whatever their names.
import { RateEstimates } from "../../compiler/check/rate-estimates.js";
import { Network } from "../../compiler/check/network.js";
import { hasOddElectron, createRadicalTests } from "../../compiler/check/radicals.js";
import type { Mechanism, Reaction, Species } from "../../compiler/ir/mechanism.js";
import { isInorganic } from "../../compiler/ir/roles.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import { didYouMean } from "../../io/suggest.js";
import type { Path } from "../../scenario/context.js";
import type { StudyContext } from "./context.js";

/** An operator with no carbon of its own, such as RO2-R., still stands for something organic. */
export function isOrganic(species: Species): boolean {
  const { composition } = species;
  return !isInorganic({ ...species, composition: composition?.complete ? composition : undefined });
}

/** What ozone can be credited to: organic compounds and CO. */
export const isPrecursor = (species: Species): boolean =>
  isOrganic(species) || usualName(species.name) === "CO";

/** In SAPRC-07 and its successors, xHO2 or zRNO3 carries a radical, and xHCHO or yROOH a product. */
const OPERATOR = /^[xyz][A-Z]/;
/** The MCM's names of Criegee intermediates, which are no part of the radical chain. */
const CRIEGEE = /OO[A-Z]?$/;

/**
 * The organic radicals and operators, each with the radicals that one molecule counts as. That is 0
 * for a tally, which meets NO without using it, and for an operator that only acts on NO.
 */
export function organicRadicals(mechanism: Mechanism): Map<string, number> {
  const network = new Network(mechanism);
  const estimates = new RateEstimates(mechanism);
  const { isRadical, isFleeting } = createRadicalTests(network, estimates);
  const meets = ({ reactants }: Reaction, usual: string): boolean =>
    reactants.some((each) => usualName(each) === usual);
  const meetingNo = (name: string): Reaction[] =>
    network.using(name).filter((each) => meets(each, "NO"));
  const looksStable = (name: string): boolean =>
    network.using(name).length === 0 ||
    network.using(name).some((each) => each.photolytic || meets(each, "OH"));
  /** No stable organic meets NO or NO2 nearly as fast. */
  const takesUpNox = (name: string): boolean =>
    network.using(name).some((each) => {
      const isWithNox = meets(each, "NO") || meets(each, "NO2");
      const { k = 0, order } = (isWithNox && estimates.thermal(each)) || {};
      return order === 2 && k > 1e-13 && k < 1e-9;
    });
  const carriesNothing = ({ name }: Species): boolean => {
    const withNo = meetingNo(name);
    const isIdle = ({ products }: Reaction): boolean => {
      const made = products.flatMap((each) => (each.yield === 1 ? usualName(each.name) : "other"));
      return made.includes("NO") || made.join() === "NO2";
    };
    return name === "RO2XC" || (withNo.length > 0 && withNo.every(isIdle));
  };
  const organic = [...network.species.values()].filter((each) => !each.constant && isOrganic(each));
  const radicals = new Map<string, number>();
  for (const species of organic.filter(({ name }) => !OPERATOR.test(name))) {
    const { name, composition, speed } = species;
    if (CRIEGEE.test(name) && name !== "HOCOO" && !hasOddElectron(composition)) continue;
    // Formulas in KPP files are often rough, and a steady-state species need not be a radical.
    const isStated =
      !looksStable(name) &&
      isRadical(speed === "steady-state" ? { ...species, speed: undefined } : species);
    const fallsApart = isFleeting(species) && hasOddElectron(composition) !== false;
    if (isStated || fallsApart || takesUpNox(name))
      radicals.set(name, carriesNothing(species) ? 0 : 1);
  }
  for (const { name } of organic.filter((each) => OPERATOR.test(each.name))) {
    const released = name.slice(1);
    const isCarrier = radicals.has(released) || /^(OH|HO2|NO2|CL)$/.test(usualName(released));
    radicals.set(name, Number(name[0] === "z" || (name[0] === "x" && isCarrier)));
  }
  return radicals;
}

/** Those of the bench's mechanism, with what the study says under `radicals`. */
export function readRadicals(context: StudyContext): ReadonlyMap<string, number> {
  return context.once("radicals", () => {
    const { study, program } = context;
    const radicals = organicRadicals(program.mechanism);
    const all = study.mechanisms.flatMap(({ species }) => species);
    for (const [name, weight] of Object.entries(study.data.radicals ?? {})) {
      const path = ["radicals", name];
      if (!all.includes(name))
        context.refuse(
          "unknown-species",
          `there is no species ${name}`,
          path,
          didYouMean(name, all),
        );
      if (/^(OH|HO2)$/.test(usualName(name)))
        context.refuse("invalid-scenario", `${name} is a class of its own`, path);
      if (study.mechanisms[context.index].species.includes(name)) radicals.set(name, weight);
    }
    return radicals;
  });
}

/** The reactions that a key of the study names: by their label, or by reactants such as "NO2 + OH". */
export function findReactions(
  context: StudyContext,
  reactions: readonly Reaction[],
  key: string,
  path: Path,
): Reaction[] {
  const labelled = reactions.filter(({ label }) => label === key);
  if (labelled.length > 0) return labelled;
  const written = key.split(/\s*\+\s*/).map((name) => context.own(name) ?? name);
  // Air and its oxygen may be left out of a key.
  const keyOf = (names: readonly string[], spell: (name: string) => string): string =>
    names
      .filter((name) => !/^(M|O2|N2)$/.test(usualName(name)))
      .map((name) => (/^hv$/i.test(name) ? "hv" : spell(name)))
      .sort()
      .join();
  for (const spell of [(name: string): string => name, usualName]) {
    const found = reactions.filter(
      ({ reactants, photolytic }) =>
        keyOf([...reactants, ...(photolytic ? ["hv"] : [])], spell) === keyOf(written, spell),
    );
    if (found.length > 0) return found;
  }
  return context.refuse(
    "unknown-reaction",
    `${context.label} has no reaction ${key}`,
    path,
    "give a label, or the reactants, as in NO2 + OH or HCHO + hv",
  );
}
