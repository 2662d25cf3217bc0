// Divides the condensable species between the gas and one ideal organic phase.

#include "integrator.h"

enum { MAX_ITERATIONS = 200 };

// In J/mol/K, and the umol/m3 that one molecule/cm3 makes.
static const double GAS_CONSTANT = 1.380649e-23 * 6.02214076e23;
static const double MICROMOLES = 1e12 / 6.02214076e23;

// The largest x with x = seed + sum of mass x / (x + scale). The right side is concave, so Newton's
// method from above descends to it. With no seed it is 0 until the sum of mass / scale passes 1.
static double absorbing_mass(double seed, const double *masses, const double *scale, int count) {
  double x = seed, saturation = 0;
  for (int at = 0; at < count; at++) {
    x += masses[at];
    saturation += masses[at] / scale[at];
  }
  if (seed == 0 && saturation <= 1) return 0;
  for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    double slope = 0, intercept = seed;
    for (int at = 0; at < count; at++) {
      const double weight = masses[at] / ((x + scale[at]) * (x + scale[at]));
      slope += weight * scale[at];
      intercept += weight * x * x;
    }
    const double next = intercept / (1 - slope);
    if (!(next < x && next > 0)) break;
    x = next;
  }
  return x;
}

organic_phase mech_partition(const double *totals, int stride, const double given[4],
                             double *scratch) {
  const condensable *const all = mech_model.condensables;
  const int count = mech_model.condensable_count;
  const double kelvin = given[0], primary = given[1], primary_molar_mass = given[2];
  double *const scale = scratch, *const masses = scale + count, *const saturations = masses + count;
  int has_raoult = 0;
  for (int at = 0; at < count; at++) {
    const condensable *const each = &all[at];
    const double warming = each->enthalpy / GAS_CONSTANT * (1 / each->temperature - 1 / kelvin);
    const double ratio = each->temperature / kelvin;
    saturations[at] = each->saturation * ratio * exp(warming);
    if (each->exponent != 0) saturations[at] *= pow(ratio, each->exponent);
    masses[at] = fmax(0, totals[each->species * stride]) * MICROMOLES * each->molar_mass;
    has_raoult |= each->is_raoult;
  }

  // With a mean molar mass W, Raoult's law is Odum's form with the saturation C* W / MW.
  double x = 0, mean = primary_molar_mass;
  for (int round = 0; round < MAX_ITERATIONS; round++) {
    for (int at = 0; at < count; at++)
      scale[at] = saturations[at] * (all[at].is_raoult ? mean / all[at].molar_mass : 1);
    const double unfilled = absorbing_mass(primary, masses, scale, count);
    x = fmax(unfilled, given[3]);
    double mass = 0, moles = 0;
    for (int at = 0; at < count; at++) {
      const double share = masses[at] / (x + scale[at]);
      mass += share;
      moles += share / all[at].molar_mass;
    }
    const double primary_share = unfilled < x ? 1 - mass : primary > 0 ? primary / x : 0;
    const double next = (mass + primary_share) / (moles + primary_share / primary_molar_mass);
    const int is_settled = !has_raoult || !(fabs(next / mean - 1) > 1e-15);
    mean = next;
    if (is_settled) break;
  }
  for (int at = 0; at < count; at++) scale[at] = x / (x + scale[at]);
  const organic_phase phase = {x, x > 0 ? x / mean : 0};
  return phase;
}
