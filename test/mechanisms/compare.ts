// Compares a shipped mechanism with its published source, by reaction and by run.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { load } from "../../compiler/index.js";
import { evaluatorFor } from "../../compiler/ir/evaluate.js";
import { programOf } from "../../compiler/library.js";
import { shipped } from "../../io/shipped.js";
import { folderWith, mechc } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { shared } from "../support/shared.js";

export const mechanismOf = async (name) => programOf(await load(name)).mechanism;
export const sharedText = (path) => readFileSync(shared(path), "utf8");
export const sharedTable = (path) => parse(sharedText(path), { columns: true });
export const exampleText = (name) => readFileSync(shipped("scenario").get(name), "utf8");

export const speciesIn = (mechanism, name) => mechanism.species.find((each) => each.name === name);

export function yieldIn(mechanism, label, name) {
  const { products } = mechanism.reactions.find((each) => each.label === label);
  return products.find((each) => each.name === name)?.yield;
}

/** A value between 1 and 2 that differs from name to name. */
export const valueFor = (name) =>
  1 + [...name].reduce((hash, letter) => (hash * 131 + letter.charCodeAt(0)) % 9973, 0) / 9973;

/** As [temperature, air]: the ground in summer, and the upper troposphere. */
const STATES = [
  [310, 2.4e19],
  [231, 8e18],
];

/**
 * Expects the same labels, equations and rates. Constant products, and those that `added` matches,
 * are not compared. `given` has the values of photolysis rates, inputs and concentrations.
 */
export function expectSameReactions(
  ours,
  source,
  { added = /^$/, given = ({ name }) => name && valueFor(name) } = {},
) {
  const equationsOf = ({ species, reactions }) => {
    const constants = species.filter(({ constant }) => constant).map(({ name }) => name);
    return reactions
      .map(({ label, reactants, products, photolytic }) => {
        const terms = products
          .filter((each) => each.yield !== 0)
          .filter(({ name }) => !constants.includes(name) && !added.test(name))
          .map((each) => `${each.name} ${each.yield.toFixed(12)}`);
        return `${label}) ${reactants.toSorted()} ${photolytic ? "HV " : ""}= ${terms.sort()}`;
      })
      .sort();
  };
  expect(equationsOf(ours)).toEqual(equationsOf(source));
  for (const [temperature, air] of STATES) {
    const [actual, expected] = [ours, source].map((mechanism) => {
      const evaluate = evaluatorFor(mechanism, { temperature, air, given });
      return new Map(mechanism.reactions.map(({ label, rate }) => [label, evaluate(rate)]));
    });
    for (const [label, k] of expected) {
      expect(Number.isFinite(k), label).toBe(true);
      expectClose(actual.get(label), k, 1e-13, label);
    }
  }
}

/** The CSV of a tight run of a scenario's text, on `mechanism` in place of the one that it names. */
export async function runOn(mechanism, scenario, units = "molec/cm3") {
  const text = `mechanism: ${mechanism}\n${scenario.replace(/^mechanism:.*/m, "")}`;
  const path = folderWith({ "run.yaml": text })("run.yaml");
  const { status, stdout, stderr } = await mechc("run", path, "--rtol", "1e-8", "--units", units);
  expect(status, stderr).toBe(0);
  return stdout;
}

export const fileWith = (text) => folderWith({ "test.rxn": text })("test.rxn");
