// The rise of a plume by its buoyancy or its momentum, after Briggs (1975), in metre, second, kelvin.
import { GRAVITY } from "./air.js";

/** In m/s. The formulas have no limit in calm air. */
const MIN_WIND = 1;
/** g / cₚ, in K/m. */
const DRY_ADIABATIC_LAPSE_RATE = 0.0098;

/** `temperature` and `velocity` are those of the gas that leaves it. */
export interface Stack {
  readonly height: number;
  readonly diameter: number;
  readonly temperature: number;
  readonly velocity: number;
}

/** The air at the top of a stack. */
export interface AmbientAir {
  readonly temperature: number;
  readonly wind: number;
  /** dT/dz in K/m, which is positive in an inversion. Without it the air is neutral. */
  readonly temperatureGradient?: number;
}

/** F = g v (d/2)² (1 − T/Tₛ), in m⁴/s³; 0 for a gas that is no warmer than the air. */
function buoyancyFlux({ velocity, diameter, temperature }: Stack, ambient: number): number {
  const flow = (velocity * diameter ** 2) / 4;
  return temperature > ambient ? GRAVITY * flow * (1 - ambient / temperature) : 0;
}

/** s = (g/T) dθ/dz in s⁻², with dθ/dz = dT/dz + g/cₚ. */
function stabilityParameter({ temperature, temperatureGradient }: AmbientAir): number {
  if (temperatureGradient === undefined) return 0;
  return (GRAVITY * (temperatureGradient + DRY_ADIABATIC_LAPSE_RATE)) / temperature;
}

/** The final rise Δh for the buoyancy flux F and the stability s: the lesser of the neutral and the stable one. */
export function plumeRise(buoyancy: number, wind: number, stability: number): number {
  if (buoyancy <= 0) return 0;
  const neutral = (buoyancy < 55 ? 21.425 * buoyancy ** 0.75 : 38.71 * buoyancy ** 0.6) / wind;
  return stability > 0
    ? Math.min(neutral, 2.6 * Math.cbrt(buoyancy / (wind * stability)))
    : neutral;
}

/**
 * The rise of a jet, as in the EPA's ISC3: 3 d v / u, and in stable air at most 1.5 (Fₘ / u √s)^⅓, with
 * the momentum flux Fₘ = v² (d/2)² T/Tₛ.
 */
function momentumRise(stack: Stack, ambient: number, wind: number, stability: number): number {
  const { velocity, diameter, temperature } = stack;
  const neutral = (3 * diameter * velocity) / wind;
  if (neutral === 0 || stability <= 0) return neutral;
  const momentum = ((velocity * diameter) ** 2 * ambient) / (4 * temperature);
  return Math.min(neutral, 1.5 * Math.cbrt(momentum / (wind * Math.sqrt(stability))));
}

/** Heights above the ground. A plume is centred at the greater rise Δh above its stack, and is Δh thick. */
export function plumeExtent(stack: Stack, air: AmbientAir): [bottom: number, top: number] {
  const wind = Math.max(MIN_WIND, air.wind);
  const stability = stabilityParameter(air);
  const rise = Math.max(
    plumeRise(buoyancyFlux(stack, air.temperature), wind, stability),
    momentumRise(stack, air.temperature, wind, stability),
  );
  return [stack.height + rise / 2, stack.height + (3 * rise) / 2];
}

/** Sets `shares` to each layer's part of a range of heights. What lies above all `tops` goes to the last. */
export function spreadOverLayers(
  bottom: number,
  top: number,
  tops: Float64Array,
  shares: Float64Array,
): void {
  let below = 0;
  for (let z = 0; z < shares.length; z++) {
    const ceiling = z + 1 < shares.length ? tops[z] : Infinity;
    const cumulative =
      ceiling > top ? 1 : ceiling <= bottom ? 0 : (ceiling - bottom) / (top - bottom);
    shares[z] = cumulative - below;
    below = cumulative;
  }
}
