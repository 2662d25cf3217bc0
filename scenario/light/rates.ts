// The scenario's `photolysis`, matched to the rates of a model.
import { z } from "zod";
import { findPhotolysisRate } from "../../compiler/lower/photolysis-catalogue.js";
import { shippedTableFor } from "../../io/light/library.js";
import { listNames } from "../../io/suggest.js";
import { createZenithCurve } from "../../physics/light/zenith-curve.js";
import type { PhotolysisInfo, ZenithTable } from "../../runtime/model.js";
import { checkNames, reportMissing, type ScenarioContext } from "../context.js";
import type { photolysisSchema } from "../schema/photolysis.js";
import { readSignal } from "../series/series.js";
import { constantSignal, type Signal } from "../series/signal.js";
import { readLampRates, readRateTables } from "./data-files.js";
import { withNamedRates } from "./named-rates.js";
import { readLightSwitches, product, scaleToMeasuredJno2, type CalculatedRate } from "./scaling.js";
import { createZenithFollower, hasPlaceAndDate, computeSunPath } from "./sun.js";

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

export async function readLight(context: ScenarioContext): Promise<Light> {
  const { model, data, locate, diagnostics } = context;
  const { rates: stated, default: fallback, ...keys } = data.photolysis ?? {};
  const given = new Map(Object.entries(stated ?? {}));
  const open = model.photolysis.map(({ name }) => name).filter((name) => !given.has(name));
  checkNames("photolysis rate", ["photolysis", "rates"], stated ?? {}, model.photolysis, context);
  checkKeys(context, open.length > 0);

  const { calculated, zenith, notes } =
    keys.lamp === undefined ? await readDaylight(context) : readLamplight(context, keys.lamp);
  const unlit = open.filter((name) => !calculated.has(name));
  if (unlit.length > 0 && fallback === undefined) {
    const hint = hintForMissingRates(context, unlit, zenith !== undefined);
    reportMissing("photolysis rate", unlit, locate(["photolysis"], "key"), hint, diagnostics);
  } else if (unlit.length > 0 && calculated.size > 0) {
    notes.push(`With no data for their light, ${listNames(unlit)} stay at the default.`);
  }

  const lit = scaleToMeasuredJno2(context, calculated);
  const factors = readLightFactors(context);
  const rates = model.photolysis.map(({ name }): [string, Signal] => {
    const rate = given.has(name)
      ? readSignal(context, given.get(name)!, ["photolysis", "rates", name])
      : (lit.get(name) ?? constantSignal(fallback ?? 0));
    return [name, factors.reduce(product, rate)];
  });
  return { rates: Object.fromEntries(rates), zenith, notes };
}

function readLightFactors(context: ScenarioContext): Signal[] {
  const factor = context.data.photolysis?.factor;
  return [
    factor === undefined ? undefined : readSignal(context, factor, ["photolysis", "factor"]),
    readLightSwitches(context),
  ].filter((each) => each !== undefined);
}

/**
 * For a grid: the rates that depend on nothing but the sun's height where they are, and what
 * multiplies them all. There are none under a lamp, a given zenith angle or a measured j(NO2).
 */
export function readSunlitRates(context: ScenarioContext): {
  rates: PhotolysisInfo[];
  factor: Signal;
} {
  const { rates: given, lamp, zenith, jNO2 } = context.data.photolysis ?? {};
  const factor = readLightFactors(context).reduce(product, constantSignal(1));
  if (!hasPlaceAndDate(context) || (lamp ?? zenith ?? jNO2) !== undefined)
    return { rates: [], factor };
  const rates = ratesByZenith(context, readRateTables(context)).filter(
    (info) => createZenithCurve(info) && !Object.hasOwn(given ?? {}, info.name),
  );
  return { rates, factor };
}

function ratesByZenith(
  context: ScenarioContext,
  tables: Map<string, ZenithTable>,
): PhotolysisInfo[] {
  const rates = context.model.photolysis.map((info) =>
    tables.has(info.name) ? { name: info.name, table: tables.get(info.name) } : info,
  );
  return withNamedRates(rates, context);
}

/** Keys that would have no effect are errors: the run would have other light than was meant. */
function checkKeys(context: ScenarioContext, needsLight: boolean): void {
  const { data, locate, diagnostics } = context;
  const has = (key: PhotolysisKey): boolean => data.photolysis?.[key] !== undefined;
  const refuse = (key: PhotolysisKey, message: string, hint?: string): never =>
    diagnostics.abort("invalid-scenario", message, locate(["photolysis", key], "key"), { hint });
  for (const [key, needed] of Object.entries(NEEDS) as [PhotolysisKey, PhotolysisKey][]) {
    if (!has(key) || has(needed)) continue;
    const found =
      needed === "crossSections" &&
      findShippedTable(
        context.model.photolysis.map(({ name }) => name),
        context,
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
  } else if (!has("zenith") && !hasPlaceAndDate(context)) {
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

type LightSource = Omit<Light, "rates"> & { readonly calculated: Map<string, CalculatedRate> };

function readLamplight(context: ScenarioContext, file: string): LightSource {
  const rates = Array.from(
    readLampRates(context, file),
    ([name, full]): [string, CalculatedRate] => [name, { signal: constantSignal(full), full }],
  );
  return { calculated: new Map(rates), notes: [] };
}

async function readDaylight(context: ScenarioContext): Promise<LightSource> {
  const { model, data, locate, diagnostics, span } = context;
  const { zenith: angle, sunlight } = data.photolysis ?? {};
  const sun =
    angle === undefined && hasPlaceAndDate(context) ? await computeSunPath(context) : undefined;
  const zenith =
    angle === undefined ? sun?.zenith : readSignal(context, angle, ["photolysis", "zenith"]);
  const calculated = new Map<string, CalculatedRate>();
  if (!zenith) return { calculated, notes: [] };

  const tables = readRateTables(context);
  const follow = createZenithFollower(zenith, span);
  for (const info of ratesByZenith(context, tables)) {
    const curve = createZenithCurve(info);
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
function findShippedTable(
  names: readonly string[],
  { model }: ScenarioContext,
): string | undefined {
  return (shippedTableFor(names, [model.name]) ?? shippedTableFor(names))?.name;
}

function hintForMissingRates(
  context: ScenarioContext,
  unlit: readonly string[],
  hasZenith: boolean,
): string {
  const plain = "add them under photolysis.rates, or set photolysis.default";
  if (context.data.photolysis?.lamp !== undefined) return `give their cross sections, or ${plain}`;
  const light = "photolysis.zenith, or place and time.start";
  const hasData = (info: PhotolysisInfo): boolean =>
    unlit.includes(info.name) &&
    createZenithCurve(findPhotolysisRate(info.name) ?? info) !== undefined;
  if (context.model.photolysis.some(hasData)) return `give ${light}; or ${plain}`;
  return hasZenith
    ? `${plain}; \`mechc photolysis\` lists the names that need only the sun`
    : plain;
}
