/** What to write for the temperature or the pressure. `pressure` is the dialect's form of it. */
export function conditionHint(name: string, pressure: string): string | undefined {
  if (/^(T|TK|T_?K|TEMPERATURE|TEMPR)$/i.test(name)) return "the temperature in kelvin is TEMP";
  if (/^(P|PRESS?|PRESSURE)$/i.test(name)) return `the pressure is ${pressure}`;
  return /^(AIR|CAIR|NAIR|C_M)$/i.test(name) ? "the number density of air is M" : undefined;
}
