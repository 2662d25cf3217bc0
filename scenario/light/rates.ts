// The scenario's `photolysis`, matched to the rates of a model.
import { z } from "zod";
import { shippedTableFor } from "../../io/light/library.js";
import { listNames } from "../../io/suggest.js";
import { curveOf } from "../../physics/light/zenith-curve.js";
import type { PhotolysisInfo, ZenithTable } from "../../runtime/model.js";
import { checkNames, reportMissing, type ScenarioContext } from "../context.js";
import type { photolysisSchema } from "../schema/photolysis.js";
import { signalOf } from "../series/series.js";
import { steady, type Signal } from "../series/signal.js";
import { lampRatesOf, tablesOf } from "./data-files.js";
import { lightsOf, product, scaledToMeasured, type Calculated } from "./scaling.js";
import { follower, isSited, sunOf } from "./sun.js";

export interface Light {
  /** In s⁻¹, for every photolysis rate of the model. */
  readonly rates: Record<string, Signal>;
  /** In degrees. */
  readonly zenith?: Signal;
  readonly notes: string[];
}

type PhotolysisKey = keyof z.output<typeof photolysisSchema>;

const NEEDS: Partial<Record<PhotolysisKey, PhotolysisKey>> = {
  lamp: "crossSections",
  sunlight: "crossSections",
  jNO2Name: "jNO2",
};

export async function lightOf(match: ScenarioContext): Promise<Light> {
  const { model, data, locate, diagnostics } = match;
  const { rates: stated, default: fallback, ...keys } = data.photolysis ?? {};
  const given = new Map(Object.entries(stated ?? {}));
  const open = model.photolysis.map(({ name }) => name).filter((name) => !given.has(name));
  checkNames("photolysis rate", ["photolysis", "rates"], stated ?? {}, model.photolysis, match);
  checkKeys(match, open.length > 0);

  const { calculated, zenith, notes } =
    keys.lamp === undefined ? await daylightOf(match) : lamplightOf(match, keys.lamp);
  const unlit = open.filter((name) => !calculated.has(name));
  if (unlit.length > 0 && fallback === undefined) {
    const hint = hintFor(match, unlit, zenith !== undefined);
    reportMissing("photolysis rate", unlit, locate(["photolysis"], "key"), hint, diagnostics);
  } else if (unlit.length > 0 && calculated.size > 0) {
    notes.push(`With no data for their light, ${listNames(unlit)} stay at the default.`);
  }

  const lit = scaledToMeasured(match, calculated);
  const factors = factorsOf(match);
  const rates = model.photolysis.map(({ name }): [string, Signal] => {
    const rate = given.has(name)
      ? signalOf(match, given.get(name)!, ["photolysis", "rates", name])
      : (lit.get(name) ?? steady(fallback ?? 0));
    return [name, factors.reduce(product, rate)];
  });
  return { rates: Object.fromEntries(rates), zenith, notes };
}

function factorsOf(match: ScenarioContext): Signal[] {
  const factor = match.data.photolysis?.factor;
  return [
    factor === undefined ? undefined : signalOf(match, factor, ["photolysis", "factor"]),
    lightsOf(match),
  ].filter((each) => each !== undefined);
}

/**
 * For a grid: the rates that depend on nothing but the sun's height where they are, and what
 * multiplies them all. There are none under a lamp, a given zenith angle or a measured j(NO2).
 */
export function sunlitRatesOf(match: ScenarioContext): { rates: PhotolysisInfo[]; factor: Signal } {
  const { rates: given, lamp, zenith, jNO2 } = match.data.photolysis ?? {};
  const factor = factorsOf(match).reduce(product, steady(1));
  if (!isSited(match) || (lamp ?? zenith ?? jNO2) !== undefined) return { rates: [], factor };
  const rates = ratesByZenith(match, tablesOf(match)).filter(
    (info) => curveOf(info) && !Object.hasOwn(given ?? {}, info.name),
  );
  return { rates, factor };
}

function ratesByZenith(
  { model }: ScenarioContext,
  tables: Map<string, ZenithTable>,
): PhotolysisInfo[] {
  return model.photolysis.map((info) =>
    tables.has(info.name) ? { name: info.name, table: tables.get(info.name) } : info,
  );
}

/** Keys that would have no effect are errors: the run would have other light than was meant. */
function checkKeys(match: ScenarioContext, needsLight: boolean): void {
  const { data, locate, diagnostics } = match;
  const has = (key: PhotolysisKey): boolean => data.photolysis?.[key] !== undefined;
  const refuse = (key: PhotolysisKey, message: string, hint?: string): never =>
    diagnostics.abort("invalid-scenario", message, locate(["photolysis", key], "key"), { hint });
  for (const [key, needed] of Object.entries(NEEDS) as [PhotolysisKey, PhotolysisKey][]) {
    if (!has(key) || has(needed)) continue;
    const found =
      needed === "crossSections" &&
      shippedFor(
        match.model.photolysis.map(({ name }) => name),
        match,
      );
    refuse(
      key,
      `${key} needs photolysis.${needed}`,
      found ? `add crossSections: ${found}` : undefined,
    );
  }
  if (has("lamp")) {
    const rival = (["zenith", "table", "sunlight"] as const).find(has);
    if (rival) refuse(rival, `${rival} is for the sun, and cannot go with a lamp`);
  } else if (!has("zenith") && !isSited(match)) {
    if (data.place && needsLight) {
      diagnostics.abort(
        "invalid-scenario",
        "the sun needs a date as well as a place",
        locate(["place"], "key"),
        {
          hint: "add time.start, such as 2000-08-25 06:00 -05:00",
        },
      );
    }
    const idle = (["table", "crossSections", "jNO2"] as const).find(has);
    if (idle) refuse(idle, `${idle} needs light`, "add photolysis.zenith, or place and time.start");
  }
}

type LightSource = Omit<Light, "rates"> & { readonly calculated: Map<string, Calculated> };

function lamplightOf(match: ScenarioContext, file: string): LightSource {
  const rates = Array.from(lampRatesOf(match, file), ([name, full]): [string, Calculated] => [
    name,
    { signal: steady(full), full },
  ]);
  return { calculated: new Map(rates), notes: [] };
}

async function daylightOf(match: ScenarioContext): Promise<LightSource> {
  const { model, data, locate, diagnostics, span } = match;
  const { zenith: angle, sunlight } = data.photolysis ?? {};
  const sun = angle === undefined && isSited(match) ? await sunOf(match) : undefined;
  const zenith =
    angle === undefined ? sun?.zenith : signalOf(match, angle, ["photolysis", "zenith"]);
  const calculated = new Map<string, Calculated>();
  if (!zenith) return { calculated, notes: [] };

  const tables = tablesOf(match);
  const follow = follower(zenith, span);
  for (const info of ratesByZenith(match, tables)) {
    const curve = curveOf(info);
    if (curve) calculated.set(info.name, { signal: follow(curve), full: curve.byDay(0) });
  }
  if (calculated.size === 0) {
    const message = `${model.name} has no photolysis rate that follows the zenith angle`;
    diagnostics.report(
      "unused-input",
      message,
      locate(sun ? ["place"] : ["photolysis", "zenith"], "key"),
    );
  }
  const notes = sun ? [sun.note] : [];
  const kept = [...calculated.keys()].filter((name) => !tables.has(name));
  if (sunlight !== undefined && kept.length > 0)
    notes.push(
      `With no cross sections, ${listNames(kept)} keep the sunlight of the mechanism's own data.`,
    );
  return { calculated, zenith, notes };
}

/** A shipped mechanism whose data have most of these names; the model's own comes first. */
function shippedFor(names: readonly string[], { model }: ScenarioContext): string | undefined {
  return (shippedTableFor(names, [model.name]) ?? shippedTableFor(names))?.name;
}

function hintFor(match: ScenarioContext, unlit: readonly string[], hasZenith: boolean): string {
  const plain = "add them under photolysis.rates, or set photolysis.default";
  if (match.data.photolysis?.lamp !== undefined) return `give their cross sections, or ${plain}`;
  const light = "photolysis.zenith, or place and time.start";
  if (match.model.photolysis.some((info) => unlit.includes(info.name) && curveOf(info)))
    return `give ${light}; or ${plain}`;
  const table = shippedFor(unlit, match);
  if (!table) return plain;
  return `${plain}; \`table: ${table}\` has rates of such names${hasZenith ? "" : `, with ${light}`}`;
}
