// Warnings for conditions that a run can have, but that are more likely a slip.
import { isInOwnUnits } from "../compiler/check/chemistry.js";
import { reachedByRates } from "../compiler/ir/mechanism.js";
import { isAirGas } from "../compiler/lower/air-and-light.js";
import { textOf } from "../io/source.js";
import type { ScenarioContext } from "./context.js";
import { valueAt, type Signal } from "./series/signal.js";

const ZERO_CELSIUS = 273.15;
/** In kelvin. It is 150 degC, and no air is colder than 150 K, so such a number is meant as kelvin. */
const MAX_USUAL_TEMPERATURE = 423;
/** In pascal. These pressures are found at 30 to 36 km, where the air is colder than 245 K. */
const HECTOPASCAL_AS_PASCAL = { min: 500, max: 1100, minKelvin: 245 };
const MAX_USUAL_PRESSURE = 5e5;

const shown = (value: number): number => Number(value.toPrecision(6));

/** 298 degC for 298 K, 1013 Pa for 1013 hPa, and their like. */
export function checkTemperatureAndPressure(
  { data, locate, diagnostics, span }: ScenarioContext,
  temperature: Signal,
  pressure: Signal | undefined,
): void {
  const isWrittenIn = (key: string, unit: RegExp): boolean => unit.test(textOf(locate([key])));
  const doubt = (key: string, message: string, hint: string): void =>
    diagnostics.report("doubtful-data", message, locate([key]), { hint });

  const kelvin = valueAt(temperature, span[0]);
  const celsius = shown(kelvin - ZERO_CELSIUS);
  const isHot = data.temperature !== undefined && kelvin > MAX_USUAL_TEMPERATURE;
  if (isHot && !isWrittenIn("temperature", /\d\s*K\b/)) {
    const message = `${celsius} degC is ${shown(kelvin)} K, far hotter than any air`;
    doubt("temperature", message, `did you mean ${celsius} K? If not, write it in K`);
  }

  if (!pressure || data.pressure === undefined) return;
  const pascal = valueAt(pressure, span[0]);
  const { min, max, minKelvin } = HECTOPASCAL_AS_PASCAL;
  // At room temperature, 101 Pa and 1 Pa are kPa and atm.
  const isThin = pascal <= max && kelvin > (pascal >= min ? minKelvin : ZERO_CELSIUS);
  if (isThin && !isWrittenIn("pressure", /[hk]Pa|bar|atm|Torr/i)) {
    const message = `${shown(pascal)} Pa is only ${shown(pascal / 100)} hPa, the pressure above 30 km`;
    doubt("pressure", message, `did you mean ${shown(pascal)} hPa? If not, write it in hPa`);
  } else if (pascal > MAX_USUAL_PRESSURE && !isWrittenIn("pressure", /\d\s*bar/)) {
    const message = `this is ${shown(pascal / 1e5)} bar, and the air at sea level has 1.013`;
    doubt("pressure", message, "is the unit right? If so, write it in bar");
  }
}

/** `startsAt` gives a species' amount at the start; undefined if the scenario holds or states it. */
export function checkAirIsPresent(
  { mechanism, locate, diagnostics }: ScenarioContext,
  startsAt: (name: string) => number | undefined,
): void {
  const absent = mechanism.species.filter(
    ({ name, initial }) => isAirGas(name) && !initial && startsAt(name) === 0,
  );
  if (absent.length === 0) return;
  const used = new Set([
    ...mechanism.reactions.flatMap(({ reactants }) => reactants),
    ...reachedByRates(mechanism).leaves.flatMap((leaf) =>
      leaf.kind === "concentration" ? leaf.name : [],
    ),
  ]);
  for (const { name } of absent.filter((each) => used.has(each.name))) {
    const isWater = name.toUpperCase() === "H2O";
    diagnostics.report(
      "default-input",
      `${name} reacts, but has no amount and starts at 0`,
      locate(["initial"], "key"),
      {
        hint: isWater
          ? "give `humidity` or `water`; for dry air, humidity: 0 %"
          : `give it under initial, as 0 ppm if there is none`,
      },
    );
  }
}

/** A scenario is in molecules cm⁻³ and seconds, whatever units a KPP model's own run has. */
export function checkUnitsOfModel({ mechanism, locate, diagnostics }: ScenarioContext): void {
  const isNonlinear = mechanism.reactions.some(({ reactants }) => reactants.length > 1);
  if (!isInOwnUnits(mechanism) || !isNonlinear) return;
  const message = `the initial values of ${mechanism.name} are too small for molecules cm⁻³, so its rates may be in other units`;
  diagnostics.report("doubtful-data", message, locate(["mechanism"]), {
    hint: "a scenario needs rates in molecule, cm³, second; `mechc check` judges them",
  });
}
