// The tables, cross sections and spectra that a scenario names.
import type { Diagnostics } from "../../io/diagnostic.js";
import { diskHost } from "../../io/files.js";
import { rateNameOf, readCrossSections } from "../../io/light/cross-sections.js";
import { readLamp } from "../../io/light/lamp.js";
import { entryFor, shippedLight, shippedSunlight } from "../../io/light/library.js";
import { readSunlight } from "../../io/light/sunlight.js";
import { readZenithTables } from "../../io/light/zenith-table.js";
import { openRoot } from "../../io/open.js";
import type { Source } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { overlap, tableUnder, type Spectrum } from "../../physics/light/spectrum.js";
import type { ZenithTable } from "../../runtime/model.js";
import type { ScenarioContext, Path } from "../context.js";

type LightFileReader<T> = (source: Source, diagnostics: Diagnostics) => T | undefined;
type LightDataKey = "table" | "crossSections";

/** The share of a lamp's photons that may lie below a rate's cross sections without a warning. */
const MAX_UNCOVERED = 0.01;

/** Nothing is computed from a faulty file. */
function read<T>({ diagnostics }: ScenarioContext, reader: LightFileReader<T>, source: Source): T {
  const content = reader(source, diagnostics);
  if (content === undefined) diagnostics.throwIfErrors();
  return content!;
}

/** A shipped name, a file, or those files of a folder that are named after a rate. */
function openLightFiles(
  context: ScenarioContext,
  key: LightDataKey,
  written: string,
  path: Path,
): Source[] {
  const shipped = shippedLight(key).get(written);
  if (shipped) return [openRoot(diskHost, shipped, context.diagnostics)];
  const files = key === "crossSections" ? context.list(written).toSorted() : [];
  if (files.length === 0) return [context.open(written, path)];
  return context.model.photolysis.flatMap(({ name }) => {
    const stem = entryFor(new Map(files.map((file) => [rateNameOf(file), rateNameOf(file)])), name);
    const own = files.filter((file) => rateNameOf(file) === stem);
    if (own.length > 1) {
      const message = `${written} has several files for ${name}: ${listNames(own)}`;
      context.diagnostics.report("invalid-scenario", message, context.locate(path));
    }
    return own.map((file) => context.open(`${written.replace(/[\\/]$/, "")}/${file}`, path));
  });
}

/** By the model's names. Of several that have a rate, the last holds. */
function gather<T>(
  context: ScenarioContext,
  key: LightDataKey,
  reader: LightFileReader<Map<string, T>>,
): Map<string, T> {
  const { model, data, locate, diagnostics } = context;
  const stated = data.photolysis?.[key] ?? [];
  const found = new Map<string, T>();
  const isList = Array.isArray(stated);
  for (const [index, written] of [stated].flat().entries()) {
    const path = ["photolysis", key, ...(isList ? [index] : [])];
    const entries = new Map(
      openLightFiles(context, key, written, path).flatMap((source) => [
        ...read(context, reader, source),
      ]),
    );
    const used = new Set<T>();
    for (const { name } of model.photolysis) {
      const entry = entryFor(entries, name);
      if (entry) used.add(found.set(name, entry).get(name)!);
    }
    // A slip in a name would leave that rate with the mechanism's own data.
    const unused = [...entries].filter(([, entry]) => !used.has(entry)).map(([name]) => name);
    if (!shippedLight(key).has(written) && (unused.length > 0 || used.size === 0)) {
      const message = `${model.name} has no photolysis rate ${listNames(unused) || `that ${written} has a file for`}`;
      diagnostics.report("unused-input", message, locate(path), {
        hint: `its rates are ${listNames(model.photolysis.map(({ name }) => name))}`,
      });
    }
  }
  return found;
}

/** The scenario's own rates by zenith angle: its tables, and over them its cross sections in sunlight. */
export function readRateTables(context: ScenarioContext): Map<string, ZenithTable> {
  const { sunlight: file, crossSections } = context.data.photolysis ?? {};
  const tables = gather(context, "table", readZenithTables);
  if (crossSections === undefined) return tables;
  const source =
    file === undefined
      ? openRoot(diskHost, shippedSunlight(), context.diagnostics)
      : context.open(file, ["photolysis", "sunlight"]);
  const sunlight = read(context, readSunlight, source);
  for (const [name, absorption] of gather(context, "crossSections", readCrossSections))
    tables.set(name, tableUnder(sunlight, absorption));
  return tables;
}

/** In s⁻¹ if the lamp's flux is absolute, and else in proportion. */
export function readLampRates(context: ScenarioContext, file: string): Map<string, number> {
  const { data, locate, diagnostics } = context;
  const path = ["photolysis", "lamp"];
  const lamp = read(context, readLamp, context.open(file, path));
  if (!lamp.isAbsolute && data.photolysis?.jNO2 === undefined) {
    diagnostics.report(
      "missing-input",
      "this spectrum does not say how bright the lamp is",
      locate(path),
      {
        hint: "add the measured photolysis.jNO2, or give a CSV file with the heading photons/cm2/s/nm",
      },
    );
  }
  const spectra = [...gather(context, "crossSections", readCrossSections)];
  const photonsUpTo = (wavelength: number): number =>
    overlap(lamp, { wavelengths: [0, wavelength], values: [1, 1] });
  const isCut = ({ wavelengths, values }: Spectrum): boolean =>
    photonsUpTo(wavelengths.find((each) => each > 0)!) > MAX_UNCOVERED * photonsUpTo(1e5) &&
    values[0] > 0;
  const cut = spectra.filter(([, spectrum]) => isCut(spectrum)).map(([name]) => name);
  if (cut.length > 0) {
    const message = `the lamp shines at shorter wavelengths than the cross sections of ${listNames(cut)} reach`;
    diagnostics.report("doubtful-data", message, locate(path));
  }
  return new Map(spectra.map(([name, absorption]) => [name, overlap(lamp, absorption)]));
}
