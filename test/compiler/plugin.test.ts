import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { esbuildPlugin, vitePlugin } from "../../compiler/plugin/index.js";
import { itInBrowser, openPage } from "../support/browser.js";
import { projectWith } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { ROOT } from "../support/shared.js";
import * as esbuild from "esbuild";
import * as vite from "vite";

const decay = (k) => `.RXN\nloss) ${k} ;A = B\n`;
const BROKEN = ".RXN\n! µ\nlöss) SAMEK LOS ;A = B\n";
const PROJECT = {
  "urban.rxn": "@parts/decay.rxn\n",
  "parts/decay.rxn": decay(1e-3),
  "main.ts": `import { createBox } from "mechc/runtime";
import model from "./urban.rxn";
const box = createBox(model, { rtol: 1e-9, atol: 1e-12 });
box.set("A", 1);
box.advance(1000);
if (typeof document === "object") document.title = String(box.get("A"));
else console.log(box.get("A"));
// @ts-expect-error no such species
export const mistake = () => box.set("NO22", 1);
`,
  "index.html": '<script type="module" src="./main.ts"></script>',
};
const SOON = { timeout: 60_000, interval: 50 };
const run = (path) => Number(execFileSync(process.execPath, [path], { encoding: "utf8" }));

describe("esbuild", () => {
  const settings = (path, options = {}) => ({
    absWorkingDir: path(),
    entryPoints: ["main.ts"],
    outfile: "out.js",
    bundle: true,
    logLevel: "silent",
    plugins: [esbuildPlugin(options)],
  });

  it.each(['"./urban.rxn?raw"', '"./urban.rxn" with { type: "text" }'])(
    "gives the text for %s, beside the model",
    async (source) => {
      const path = projectWith({
        ...PROJECT,
        "main.ts": `import text from ${source};\nimport model from "./urban.rxn";\nconsole.log(text + typeof model);`,
      });
      await esbuild.build(settings(path));
      expect(execFileSync(process.execPath, [path("out.js")], { encoding: "utf8" })).toBe(
        `${PROJECT["urban.rxn"]}object\n`,
      );
    },
  );

  it.each(["wasm", "ts"])(
    "adds sensitivities to a %s model that was cached without",
    async (target) => {
      const path = projectWith({
        ...PROJECT,
        "main.ts": `import { createSensitivityCells } from "mechc/runtime/sensitivity";
import model from "./urban.rxn";
const tangent = { concentrations: new Float64Array(2), rates: Float64Array.of(1) };
const step = { temperature: 300, air: 1, concentrations: Float64Array.of(1, 0), duration: 1000 };
createSensitivityCells(model, { rtol: 1e-9, atol: 1e-12 }).advanceTangents(step, [tangent]);
console.log(tangent.concentrations[0]);`,
      });
      await esbuild.build(settings(path, { target }));
      await esbuild.build(settings(path, { target, sensitivities: true }));
      expectClose(run(path("out.js")), -Math.exp(-1), 1e-7);
    },
  );

  it.each(["wasm", "ts"])("bundles a %s model, the same in any folder", async (target) => {
    const path = projectWith(PROJECT);
    const other = projectWith(PROJECT);
    for (const each of [path, other])
      await esbuild.build({ ...settings(each, { target }), minify: true });
    expectClose(run(path("out.js")), 1 / Math.E, 1e-8);
    expect(readFileSync(path("out.js"), "utf8")).toBe(readFileSync(other("out.js"), "utf8"));
  });

  it("writes types that know the species, and has types that fit both bundlers", async () => {
    const path = projectWith({
      ...PROJECT,
      "config.ts": `import { esbuildPlugin, vitePlugin } from "mechc/plugin";
import type * as esbuild from ${JSON.stringify(join(ROOT, "node_modules/esbuild/lib/main.js"))};
import type * as vite from ${JSON.stringify(join(ROOT, "node_modules/vite/dist/node/index.js"))};
export const plugins: [esbuild.Plugin, vite.Plugin] = [esbuildPlugin(), vitePlugin({ target: "ts" })];`,
    });
    await esbuild.build(settings(path));
    const flags =
      "--strict --noEmit --skipLibCheck --module esnext --moduleResolution bundler main.ts config.ts";
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    expect(
      spawnSync(process.execPath, [tsc, ...flags.split(" ")], { cwd: path(), encoding: "utf8" })
        .stdout,
    ).toBe("");
  });

  it("points at the line of an included file", async () => {
    const path = projectWith({ ...PROJECT, "parts/decay.rxn": BROKEN });
    const { errors } = await esbuild.build(settings(path)).catch((error) => error);
    expect(errors).toMatchObject([
      {
        text: expect.stringContaining("[unknown-reaction]"),
        location: {
          file: expect.stringMatching(/parts.decay\.rxn$/),
          line: 3,
          column: 13,
          length: 3,
        },
      },
    ]);
  });

  it("takes the cache only while every file has the same content", async () => {
    const path = projectWith(PROJECT);
    const result = async () => (await esbuild.build(settings(path)), run(path("out.js")));
    await result();
    const folder = path("node_modules/.cache/mechc");
    const entry = join(folder, readdirSync(folder)[0]);
    // A marked entry shows whether it is used.
    const cached = JSON.parse(readFileSync(entry, "utf8"));
    cached.bundle.code = "console.log(7); process.exit(); export default {};";
    writeFileSync(entry, JSON.stringify(cached));
    writeFileSync(path("parts/decay.rxn"), decay(1e-3));
    rmSync(path("urban.rxn.d.ts"));
    expect(await result()).toBe(7);
    expect(existsSync(path("urban.rxn.d.ts"))).toBe(true);
    writeFileSync(path("parts/decay.rxn"), decay(2e-3));
    expectClose(await result(), Math.exp(-2), 1e-8);
    writeFileSync(entry, "{");
    expectClose(await result(), Math.exp(-2), 1e-8);
  });

  it("builds again when an included file appears or changes", async () => {
    const path = projectWith({ ...PROJECT, "urban.rxn": "@parts/later.rxn\n" });
    const ends = [];
    const counter = {
      name: "ends",
      setup: (build) => build.onEnd(({ errors }) => void ends.push(errors.length)),
    };
    const context = await esbuild.context({
      ...settings(path),
      plugins: [esbuildPlugin(), counter],
    });
    onTestFinished(() => context.dispose());
    await context.watch();
    await vi.waitFor(() => expect(ends).toEqual([1]), SOON);
    for (const k of [1e-3, 3e-3]) {
      const before = ends.length;
      writeFileSync(path("parts/later.rxn"), decay(k));
      await vi.waitFor(() => expect(ends.slice(before)).toContain(0), SOON);
      expectClose(run(path("out.js")), Math.exp(-1000 * k), 1e-8);
    }
  });
});

describe("Vite", () => {
  const settings = (path) => ({
    root: path(),
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin()],
  });
  const titleIs = (page, value) =>
    vi.waitFor(async () => expectClose(Number(await page.title()), value, 1e-8), SOON);

  itInBrowser("builds a page that runs the model in a browser", async () => {
    const path = projectWith(PROJECT);
    await vite.build(settings(path));
    const server = await vite.preview({
      ...settings(path),
      preview: { host: "127.0.0.1", port: 0 },
    });
    onTestFinished(() => server.close());
    const { page, errors } = await openPage(server.resolvedUrls.local[0]);
    await titleIs(page, 1 / Math.E);
    expect(errors).toEqual([]);
  });

  it("points at the line of an included file", async () => {
    const path = projectWith({ ...PROJECT, "parts/decay.rxn": BROKEN });
    const { message } = await vite.build(settings(path)).catch((error) => error);
    expect(message).toMatch(/parts.decay\.rxn:3:12[^]*SAMEK refers to LOS/);
  });

  itInBrowser(
    "reloads a served page when an included file changes, also after an error",
    async () => {
      const path = projectWith({ ...PROJECT, "parts/decay.rxn": BROKEN });
      const server = await vite.createServer({
        ...settings(path),
        server: { host: "127.0.0.1", port: 0, fs: { strict: false } },
      });
      onTestFinished(() => server.close());
      await server.listen();
      const { page } = await openPage(server.resolvedUrls.local[0]);
      const overlay = () => page.locator("vite-error-overlay .message-body").textContent();
      expect(await overlay()).toContain("SAMEK refers to LOS");
      writeFileSync(path("parts/decay.rxn"), decay(1e-3));
      await titleIs(page, 1 / Math.E);
      writeFileSync(path("parts/decay.rxn"), decay(2e-3));
      await titleIs(page, Math.exp(-2));
    },
  );
});
