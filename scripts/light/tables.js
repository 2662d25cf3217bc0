// Computes the photolysis data in mechanisms/ from the published spectra in ../shared.
// Usage: node scripts/light/tables.js [FOLDER], to write there instead of into mechanisms/.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { RECIPES } from "./recipes.js";

const MODULES = [
  "physics/light/spectrum",
  ...["cross-sections", "sunlight"].map((name) => `io/light/${name}`),
  ...["diagnostic", "files", "open"].map((name) => `io/${name}`),
];
await build({
  stdin: {
    contents: MODULES.map((path) => `export * from "./${path}.js";`).join(""),
    resolveDir: ".",
  },
  outfile: "build/light.js",
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
const { Diagnostics, diskHost, openRoot, ...light } = await import("../../build/light.js");

function read(reader, file) {
  const diagnostics = new Diagnostics();
  const source = openRoot(diskHost, join("../shared/corpus/photolysis", file), diagnostics);
  const content = reader(source, diagnostics);
  diagnostics.throwIfErrors();
  return content;
}

const sunlight = read(light.readSunlight, "STDZA640.JZS");
const steps = (from, to, step) =>
  Array.from({ length: (to - from) / step }, (_, at) => from + at * step);
/** In nm. */
const WAVELENGTHS = [...steps(280, 470, 1), ...steps(470, 905, 5)];

/** Weights for a mean around one wavelength. Straight lines through such means keep the integral. */
function around(wavelength, at) {
  const [before, after] = [at - 1, at + 1].map((next) => WAVELENGTHS[next] ?? wavelength);
  const edges = [(before + wavelength) / 2, (wavelength + after) / 2];
  return light.inBins(edges, [2 / (after - before)]);
}

const figure = (value, digits) => (value === 0 ? "0" : value.toExponential(digits - 1));
const csv = (comments, rows) =>
  [...comments.map((line) => `# ${line}`), ...rows.map((row) => row.join(",")), ""].join("\n");

const origin = "Computed by scripts/light/tables.js.";
const SUNLIGHT = "H. E. Jeffries's actinic fluxes of 1991 for summer at 640 m (Carter's STDZA640).";

function write(folder, file, text) {
  const path = join(process.argv[2] ?? "mechanisms", folder);
  mkdirSync(path, { recursive: true });
  writeFileSync(join(path, file), text);
}

write(
  "data",
  "sunlight.csv",
  csv(
    [`Photons/cm2/s/nm, by interval and by solar zenith angle in degrees. ${origin}`, SUNLIGHT],
    [
      ["end of interval (nm)", ...sunlight.angles],
      ...sunlight.spectra[0].wavelengths.flatMap((end, at) =>
        at % 2 ? [[end, ...sunlight.spectra.map(({ values }) => figure(values[at], 4))]] : [],
      ),
    ],
  ),
);

for (const [name, { about, rates }] of Object.entries(RECIPES)) {
  const absorbers = Object.entries(rates).map(([rate, parts]) => {
    const spectra = parts.map(([, file]) => [...read(light.readCrossSections, file).values()][0]);
    const under = (flux) =>
      spectra.reduce((sum, each, at) => sum + parts[at][0] * light.overlap(flux, each), 0);
    return { rate, under };
  });
  write(
    name,
    "photolysis.csv",
    csv(
      [
        `Photolysis rates of ${name} in 1/s, by solar zenith angle. ${origin}`,
        `Light: ${SUNLIGHT}`,
        ...about,
      ],
      [
        ["zenith (deg)", ...sunlight.angles],
        ...absorbers.map(({ rate, under }) => [
          rate,
          ...sunlight.spectra.map((flux) => figure(under(flux), 5)),
        ]),
      ],
    ),
  );
  write(
    name,
    "cross-sections.csv",
    csv(
      [
        `Cross section times quantum yield for ${name}, in cm2, averaged around each wavelength.`,
        origin,
        ...about,
      ],
      [
        ["wavelength (nm)", ...absorbers.map(({ rate }) => rate)],
        ...WAVELENGTHS.map((wavelength, at) => [
          wavelength,
          ...absorbers.map(({ under }) => figure(under(around(wavelength, at)), 4)),
        ]),
      ],
    ),
  );
}
