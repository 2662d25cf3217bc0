import { airDensity, STANDARD_PRESSURE } from "../../runtime/model.js";
import { probeValue } from "../ir/probe-value.js";
import { evaluatorFor, type Evaluator } from "../ir/evaluate.js";
import { number, product, quotient, sum, type Expression } from "../ir/expression.js";
import { groupBy } from "../ir/group.js";
import { arrhenius } from "../ir/laws.js";
import { mergeProducts, type Mechanism, type Product, type Reaction } from "../ir/mechanism.js";
import { scaled } from "../ir/rewrite.js";

/** A reaction of a lump's member. `share` is the member's mole fraction. */
export interface Channel {
  readonly member: string;
  readonly share: number;
  readonly reaction: Reaction;
}

export interface Merged {
  readonly rate: Expression;
  readonly products: Product[];
  readonly fitError?: number;
}

export interface MergeOptions {
  readonly weight: "mole" | "rate";
  /** In kelvin. */
  readonly temperature: number;
  readonly fit: boolean;
}

/** FIT=arrhenius fits, and reports its error, over the troposphere's temperatures at 1 atm. */
const FIT_TEMPERATURES = Array.from({ length: 17 }, (_, step) => 250 + 5 * step);

/** Merges the channels that a lump's members have with one partner. */
export class ChannelMerger {
  private readonly thermal: Evaluator;
  /** Conditions far apart, with arbitrary light and concentrations. The first is the reference. */
  private readonly probes: Evaluator[];
  private fitProbes: Evaluator[] | undefined;

  constructor(
    private readonly mechanism: Mechanism,
    private readonly options: MergeOptions,
  ) {
    this.thermal = this.at(options.temperature);
    this.probes = [
      [options.temperature, STANDARD_PRESSURE],
      [223, 3e4],
      [331, 7e4],
    ].map(([temperature, pressure]) =>
      evaluatorFor(mechanism, {
        temperature,
        air: airDensity(temperature, pressure),
        given: ({ kind, name }) =>
          (kind === "concentration" ? 1e12 : 1) * probeValue(`${temperature} ${name} ${kind}`),
      }),
    );
  }

  /** k at the reference temperature; undefined if it needs light, concentrations or inputs. */
  k({ rate }: Reaction): number | undefined {
    return this.thermal(rate);
  }

  /**
   * One reaction, as a rule. Channels whose ratio has no fixed value, such as two photolyses, stay
   * apart, and so do a member's channels whose branching changes with temperature or pressure.
   */
  merge(all: readonly Channel[]): Merged[] {
    const channels = all.filter(({ share, reaction }) => share > 0 && this.size(reaction) > 0);
    const thermal = channels.filter(({ reaction }) => this.k(reaction) !== undefined);
    const others = this.proportional(
      channels.filter(({ reaction }) => this.k(reaction) === undefined),
    );
    return [
      ...(thermal.length > 0 ? this.mergeComparable(thermal, this.options.fit) : []),
      ...others.flatMap((group) => this.mergeComparable(group, false)),
    ];
  }

  private mergeComparable(channels: readonly Channel[], fit: boolean): Merged[] {
    const total = sum(channels.map(({ share, reaction }) => product(number(share), reaction.rate)));
    const members = groupBy(channels, ({ member }) => member).map((own) => ({
      own,
      weight: own[0].share * (this.options.weight === "rate" ? this.sizeOf(own) : 1),
      branches: fit ? [own] : this.proportional(own),
    }));
    const allWeight = members.reduce((weights, { weight }) => weights + weight, 0);

    const merged: Merged[] = [];
    const fixed = members.filter(({ branches }) => branches.length === 1);
    const fixedWeight = fixed.reduce((weights, { weight }) => weights + weight, 0);
    if (fixed.length > 0) {
      const products = mergeProducts(
        fixed.flatMap(({ own, weight }) => scaled(this.yields(own), weight / fixedWeight)),
      );
      merged.push({
        products,
        ...(fit ? this.fit(total) : { rate: product(number(fixedWeight / allWeight), total) }),
      });
    }
    const rateOf = (some: readonly Channel[]): Expression =>
      sum(some.map(({ reaction }) => reaction.rate));
    for (const { own, weight, branches } of members.filter(
      (member) => member.branches.length > 1,
    )) {
      for (const branch of branches) {
        const rate = product(
          number(weight / allWeight),
          total,
          quotient(rateOf(branch), rateOf(own)),
        );
        merged.push({ rate, products: this.yields(branch) });
      }
    }
    return merged;
  }

  /** The products of parallel channels, by their branching ratios. */
  private yields(channels: readonly Channel[]): Product[] {
    const total = this.sizeOf(channels);
    return mergeProducts(
      channels.flatMap(({ reaction }) => scaled(reaction.products, this.size(reaction) / total)),
    );
  }

  private size(reaction: Reaction): number {
    return this.k(reaction) ?? this.probes[0](reaction.rate) ?? 1;
  }

  private sizeOf(channels: readonly Channel[]): number {
    return channels.reduce((total, { reaction }) => total + this.size(reaction), 0);
  }

  /** Groups channels whose rates are constant multiples of each other. */
  private proportional(channels: readonly Channel[]): Channel[][] {
    const groups: { shape: number[]; channels: Channel[] }[] = [];
    for (const channel of channels) {
      const values = this.probes.map((probe) => probe(channel.reaction.rate) ?? NaN);
      const shape = values.map((value) => value / values[0]);
      const isLike = (other: number[]): boolean =>
        other.every((value, at) => Math.abs(value / shape[at] - 1) < 1e-10);
      const group = groups.find((each) => isLike(each.shape));
      if (group) group.channels.push(channel);
      else groups.push({ shape, channels: [channel] });
    }
    return groups.map((group) => group.channels);
  }

  /** A exp(−E/T), by least squares of ln k against 1/T. */
  private fit(rate: Expression): Pick<Merged, "rate" | "fitError"> {
    this.fitProbes ??= FIT_TEMPERATURES.map((temperature) => this.at(temperature));
    const xs = FIT_TEMPERATURES.map((temperature) => 1 / temperature);
    const ys = this.fitProbes.map((probe) => Math.log(probe(rate)!));
    const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
    const x0 = mean(xs);
    const y0 = mean(ys);
    const slope =
      mean(xs.map((x, at) => (x - x0) * (ys[at] - y0))) / mean(xs.map((x) => (x - x0) ** 2));
    const errors = xs.map((x, at) => Math.abs(Math.expm1(y0 + slope * (x - x0) - ys[at])));
    return {
      rate: arrhenius(number(Math.exp(y0 - slope * x0)), number(-slope)),
      fitError: Math.max(...errors),
    };
  }

  private at(temperature: number): Evaluator {
    return evaluatorFor(this.mechanism, {
      temperature,
      air: airDensity(temperature, STANDARD_PRESSURE),
    });
  }
}
