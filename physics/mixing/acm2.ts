// The Asymmetric Convective Model 2 (Pleim 2007, J. Appl. Meteor. Climatol. 46, 1383), with the constants
// and the stability functions of CMAQ 5. In metre, second, kelvin, kilogram.
import { DRY_AIR_GAS_CONSTANT, GRAVITY } from "../air.js";
import { VON_KARMAN } from "./diffusivity.js";

/** In J kg⁻¹ K⁻¹. */
const DRY_AIR_HEAT_CAPACITY = 1004.67;
const VAPOUR_GAS_CONSTANT = 461.5;
/** Tᵥ = T (1 + 0.608 q). */
const VIRTUAL_FACTOR = 0.608;
/** λ, which the mixing length nears far above the ground. */
const ASYMPTOTIC_MIXING_LENGTH = 80;
/** The surface layer's share of the boundary layer. */
const SURFACE_LAYER = 0.1;
/** In s⁻². It keeps the Richardson number finite where there is no shear. */
const MIN_SQUARED_SHEAR = 1e-9;
/** In kg/kg. Air with more liquid water is saturated. */
const MIN_CLOUD_WATER = 1e-5;
/** In m²/s. The urban value holds up to `URBAN_DEPTH`. */
const RURAL_BACKGROUND = 0.01;
const URBAN_BACKGROUND = 1;
const URBAN_DEPTH = 500;
const MAX_DIFFUSIVITY = 1000;
/** A boundary layer has thermals if h/L is below this, and if it fills this many layers. */
const MAX_CONVECTIVE_STABILITY = -0.02;
const MIN_CONVECTIVE_LAYERS = 3;

/** The air in the middle of a layer. `vapour` and `cloudWater` are in kg for each kg of dry air. */
export interface LayerAir {
  readonly height: number;
  readonly temperature: number;
  /** θᵥ. */
  readonly virtualPotentialTemperature: number;
  readonly vapour: number;
  readonly cloudWater: number;
  readonly eastWind: number;
  readonly northWind: number;
}

/** h, u* and 1/L. */
export interface BoundaryLayerScales {
  readonly mixingHeight: number;
  readonly frictionVelocity: number;
  readonly inverseObukhovLength: number;
}

/** θᵥ = T (1 + 0.608 q) (1000 hPa / p)^0.286. */
export function virtualPotentialTemperature(
  kelvin: number,
  pascal: number,
  vapour: number,
): number {
  return kelvin * (1 + VIRTUAL_FACTOR * vapour) * (1e5 / pascal) ** 0.286;
}

/** In J/kg. */
const heatOfVaporisation = (kelvin: number): number => 2.501e6 - 2370 * (kelvin - 273.15);
const heatCapacity = (vapour: number): number => DRY_AIR_HEAT_CAPACITY * (1 + 0.84 * vapour);

/**
 * 1/L = −κ g w′θᵥ′ / (θᵥ u*³), from the upward fluxes of sensible and latent heat in W/m². `air` and
 * `pascal` are those of the lowest layer.
 */
export function inverseObukhovLength(
  fluxes: { readonly sensible: number; readonly latent: number },
  frictionVelocity: number,
  air: LayerAir,
  pascal: number,
): number {
  const { temperature, vapour, virtualPotentialTemperature: theta } = air;
  const moistening = 1 + VIRTUAL_FACTOR * vapour;
  const density = pascal / (DRY_AIR_GAS_CONSTANT * temperature * moistening);
  const heat = fluxes.sensible / (density * heatCapacity(vapour));
  const water = fluxes.latent / (density * heatOfVaporisation(temperature));
  const buoyancy = heat * moistening + VIRTUAL_FACTOR * theta * water;
  return (-VON_KARMAN * GRAVITY * buoyancy) / (theta * frictionVelocity ** 3);
}

/** φₕ(z/L), after Dyer (1974), and after Holtslag and Boville (1993) beyond z/L = 1. */
function stabilityFunction(ratio: number): number {
  if (ratio < 0) return 1 / Math.sqrt(1 - 16 * ratio);
  return ratio < 1 ? 1 + 5 * ratio : 5 + ratio;
}

/** Kz = κ (u* / φₕ) z (1 − z/h)² below h. In unstable air, φₕ keeps its value above the surface layer. */
export function boundaryLayerDiffusivity(height: number, scales: BoundaryLayerScales): number {
  const { mixingHeight, frictionVelocity, inverseObukhovLength: inverse } = scales;
  if (height >= mixingHeight) return 0;
  const level = inverse < 0 ? Math.min(height, SURFACE_LAYER * mixingHeight) : height;
  const velocity = frictionVelocity / stabilityFunction(level * inverse);
  return VON_KARMAN * velocity * height * (1 - height / mixingHeight) ** 2;
}

/** N² = (g/θᵥ) ∂θᵥ/∂z in s⁻². In a cloud, condensation lowers it (Durran and Klemp 1982). */
function squaredBuoyancyFrequency(below: LayerAir, above: LayerAir): number {
  const lower = below.virtualPotentialTemperature;
  const upper = above.virtualPotentialTemperature;
  const dry = (2 * GRAVITY * (upper - lower)) / ((upper + lower) * (above.height - below.height));
  if (Math.max(below.cloudWater, above.cloudWater) <= MIN_CLOUD_WATER) return dry;
  const kelvin = (below.temperature + above.temperature) / 2;
  const vapour = (below.vapour + above.vapour) / 2;
  const latent = heatOfVaporisation(kelvin);
  const capacity = heatCapacity(vapour);
  const alpha = (latent * vapour) / (DRY_AIR_GAS_CONSTANT * kelvin);
  const chi = (latent ** 2 * vapour) / (capacity * VAPOUR_GAS_CONSTANT * kelvin ** 2);
  return (1 + alpha) * (dry - (GRAVITY ** 2 * (chi - alpha)) / (capacity * kelvin * (1 + chi)));
}

/**
 * Kz = l² S f(Ri) between two layers, for the shear S, Ri = N²/S² and 1/l = 1/κz + 1/λ. In unstable air
 * f = √(1 − 25 Ri), and in stable air f = 0.0012 + 1 / (1 + 10 Ri + 50 Ri² + 5000 Ri⁴).
 */
export function localDiffusivity(height: number, below: LayerAir, above: LayerAir): number {
  const change = (above.eastWind - below.eastWind) ** 2 + (above.northWind - below.northWind) ** 2;
  const squaredShear = change / (above.height - below.height) ** 2 + MIN_SQUARED_SHEAR;
  const richardson = squaredBuoyancyFrequency(below, above) / squaredShear;
  const squared = richardson * richardson;
  const stability =
    richardson < 0
      ? Math.sqrt(1 - 25 * richardson)
      : 0.0012 + 1 / (1 + 10 * richardson + 50 * squared + 5000 * squared * squared);
  const length = 1 / (1 / (VON_KARMAN * height) + 1 / ASYMPTOTIC_MIXING_LENGTH);
  return length * length * Math.sqrt(squaredShear) * stability;
}

/** What is left of Kz in the most stable air: more over a town, whose heat keeps the night's air stirred. */
export function backgroundDiffusivity(height: number, urbanFraction: number): number {
  const urban = height <= URBAN_DEPTH ? urbanFraction : 0;
  return RURAL_BACKGROUND + (URBAN_BACKGROUND - RURAL_BACKGROUND) * urban;
}

/** Kz at the face between two layers: the greater of that by the boundary layer and the local one. */
export function combinedDiffusivity(
  height: number,
  [below, above]: readonly [LayerAir, LayerAir],
  scales: BoundaryLayerScales,
  background: number,
): number {
  const local = localDiffusivity(height, below, above);
  const scaled = boundaryLayerDiffusivity(height, scales);
  return Math.max(Math.min(MAX_DIFFUSIVITY, Math.max(scaled, background + local)), background);
}

/**
 * The share of the mixing that thermals do: f = 1 / (1 + κ^(−2/3) (−h/L)^(−1/3) / 0.1 a), with a = 7.2.
 * It is 0 unless θᵥ falls from the lowest layer to the next. `tops` are the heights of the layers' tops.
 */
export function convectiveFraction(
  { mixingHeight, inverseObukhovLength: inverse }: BoundaryLayerScales,
  layers: readonly LayerAir[],
  tops: Float64Array,
): number {
  const stability = mixingHeight * inverse;
  const hasThermals =
    stability < MAX_CONVECTIVE_STABILITY &&
    tops.length > MIN_CONVECTIVE_LAYERS &&
    tops[MIN_CONVECTIVE_LAYERS - 1] <= mixingHeight &&
    layers[0].virtualPotentialTemperature > layers[1].virtualPotentialTemperature;
  return hasThermals ? 1 / (1 + 1 / (0.72 * Math.cbrt(-stability * VON_KARMAN ** 2))) : 0;
}

/**
 * Hands the share `fraction` of the exchange below the mixing height to thermals. They take that share
 * of the exchange at the top of the lowest layer, and spread it evenly over the air up to the mixing height.
 */
export function divertToThermals(
  fraction: number,
  mixingHeight: number,
  tops: Float64Array,
  { air, exchange, updraught }: Record<"air" | "exchange" | "updraught", Float64Array>,
): void {
  updraught.fill(0);
  if (fraction === 0) return;
  let mixedAir = 0;
  for (let z = 1; z < tops.length && tops[z - 1] < mixingHeight; z++) {
    updraught[z] = air[z] * Math.min(1, (mixingHeight - tops[z - 1]) / (tops[z] - tops[z - 1]));
    mixedAir += updraught[z];
  }
  const lifted = fraction * exchange[0];
  for (let z = 0; z < tops.length; z++) {
    updraught[z] *= lifted / mixedAir;
    if (tops[z] <= mixingHeight) exchange[z] *= 1 - fraction;
  }
}
