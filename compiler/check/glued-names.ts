// A .rxn name may hold digits and most signs, so `2OH` and `NO2(+M)` read as new species.
import type { Mechanism, Reaction } from "../ir/mechanism.js";
import { isWithin, type Finding, type FindingGroup } from "./findings.js";
import { hasCommonFormula } from "./formulas.js";

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+|\d+[/,]\d+)`;
/** 2OH, 0.5CO, 2*HO2, 2xOH, 2(OH) and -1XC. */
const YIELD_BEFORE = new RegExp(String.raw`^(-?${NUMBER})([*x×·]?)\(?([A-Za-z].*?)\)?$`);
/** OH*2 */
const YIELD_AFTER = new RegExp(String.raw`^([A-Za-z].*)\*(${NUMBER})$`);

type Doubt = Pick<Finding, "message" | "hint">;

/** Only names that the source does not declare are doubted. */
export function checkGluedNames({ species, reactions }: Mechanism): FindingGroup {
  const names = new Set(species.map(({ name }) => name));
  const isSpecies = (name: string): boolean => names.has(name) || hasCommonFormula(name);
  const findings = species
    .filter(({ name }) => !/^[A-Za-z]\w*$/.test(name))
    .flatMap(({ name, span }): Finding[] => {
      const doubt = doubtYield(name, isSpecies) ?? doubtSigns(name, isSpecies);
      const reaction = doubt && reactions.find((each) => isWithin(span, each.span));
      if (!reaction) return [];
      const { message, hint } = doubt(reaction);
      return [{ subject: name, message, span, hint }];
    });
  return { code: "doubtful-name", summary: "new species look like slips in equations", findings };
}

/** A yield takes neither a fraction nor a decimal comma. */
function asDecimal(amount: string): string {
  const [numerator, denominator] = amount.replace(",", ".").split("/");
  return denominator
    ? String(Number((Number(numerator) / Number(denominator)).toPrecision(6)))
    : numerator;
}

function doubtYield(
  name: string,
  isSpecies: (name: string) => boolean,
): ((reaction: Reaction) => Doubt) | undefined {
  const before = YIELD_BEFORE.exec(name);
  const after = YIELD_AFTER.exec(name);
  const [amount, sign, rest] = before?.slice(1) ?? [after?.[2], "*", after?.[1]];
  if (amount === undefined || rest === undefined || amount === "1") return undefined;
  // Without a point or a sign, the digit may be a locant, as in 2BUTENE.
  const isNumeric = (before !== null && /[.*×·/]/.test(amount + sign)) || amount.startsWith("0,");
  if (!isNumeric && !isSpecies(rest)) return undefined;
  return ({ reactants }) => ({
    message: `${name} is read as the name of a new species, and not as ${amount} times ${rest}`,
    hint: reactants.includes(name)
      ? `repeat a reactant: ${rest} + ${rest}`
      : `a yield is written #${asDecimal(amount)} ${rest}`,
  });
}

/** Half of a pair of brackets, the head of an arrow, a comma, or a minus between two species. */
function doubtSigns(name: string, isSpecies: (name: string) => boolean): (() => Doubt) | undefined {
  const count = (sign: string): number => name.split(sign).length;
  const subtracted = /^(.*)-([\d.]*)\*?([A-Za-z]\w*)$/.exec(name);
  let hint: string;
  if (count("(") !== count(")")) hint = "leave (+M) out: a pressure-dependent rate holds M itself";
  else if (/^>|[<>]$|[→⇌]/.test(name)) hint = "write '=' between reactants and products";
  else if (/^,|[,:]$/.test(name) || (name.includes(",") && name.split(",").every(isSpecies)))
    hint = "write only '+' between species";
  else if (subtracted && isSpecies(subtracted[3]) && (!subtracted[1] || /\./.test(subtracted[2])))
    hint = `a negative yield is written + #-${subtracted[2] || 1} ${subtracted[3]}`;
  else return undefined;
  return () => ({ message: `${name} is read as the name of a new species`, hint });
}
