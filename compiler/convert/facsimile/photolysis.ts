// AtChem2 knows photolysis rates by number, and sizes their array by its table photolysis-rates.
import {
  rateAtZenith,
  type PhotolysisInfo,
  type ZenithFit,
  type ZenithTable,
} from "../../../runtime/model.js";
import { listNames } from "../../../io/suggest.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { MCM_PHOTOLYSIS } from "../../lower/mcm/photolysis.js";
import { double } from "../numbers.js";
import { createFinder, listHostValues } from "../survey.js";
import type { Warn } from "../writer.js";

/** The rates that the MCM has no number for are numbered from here. */
export const FIRST_FREE_NUMBER = 101;

/** The MCM's number for a rate with its fit. A rate with no data goes by its name, or keeps its J<n>. */
export function findPhotolysisNumber({ name, fit, table }: PhotolysisInfo): number | undefined {
  const hasName = ([number, usual]: (typeof MCM_PHOTOLYSIS)[number]): boolean =>
    name === `J${number}` || name.toUpperCase() === usual;
  const named = MCM_PHOTOLYSIS.filter(hasName);
  const own = Number(/^J([1-9]\d?)$/.exec(name)?.[1]) || undefined;
  if (!fit) return table ? undefined : (named.at(0)?.[0] ?? own);
  const hasFit = ([, , l, m, n]: (typeof MCM_PHOTOLYSIS)[number]): boolean =>
    fit.l === l && fit.m === m && fit.n === n;
  return [...named, ...MCM_PHOTOLYSIS].find(hasFit)?.[0];
}

/**
 * The least-squares fit of ln j = ln l + m ln cos z − n / cos z. Each point is weighted by j², so that
 * it is the error of j itself that is small.
 */
function fitZenithTable({ angles, rates }: ZenithTable): ZenithFit {
  const points = angles
    .map((angle, at) => ({ cosine: Math.cos((angle * Math.PI) / 180), rate: rates[at], angle }))
    .filter(({ angle, rate }) => angle < 90 && rate > 0);
  if (points.length === 0) return { l: 0, m: 0, n: 0 };
  const total = points.reduce((sum, { rate }) => sum + rate ** 2, 0);
  const mean = (values: readonly number[]): number =>
    values.reduce((sum, value, at) => sum + value * points[at].rate ** 2, 0) / total;
  const covariance = (a: readonly number[], b: readonly number[]): number => {
    const meanA = mean(a);
    const meanB = mean(b);
    return mean(a.map((value, at) => (value - meanA) * (b[at] - meanB)));
  };
  const y = points.map(({ rate }) => Math.log(rate));
  const u = points.map(({ cosine }) => Math.log(cosine));
  const v = points.map(({ cosine }) => -1 / cosine);
  const uu = covariance(u, u);
  const uv = covariance(u, v);
  const vv = covariance(v, v);
  const uy = covariance(u, y);
  const vy = covariance(v, y);
  const determinant = uu * vv - uv ** 2;
  const both = [(uy * vv - vy * uv) / determinant, (vy * uu - uy * uv) / determinant];
  // A negative n would make the rate infinite at sunset.
  const isSound = points.length > 2 && both[0] >= 0 && both[1] >= 0;
  const [m, n] = isSound ? both : both[0] < 0 ? [0, vy / vv] : [uy / uu, 0];
  const [power, depth] = [m, n].map((value) => (value > 0 ? value : 0));
  return { l: Math.exp(mean(y) - power * mean(u) - depth * mean(v)), m: power, n: depth };
}

/** The largest difference between a table and a fit, over the table's largest rate. */
function measureFitError({ angles, rates }: ZenithTable, fit: ZenithFit): number {
  const errors = angles.map((angle, at) => Math.abs(rateAtZenith(fit, angle) - rates[at]));
  return Math.max(...errors) / Math.max(...rates) || 0;
}

/** A row of photolysis-rates: the number, l, m, n, the name, and the transmission τ. */
function formatPhotolysisRow(number: number, { l, m, n }: ZenithFit): string {
  const values = [l, m, n].map((value) => double(Number(value.toPrecision(6)), "D"));
  return `${number} ${values.join(" ")} J${number} 1`;
}

/** The rows that AtChem2's table lacks for the J<n> of a mechanism. */
export function listPhotolysisRows(mechanism: Mechanism, warn: Warn): string[] {
  const { photolysis, input } = listHostValues(mechanism);
  const supplied = [...input.values()].filter(({ fallback }) => fallback === undefined);
  const added = [...photolysis.values(), ...supplied]
    .map(({ name }) => ({ ...photolysis.get(name), name, number: Number(name.slice(1)) }))
    .filter(({ number }) => !MCM_PHOTOLYSIS.some(([own]) => own === number))
    .sort((a, b) => a.number - b.number)
    .map(({ table, fit: own, ...rate }) => {
      const fit = own ?? (table && fitZenithTable(table));
      return { ...rate, fit, error: table && !own ? measureFitError(table, fit!) : 0 };
    });
  const warnOfUsers = (rates: typeof added, caveat: string, hint: string): void => {
    const names = new Set(rates.map(({ name }) => name));
    const uses = createFinder(
      mechanism,
      (part) =>
        ((part.kind === "photolysis" || part.kind === "input") && names.has(part.name)) ||
        undefined,
    );
    mechanism.reactions.forEach(({ rate }, origin) => uses(rate) && warn(origin, caveat, hint));
  };
  const list = (rates: typeof added): string =>
    listNames(
      rates.map(({ number }) => `J<${number}>`),
      4,
    );
  const error = Math.max(0, ...added.map((rate) => rate.error));
  const misfit =
    error > 0 ? `; they fit the tables within ${Math.ceil(100 * error)} % of each rate's peak` : "";
  warnOfUsers(
    added,
    `AtChem2 reads past its array for ${list(added)}, which its table of photolysis rates lacks`,
    `add the file's comments 'photolysis-rates:' as rows to its mcm/photolysis-rates_v3.3.1${misfit}`,
  );
  const unknown = added.filter(({ fit }) => !fit);
  warnOfUsers(
    unknown,
    `the mechanism has no values for ${list(unknown)}, so AtChem2 will take 0`,
    "give them in its photolysisConstant.config or photolysisConstrained.config",
  );
  return added.map(({ number, fit }) => formatPhotolysisRow(number, fit ?? { l: 0, m: 0, n: 0 }));
}
