// What a box's result says of its aerosol, beyond the amount of each species.
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import { absorbs, type Model } from "../../runtime/model.js";
import { PARTICLE, type Sample } from "../../runtime/readout.js";
import type { AerosolResult, Flow, RunResult } from "../results/result.js";
import { apportion } from "./apportion.js";
import { diameterIn, type Chamber } from "./chamber/sections.js";
import { pathwayName } from "./pathways.js";
import { elementalRatios } from "./ratios.js";

export interface AerosolPlan {
  readonly method: AerosolResult["method"];
  /** The species of the organic phase, as they were before the method took their volatility. */
  readonly organics: Mechanism["species"];
  /** The labels of the reactions whose particles the yield method counts. */
  readonly pathways: readonly string[];
  readonly chamber?: Chamber;
}

export class AerosolRecorder {
  private readonly places: Map<string, number>;
  private readonly absorbingMass: number[] = [];
  private readonly formed: Map<string, number[]>;
  private readonly sizes: { diameters: number[]; numbers: number[] }[] = [];
  /** Of the species whose sources are not counted: gas and particles together, in molecules cm⁻³. */
  private readonly totals: Map<string, number[]>;

  constructor(
    private readonly plan: AerosolPlan,
    private readonly model: Model,
  ) {
    this.places = new Map(model.species.map(({ name }, place) => [name, place]));
    const isCounted = plan.method === "yield" || plan.method === "fixed";
    const inorganic = model.species.filter((info) => info.volatility && !absorbs(info));
    const uncounted = [...(isCounted ? [] : plan.organics), ...inorganic];
    this.totals = new Map(uncounted.map(({ name }) => [name, []]));
    this.formed = new Map(plan.pathways.map((label) => [label, []]));
  }

  addRow(concentrations: Float64Array, read: Sample): void {
    const { chamber } = this.plan;
    const amountOf = (name: string): number => concentrations[this.places.get(name)!];
    for (const [name, values] of this.totals)
      values.push(read(name, "molec/cm3") + read(PARTICLE + name, "molec/cm3"));
    this.absorbingMass.push(read.absorbingMass);
    for (const [label, values] of this.formed) values.push(read(pathwayName(label), "ug/m3"));
    if (!chamber) return;
    const sections = [...chamber.seeds, ...chamber.nuclei]
      .map((section) => [amountOf(section.count), 1e4 * diameterIn(section, chamber, amountOf)])
      .filter(([number, diameter]) => number > 0 && diameter > 0)
      .sort((a, b) => a[1] - b[1]);
    this.sizes.push({
      numbers: sections.map(([number]) => number),
      diameters: sections.map(([, diameter]) => diameter),
    });
  }

  recorded(particles: RunResult["particles"], flows?: readonly Flow[]): AerosolResult {
    const { method, organics, chamber } = this.plan;
    const isAtEquilibrium = this.model.species.some(absorbs);
    const histories = new Map(
      Array.from(this.totals, ([name, totals]) => [
        name,
        { totals, particles: particles.get(name)! },
      ]),
    );
    const helpers = new Set(
      this.model.species.flatMap(({ name, isHelper }) => (isHelper ? name : [])),
    );
    const pathways = new Map([
      ...this.formed,
      ...(flows ? apportion(histories, flows, helpers) : []),
    ]);
    return {
      method,
      ...((isAtEquilibrium || method === "yield") && { absorbingMass: this.absorbingMass }),
      ...(pathways.size > 0 && { pathways }),
      ratios: elementalRatios(organics, particles),
      ...(chamber && { sizes: this.sizes }),
    };
  }
}
