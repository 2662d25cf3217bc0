// The air that the layers of a column exchange in a step: by eddies, and with ACM2 also by thermals.
import { MOLAR_MASS_RATIO } from "../../../physics/air.js";
import {
  backgroundDiffusivity,
  combinedDiffusivity,
  convectiveFraction,
  divertToThermals,
  inverseObukhovLength,
  virtualPotentialTemperature,
  type BoundaryLayerScales,
  type LayerAir,
} from "../../../physics/mixing/acm2.js";
import { exchangedAir, type ColumnDiffusion } from "../../../physics/mixing/column.js";
import { BOLTZMANN } from "../../../runtime/model.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { Acm2Weather } from "../plan.js";

/** In m/s. WRF writes u* = 0 at its start, where L would be 0. */
const MIN_FRICTION_VELOCITY = 0.01;

/** Sets `exchange` and `updraught` for the loaded column and a `step` in seconds. `air` must be set. */
export function setVerticalExchange(
  atmosphere: Atmosphere,
  column: number,
  step: number,
  diffusion: ColumnDiffusion,
): void {
  const { tops, density, area } = atmosphere;
  const { acm2 } = atmosphere.fields.plan.weather;
  const setExchange = (diffusivityAbove: (z: number) => number): void => {
    for (let z = 0; z + 1 < tops.length; z++) {
      const distance = atmosphere.middleOf(z + 1) - atmosphere.middleOf(z);
      diffusion.exchange[z] = exchangedAir(
        diffusivityAbove(z),
        step,
        area,
        distance,
        density[z],
        density[z + 1],
      );
    }
  };
  if (!acm2) return setExchange((z) => atmosphere.diffusivityAbove(z));

  const layers = Array.from(tops, (_, z) => readLayer(atmosphere, acm2, column, z));
  const scales = readScales(atmosphere, acm2, layers[0]);
  const urbanFraction = acm2.urbanFraction ? atmosphere.valueOf(acm2.urbanFraction) : 0;
  setExchange((z) =>
    combinedDiffusivity(
      tops[z],
      [layers[z], layers[z + 1]],
      scales,
      acm2.background ?? backgroundDiffusivity(tops[z], urbanFraction),
    ),
  );
  divertToThermals(convectiveFraction(scales, layers, tops), scales.mixingHeight, tops, diffusion);
}

function pressureIn({ density, temperature }: Atmosphere, z: number): number {
  return density[z] * 1e6 * BOLTZMANN * temperature[z];
}

function readLayer(atmosphere: Atmosphere, acm2: Acm2Weather, column: number, z: number): LayerAir {
  const { mesh, weather } = atmosphere.fields.plan;
  const x = column % mesh.nx;
  const y = Math.floor(column / mesh.nx);
  const temperature = atmosphere.temperature[z];
  const water = weather.water ? atmosphere.waterIn(z) : 0;
  const vapour = (MOLAR_MASS_RATIO * water) / (atmosphere.density[z] - water);
  return {
    height: atmosphere.middleOf(z),
    temperature,
    virtualPotentialTemperature: virtualPotentialTemperature(
      temperature,
      pressureIn(atmosphere, z),
      vapour,
    ),
    vapour,
    cloudWater: acm2.cloudWater ? atmosphere.valueOf(acm2.cloudWater, z) : 0,
    eastWind: atmosphere.windAtCentre(0, x, y, z),
    northWind: atmosphere.windAtCentre(1, x, y, z),
  };
}

function readScales(
  atmosphere: Atmosphere,
  { stability }: Acm2Weather,
  lowest: LayerAir,
): BoundaryLayerScales {
  const { weather } = atmosphere.fields.plan;
  const frictionVelocity = Math.max(
    MIN_FRICTION_VELOCITY,
    atmosphere.valueOf(weather.frictionVelocity),
  );
  const scales = { mixingHeight: atmosphere.valueOf(weather.mixingHeight!), frictionVelocity };
  if ("inverseObukhovLength" in stability)
    return { ...scales, inverseObukhovLength: atmosphere.valueOf(stability.inverseObukhovLength) };
  const fluxes = {
    sensible: atmosphere.valueOf(stability.heatFlux),
    latent: stability.latentHeatFlux ? atmosphere.valueOf(stability.latentHeatFlux) : 0,
  };
  const pascal = pressureIn(atmosphere, 0);
  return {
    ...scales,
    inverseObukhovLength: inverseObukhovLength(fluxes, frictionVelocity, lowest, pascal),
  };
}
