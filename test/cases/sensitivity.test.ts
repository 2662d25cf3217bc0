// Both methods against each other, and against central differences of tight runs.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { runScenario, runSensitivity } from "../../studies/index.js";
import { folderWith } from "../support/cli.js";
import { randomMechanism, randomState } from "../support/random-mechanism.js";
import { runOf } from "../support/runs.js";
import { describeShared, shared } from "../support/shared.js";
import { loadText } from "../support/sources.js";
import { resultsOf } from "../support/studies.js";

const SHIFT = 1e-3;
const keyOf = ({ of, kind, name }) => `${of} ${kind} ${name}`;

function largestGap(first, second) {
  const values = new Map(second.map((each) => [keyOf(each), each.value]));
  return Math.max(...first.map((each) => Math.abs(each.value - values.get(keyOf(each)))));
}

describeShared("sensitivities of real mechanisms", () => {
  it.each([
    ["saprc99-box", ["O3", "PAN", "HO"]],
    ["mcm-isoprene-box", ["O3", "HCHO", "OH"]],
  ])(
    "%s",
    async (name, of) => {
      const file = shared(`cases/${name}.yaml`);
      const scenario = await readScenario(file);
      const mechanism = await load(scenario.mechanism);
      const all = await runSensitivity(mechanism, scenario, {
        of,
        to: ["rates", "initial"],
        courses: 0,
      });
      // The leading rates of each result, some minor ones, and the leading initial amount.
      const chosen = (kind, ranks) => [
        ...new Set(
          of.flatMap((result) => {
            const ranked = all.coefficients.filter(
              (each) => each.of === result && each.kind === kind,
            );
            return ranks.map((rank) => ranked[rank].name);
          }),
        ),
      ];
      const to = { rates: chosen("rate", [0, 1, 40]), initial: chosen("initial", [0]) };
      const few = await runSensitivity(mechanism, scenario, { of, to, method: "forward" });
      expect(all.method).toBe("adjoint");

      const text = readFileSync(file, "utf8");
      const finalValues = async (kind, key, factor) => {
        const scaled = (_, head, amount) => `${head}${amount * factor}`;
        const files = {
          "m.rxn": `@${scenario.mechanism}\n${kind === "rate" ? `.SCALE\n${key}) FACTOR=${factor}\n` : ""}`,
          "s.yaml":
            kind === "rate" ? text : text.replace(new RegExp(`(\\n +${key}: *)([\\d.]+)`), scaled),
        };
        const folder = folderWith(files);
        const changed = await readScenario(folder("s.yaml"), { mechanism: folder("m.rxn") });
        const { species } = await runScenario(await load(folder("m.rxn")), changed, { rtol: 1e-8 });
        return of.map((each) => species.get(each).at(-1));
      };
      const differences = [];
      for (const [kind, keys] of [
        ["rate", to.rates],
        ["initial", to.initial],
      ]) {
        for (const key of keys) {
          const up = await finalValues(kind, key, Math.exp(SHIFT));
          const down = await finalValues(kind, key, Math.exp(-SHIFT));
          of.forEach((result, at) =>
            differences.push({
              of: result,
              kind,
              name: key,
              value: Math.log(up[at] / down[at]) / (2 * SHIFT),
            }),
          );
        }
      }
      const gaps = [few.coefficients, differences].map((each) =>
        largestGap(each, all.coefficients),
      );
      console.log(
        `${name}: the adjoint is within ${gaps[0]} of the forward method, and ${gaps[1]} of differences`,
      );
      expect(gaps[0]).toBeLessThan(1e-8);
      expect(gaps[1]).toBeLessThan(1e-4);
    },
    300_000,
  );
});

it("differentiates the runs of random mechanisms", async () => {
  const smooth = randomMechanism.filter(({ text }) => !text.includes("AINT"));
  const property = fc.asyncProperty(smooth, randomState, async ({ text }, state) => {
    const { species } = await loadText(text);
    fc.pre(species.length > 0);
    const initial = species.map((name) => `${name}: ${state[name]} molec/cm3`);
    const scenario = `time: { duration: 0.01 s }\ntemperature: 300 K\ninitial: { ${initial.join(", ")} }\n`;
    const [forward, adjoint] = await Promise.all(
      ["forward", "adjoint"].map(async (method) => {
        const keys = `sensitivity: { of: all, method: ${method}, courses: 0 }`;
        return (await resultsOf(text, scenario, keys)).sensitivity.coefficients;
      }),
    );
    expect(largestGap(forward, adjoint)).toBeLessThan(1e-8);
    const [up, down] = await Promise.all(
      [SHIFT, -SHIFT].map((shift) =>
        runOf(text.replace(" : ", ` : ${Math.exp(shift).toFixed(17)}*`), scenario),
      ),
    );
    const differences = species.map((of) => {
      const ratio = up.species.get(of).at(-1) / down.species.get(of).at(-1);
      return { of, kind: "rate", name: "1", value: Math.log(ratio) / (2 * SHIFT) };
    });
    expect(largestGap(differences, adjoint)).toBeLessThan(1e-6);
  });
  await fc.assert(property, { numRuns: 20 });
}, 300_000);
