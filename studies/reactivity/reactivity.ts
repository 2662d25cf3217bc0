// Incremental reactivity, with its parts by carrier and by cause (Bowman 1997, ch. 3 and 5).
import { listNames } from "../../io/suggest.js";
import type { Analysis } from "../analysis/analysis.js";
import type { StudyContext } from "../analysis/context.js";
import { listCompounds, NoxLevel, PATH, type ReactivityOutput } from "./nox-level.js";
import type { ReactivityResult } from "./result.js";
import type { ReactivitySettings } from "./schema.js";
import { maximise } from "./search.js";

/** The first task of a mechanism carries the search. One without a compound is for all of `others`. */
type ReactivityTask = { compound?: string; factor: number; maximum?: ReactivityResult["maximum"] };

export const reactivityAnalysis: Analysis<
  ReactivitySettings,
  ReactivityTask,
  ReactivityOutput,
  ReactivityResult
> = {
  async plan(context, keys) {
    const listed = listCompounds(keys);
    const names = listed.map(({ name }) => name);
    if (listed.length === 0)
      context.refuse("missing-input", "list the compounds under `compounds` or `others`", PATH);
    const twice = listed.find(({ name }, at) => names.indexOf(name) < at);
    if (twice) context.refuse("redeclared", `${twice.name} is listed twice`, twice.path);
    const strays = Object.keys(keys.reference?.values ?? {}).filter(
      (name) => !names.includes(name),
    );
    if (strays.length > 0)
      context.refuse("unknown-name", `\`compounds\` does not list ${listNames(strays)}`, [
        ...PATH,
        "reference",
        "values",
        strays[0],
      ]);
    await NoxLevel.at(context, keys, 1);
    const maximum = keys.maximise && (await findMaximum(context, keys, keys.maximise));
    return [...keys.compounds, ...(keys.others.length > 0 ? [undefined] : [])].map(
      (compound, at) => ({
        compound,
        factor: maximum?.factor ?? 1,
        ...(at === 0 && maximum && { maximum }),
      }),
    );
  },
  describe: ({ compound }) =>
    compound === undefined ? "the adjoint run" : `the run with ${compound}`,
  async run(context, keys, { compound, factor }) {
    const level = await context.once(`level ${factor}`, () => NoxLevel.at(context, keys, factor));
    return compound === undefined ? level.rankOthers() : level.analyseReactivity(compound);
  },
  combine: ({ measure, reference }, [{ maximum }], outputs) => ({
    measure,
    at: outputs[0].at,
    base: outputs[0].base,
    maximum,
    reference: reference && { name: reference.name, basis: reference.basis },
    compounds: outputs.flatMap(({ compound }) => compound ?? []),
    others: outputs.at(-1)!.others,
  }),
};

async function findMaximum(
  context: StudyContext,
  keys: ReactivitySettings,
  { of = keys.like, from, to }: NonNullable<ReactivitySettings["maximise"]>,
): Promise<ReactivityResult["maximum"]> {
  const path = [...PATH, "maximise"];
  if (of === undefined)
    context.refuse("missing-input", "say under `of` whose reactivity is to be largest", path);
  if (from >= to) context.refuse("invalid-scenario", "`from` must lie below `to`", path);
  const { best, points } = await maximise(
    async (factor) => (await NoxLevel.at(context, keys, factor)).estimateReactivity(of),
    from,
    to,
  );
  if (!best)
    context.refuse(
      "invalid-scenario",
      `the reactivity of ${of} has no maximum between the factors ${from} and ${to}`,
      path,
      "widen `from` and `to`",
    );
  return { of, factor: best.factor, points };
}
