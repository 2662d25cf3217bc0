// What the analyses need to know of a mechanism's species, whatever their names.
import { Network } from "../../compiler/check/network.js";
import { hasOddElectron, createRadicalTests } from "../../compiler/check/radicals.js";
import { RateEstimates } from "../../compiler/check/rate-estimates.js";
import type { Mechanism, Reaction, Species } from "../../compiler/ir/mechanism.js";
import { isInorganic, substanceName } from "../../compiler/ir/roles.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import { programOf } from "../../compiler/library.js";
import { taggedSpecies } from "../../compiler/transform/tag.js";
import { didYouMean } from "../../io/suggest.js";
import type { StudyContext } from "./context.js";
import { MergedMechanism } from "./merged-mechanism.js";

/** An operator with no carbon of its own, such as RO2-R., still stands for something organic. */
export function isOrganic(species: Species): boolean {
  const { composition } = species;
  return !isInorganic({ ...species, composition: composition?.complete ? composition : undefined });
}

/** What ozone can be credited to: organic compounds and CO. */
export const isPrecursor = (species: Species): boolean =>
  isOrganic(species) || usualName(substanceName(species)) === "CO";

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

/** Those of the study's mechanism by the name of their substance, with what the study says under `radicals`. */
export function readRadicals(context: StudyContext): ReadonlyMap<string, number> {
  return context.once("radicals", () => {
    const { study, program } = context;
    const merged = new MergedMechanism(program.mechanism);
    const radicals = organicRadicals(merged.mechanism);
    const all = study.mechanisms.flatMap((each) => [
      ...each.species,
      ...taggedSpecies(programOf(each).mechanism).keys(),
    ]);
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
      const own = merged.nameOf(name);
      if (own !== undefined) radicals.set(own, weight);
    }
    return radicals;
  });
}
