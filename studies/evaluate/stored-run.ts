// Reads back what `mechc run -o FILE.json` wrote.
import { z } from "zod";
import { CommandError } from "../../io/command-error.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { diskHost } from "../../io/files.js";
import { tryOpen } from "../../io/open.js";
import { UNITS } from "../../runtime/units.js";
import type { EvaluatedRun } from "./match.js";

const values = z.array(z.number());
/** The first output time has none. */
const means = z.tuple([z.null().transform(() => NaN)], z.number());
const byName = <T extends z.ZodType>(value: T): z.ZodType<Map<string, z.output<T>>> =>
  z.record(z.string(), value).transform((record) => new Map(Object.entries(record)));
const shared = {
  version: z.literal(1),
  status: z.literal("ok"),
  time_s: values.min(2),
  start: z.string().optional(),
  unit: z.enum(UNITS),
};
const schema = z.discriminatedUnion("format", [
  z.object({
    format: z.literal("mechc-result"),
    ...shared,
    species: byName(values),
    particles: byName(values),
    conditions: byName(z.object({ unit: z.string(), values })),
  }),
  z.object({
    format: z.literal("mechc-grid-result"),
    ...shared,
    sites: byName(
      z.object({
        column: z.number(),
        row: z.number(),
        species: byName(values),
        means: byName(means).optional(),
      }),
    ),
  }),
]);

/** Undefined unless the file says that it is a result. */
export function readStoredRun(path: string): EvaluatedRun | undefined {
  const text = tryOpen(diskHost, path, new Diagnostics())?.text ?? "";
  if (!/^\s*\{\s*"format":\s*"mechc-/.test(text)) return undefined;
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw new CommandError(`${path} is not whole: ${(error as Error).message}`);
  }
  const { data, error } = schema.safeParse(content);
  if (!data) {
    const [{ path: keys, message }] = error.issues;
    throw new CommandError(
      `${path} is no result of a finished run that this mechc can evaluate; at ${keys.join(".")}: ${message}`,
    );
  }
  const all =
    "sites" in data
      ? [...data.sites.values()].flatMap(({ species, means }) => [...species, ...(means ?? [])])
      : [...data.species, ...data.particles];
  const short = all.find(([, series]) => series.length !== data.time_s.length);
  if (short)
    throw new CommandError(`in ${path}, ${short[0]} does not have one value for each time`);
  return { ...data, times: data.time_s };
}
