import type { RatedNetwork } from "./roles.js";
import type { ComparedChannel } from "./compared-mechanism.js";

/** A rate constant that this many reactions have comes from a rule, as the MCM's KRO2NO does. */
const MIN_USES_OF_GENERIC_RATE = 10;
/** A species in more reactions than this, such as NO or HCHO, is next to anything. */
const MAX_REACTIONS_OF_NEIGHBOUR = 30;

/** Where each species stands in one network. */
class SpeciesNeighbours {
  private readonly channels = new Map<string, ComparedChannel[]>();
  private readonly rateCounts = new Map<string, number>();

  constructor(private readonly network: RatedNetwork) {
    for (const channel of network.side.channels) {
      for (const name of new Set(speciesOf(channel))) {
        if (this.channels.has(name)) this.channels.get(name)!.push(channel);
        else this.channels.set(name, [channel]);
      }
      if (channel.kind !== "thermal") continue;
      const rate = this.rateOf(channel);
      this.rateCounts.set(rate, (this.rateCounts.get(rate) ?? 0) + 1);
    }
  }

  /** Whether it has thermal losses, and all of them run at generic rates. */
  isGeneric(name: string): boolean {
    const losses = (this.channels.get(name) ?? []).filter(
      ({ kind, reactants }) => kind === "thermal" && reactants.includes(name),
    );
    return (
      losses.length > 0 &&
      losses.every((each) => this.rateCounts.get(this.rateOf(each))! >= MIN_USES_OF_GENERIC_RATE)
    );
  }

  /** The matched species in its reactions that have few reactions themselves, by their shared names. */
  landmarks(name: string): string[] {
    return (this.channels.get(name) ?? [])
      .flatMap(speciesOf)
      .filter((each) => this.channels.get(each)!.length <= MAX_REACTIONS_OF_NEIGHBOUR)
      .flatMap((each) => this.network.shared(each) ?? []);
  }

  private rateOf(channel: ComparedChannel): string {
    return this.network.k(channel).toPrecision(3);
  }
}

function speciesOf({ reactants, reaction }: ComparedChannel): string[] {
  return [...reactants, ...reaction.products.map(({ name }) => name)];
}

/**
 * A test for two species that are alike only as any two of their class are: the rules that gave
 * them their rates gave the same to many, and they have no specific neighbour in common.
 */
export function lookalikeTest(
  a: RatedNetwork,
  b: RatedNetwork,
): (inA: string, inB: string) => boolean {
  let sides: [SpeciesNeighbours, SpeciesNeighbours] | undefined;
  return (inA, inB) => {
    const [first, second] = (sides ??= [new SpeciesNeighbours(a), new SpeciesNeighbours(b)]);
    if (!first.isGeneric(inA) || !second.isGeneric(inB)) return false;
    const landmarks = new Set(first.landmarks(inA));
    return !second.landmarks(inB).some((name) => landmarks.has(name));
  };
}
