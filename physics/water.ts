/**
 * The vapour pressure over liquid water, in Pa, for 123 to 332 K. Murphy and Koop (2005),
 * Q. J. R. Meteorol. Soc. 131, 1539, equation 10.
 */
export function saturationPressure(kelvin: number): number {
  const log = Math.log(kelvin);
  const blend = Math.tanh(0.0415 * (kelvin - 218.8));
  return Math.exp(
    54.842763 -
      6763.22 / kelvin -
      4.21 * log +
      0.000367 * kelvin +
      blend * (53.878 - 1331.22 / kelvin - 9.44523 * log + 0.014025 * kelvin),
  );
}
