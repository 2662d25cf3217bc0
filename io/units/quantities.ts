// The kinds of quantity in a scenario, with their units.
import { UNITS, type Unit } from "../../runtime/units.js";
import { quantity, scaled, inBaseUnits, type Quantity, type UnitTable } from "./quantity.js";

const positive = (value: number): string | false => value <= 0 && "must be positive";
const notNegative = (value: number): string | false => value < 0 && "cannot be negative";

/** Rounded, so that 0.55 h is the same instant as 33 min. */
const SECONDS = Object.fromEntries(
  Object.entries(inBaseUnits("s min h d")).map(([unit, convert]) => [
    unit,
    (value: number) => Number(convert(value).toPrecision(15)),
  ]),
);

export const factor = quantity({
  name: "a factor",
  example: "0.8",
  units: { "": (value) => value, ...scaled({ "%": 0.01 }) },
  check: notNegative,
});

/** In seconds. */
export const duration = quantity({
  name: "a time",
  example: "12 h",
  units: SECONDS,
  check: positive,
});

/** In seconds from the start of a run. */
export const elapsed = quantity({
  name: "a time",
  example: "2 h",
  units: SECONDS,
  check: () => false,
});

const fromCelsius = (value: number): number => value + 273.15;

/** In kelvin. */
export const temperature = quantity({
  name: "a temperature",
  example: "298 K",
  units: {
    K: (value) => value,
    degC: fromCelsius,
    C: fromCelsius,
    oC: fromCelsius,
  },
  check: (kelvin) => kelvin < 50 && "must be at least 50 K",
  rangeHint: "for Celsius, write degC",
});

/** In pascal. */
export const pressure = quantity({
  name: "a pressure",
  example: "101325 Pa",
  leastUsual: 2000,
  units: inBaseUnits("Pa hPa kPa bar atm Torr"),
  check: positive,
});

const PER_TIME = inBaseUnits("/s /min /h /d");

/** In s⁻¹. */
export const frequency = quantity({
  name: "a frequency",
  example: "8.0e-3 /s",
  units: PER_TIME,
  check: notNegative,
  isNoisy: true,
});

/** A value for an input, in the `unit` that models use for its kind; that is empty for a bare number. */
export interface InputValue {
  readonly value: number;
  readonly unit: string;
}

const inUnit = (unit: string, table: UnitTable<number>): UnitTable<InputValue> =>
  Object.fromEntries(
    Object.entries(table).map(([spelling, convert]) => [
      spelling,
      (value: number) => ({ value: convert(value), unit }),
    ]),
  );

export const inputValue = quantity<InputValue>({
  name: "a number, or a quantity",
  example: "1e-5 /s",
  units: {
    ...inUnit("", { "": (value) => value }),
    ...inUnit("/s", PER_TIME),
    ...Object.fromEntries(
      ["cm3/molec/s", "cm6/molec2/s", "molec/cm3", "rad", "%", "mol/kg", "ug/m3"].flatMap((unit) =>
        Object.entries(inUnit(unit, scaled({ [unit]: 1 }))),
      ),
    ),
    ...inUnit("cm2/cm3", scaled({ "cm2/cm3": 1, "m2/m3": 1e-2, "um2/cm3": 1e-8 })),
  },
  check: ({ value, unit }) => unit !== "" && notNegative(value),
});

/** In µg m⁻³. */
export const massConcentration = quantity({
  name: "a mass concentration",
  example: "5 ug/m3",
  units: scaled({ "ug/m3": 1, "ng/m3": 1e-3, "mg/m3": 1e3 }),
  check: notNegative,
});

export const molarMass = quantity({
  name: "a molar mass",
  example: "220 g/mol",
  units: scaled({ "g/mol": 1 }),
  check: positive,
});

/** In degrees. */
export const zenith = quantity({
  name: "a zenith angle",
  example: "30 deg",
  units: scaled({ deg: 1, rad: 180 / Math.PI }),
  check: (degrees) => (degrees < 0 || degrees > 180) && "must lie between 0 and 180 deg",
});

/** As a fraction. */
export const humidity = quantity({
  name: "a relative humidity",
  example: "60 %",
  units: scaled({ "%": 0.01 }),
  check: (fraction) => (fraction < 0 || fraction > 1) && "must lie between 0 and 100 %",
});

const angle = (
  name: string,
  example: string,
  max: number,
  [plus, minus]: string,
): Quantity<number> =>
  quantity({
    name,
    example,
    units: scaled({
      [`deg ${plus} deg${plus} °${plus}`]: 1,
      [`${minus} deg${minus} °${minus}`]: -1,
    }),
    check: (degrees) => Math.abs(degrees) > max && `must lie within ${max} deg of 0`,
  });

/** In degrees, north and east positive. */
export const latitude = angle("a latitude", "29.8 N", 90, "NS");
export const longitude = angle("a longitude", "95.4 W", 360, "EW");

/** In metres. */
export const height = quantity({
  name: "a height",
  example: "500 m",
  units: inBaseUnits("m km cm"),
  check: positive,
});

/** A first-order loss: in s⁻¹, or a velocity in m/s that is still to be divided by a height. */
export const loss = quantity<InputValue>({
  name: "a velocity or a frequency",
  example: "0.4 cm/s",
  units: {
    ...inUnit("m/s", inBaseUnits("cm/s m/s mm/s m/h")),
    ...inUnit("/s", PER_TIME),
  },
  check: ({ value }) => notNegative(value),
});

/** An amount in a volume of air, or for an emission what is added to it each second. */
export interface Concentration {
  readonly value: number;
  readonly unit: Unit;
  /** The unit counts carbon atoms, not molecules. */
  readonly ofCarbon?: boolean;
  /** A flux: the value holds for a layer of 1 m, and is still to be divided by the mixing height. */
  readonly isFlux?: boolean;
  /** A source's rate or total, given as the concentration that it makes in one cubic metre. */
  readonly whole?: "rate" | "total";
}

type Spellings = [spelling: string, one: Concentration][];

const spelt = (spellings: string, value: number, unit: Unit, ofCarbon?: boolean): Spellings =>
  spellings.split(" ").map((spelling) => [spelling, { value, unit, ofCarbon }]);

const tableOf = (spellings: Spellings): UnitTable<Concentration> =>
  Object.fromEntries(
    spellings.map(([spelling, one]) => [
      spelling,
      (value: number) => ({ ...one, value: value * one.value }),
    ]),
  );

const CONCENTRATIONS: Spellings = [
  ...UNITS.flatMap((unit) => spelt(unit, 1, unit)),
  ...spelt("umol/mol", 1, "ppm"),
  ...spelt("nmol/mol", 1, "ppb"),
  ...spelt("pmol/mol", 1, "ppt"),
  ...spelt("ppmC", 1000, "ppbC"),
  ...spelt("cm-3", 1, "molec/cm3"),

  ...spelt("mg/m3", 1000, "ug/m3"),
];

export const concentration = quantity<Concentration>({
  name: "a concentration",
  example: "60 ppb",
  units: tableOf(CONCENTRATIONS),
  usual: "ppb",
  hint: `use one of ${UNITS.join(", ")}`,
  check: ({ value }) => notNegative(value),
  isNoisy: true,
});

/** Each unit over each divisor, which is given with its size. */
const per = (spellings: Spellings, divisors: Record<string, number>): Spellings =>
  spellings.flatMap(([spelling, one]) =>
    Object.entries(divisors).map(([divisor, size]): Spellings[number] => [
      `${spelling}/${divisor}`,
      { ...one, value: one.value / size },
    ]),
  );

const PREFIXES = Object.entries({ k: 1e3, "": 1, m: 1e-3, u: 1e-6, n: 1e-9 });
/** Each in one cubic metre. */
const AMOUNTS: Spellings = [
  ...spelt("molec", 1e-6, "molec/cm3"),
  ...PREFIXES.flatMap(([prefix, size]) => [
    ...spelt(`${prefix}mol`, size, "mol/m3"),
    ...spelt(`${prefix}molC`, size, "mol/m3", true),
    ...spelt(`${prefix}g`, size * 1e6, "ug/m3"),
  ]),
];
const FLUXES = per(AMOUNTS, { cm2: 1e-4, m2: 1, km2: 1e6 }).map(
  ([spelling, one]): Spellings[number] => [spelling, { ...one, isFlux: true }],
);

const TIMES = { s: 1, min: 60, h: 3600, d: 86400 };

export const emission = quantity<Concentration>({
  name: "an emission",
  example: "1 ppb/h",
  units: tableOf(per([...CONCENTRATIONS, ...FLUXES], TIMES)),
  usual: null,
  hint: "use a concentration per time, or a flux such as molec/cm2/s, mmol/m2/h, molC/km2/h or kg/km2/d",
  check: ({ value }) => notNegative(value),
});

const sourceAmounts = (whole: Concentration["whole"]): Spellings =>
  [...AMOUNTS, ...spelt("t Mg", 1e12, "ug/m3")].map(([spelling, one]) => [
    spelling,
    { ...one, whole },
  ]);

/** What a source on a grid gives off. */
export const release = quantity<Concentration>({
  name: "an emission",
  example: "5 mol/s",
  units: tableOf([...per([...sourceAmounts("rate"), ...FLUXES], TIMES), ...sourceAmounts("total")]),
  usual: null,
  hint: "use a rate such as mol/s, kg/h or t/d, a flux such as mmol/m2/h, or a total such as t",
  check: ({ value }) => notNegative(value),
});
