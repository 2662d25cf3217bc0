// The exact derivative of a Rosenbrock step at fixed step size, and its transpose (Sandu, Daescu and
// Carmichael 2003, Atmos. Environ. 37, 5083). Both use the step's own factorisation and records.

#include "integrator.h"

// The vector of a stage's solution, and that of the adjoint of its state.
static int solution_of(int stage) { return AT_SWEEP_VECTORS + stage * VECTOR_SIZE; }
static int state_of(int stage) { return solution_of(MAX_STAGES + stage); }

static void add_scaled(lanes *memory, int target, double weight, lanes scale, int source) {
  if (weight == 0) return;
  memory[AT_CONTROL + CONTROL_FIRST_WEIGHT] = weight * scale;
  mech_combine1(memory, target, target, CONTROL_FIRST_WEIGHT, source);
}

static void clear_unknowns(lanes *vector) {
  for (int at = 0; at < VECTOR_SIZE; at++) vector[at] = spread(0);
}

void mech_sweep_tangent(lanes *memory, const tableau *method, lanes steps, int varies) {
  const lanes one = spread(1), inverse = one / steps;
  for (int stage = 0; stage < method->stages; stage++) {
    const int record = AT_RECORDS + stage * RECORD_SIZE;
    mech_copy(memory, AT_AT_STAGE, AT_SWEPT);
    for (int earlier = 0; earlier < stage; earlier++)
      add_scaled(memory, AT_AT_STAGE, method->a[stage][earlier], one, solution_of(earlier));
    mech_auxiliaryTangents(memory, record);
    // The state of the first stage is that at the start.
    for (int at = 0; stage == 0 && at < UNKNOWNS; at++)
      memory[AT_AT_START + at] = memory[AT_AT_STAGE + at];
    if (varies && method->gamma[stage] != 0) mech_rateTangents(memory, record);
    else mech_steadyRateTangents(memory, record);
    mech_tendencies(memory);
    mech_copy(memory, AT_SOLUTION, AT_TENDENCY);
    for (int earlier = 0; earlier < stage; earlier++)
      add_scaled(memory, AT_SOLUTION, method->c[stage][earlier], inverse, solution_of(earlier));
    mech_solveTangent(memory, record);
    mech_copy(memory, solution_of(stage), AT_SOLUTION);
  }
  for (int stage = 0; stage < method->stages; stage++)
    add_scaled(memory, AT_SWEPT, method->m[stage], one, solution_of(stage));
}

void mech_sweep_adjoint(lanes *memory, const tableau *method, lanes steps, int varies) {
  const lanes one = spread(1), inverse = one / steps;
  clear_unknowns(memory + AT_AT_START);
  for (int stage = method->stages - 1; stage >= 0; stage--) {
    const int record = AT_RECORDS + stage * RECORD_SIZE;
    clear_unknowns(memory + AT_SOLUTION);
    add_scaled(memory, AT_SOLUTION, method->m[stage], one, AT_SWEPT);
    for (int later = stage + 1; later < method->stages; later++) {
      add_scaled(memory, AT_SOLUTION, method->a[later][stage], one, state_of(later));
      add_scaled(memory, AT_SOLUTION, method->c[later][stage], inverse, solution_of(later));
    }
    mech_solveAdjoint(memory, record);
    mech_copy(memory, solution_of(stage), AT_SOLUTION);
    mech_tendencyAdjoints(memory);
    clear_unknowns(memory + AT_AT_STAGE);
    if (varies && method->gamma[stage] != 0) mech_rateAdjoints(memory, record);
    else mech_steadyRateAdjoints(memory, record);
    for (int at = 0; stage == 0 && at < UNKNOWNS; at++)
      memory[AT_AT_STAGE + at] += memory[AT_AT_START + at];
    mech_auxiliaryAdjoints(memory, record);
    mech_copy(memory, state_of(stage), AT_AT_STAGE);
  }
  for (int stage = 0; stage < method->stages; stage++)
    add_scaled(memory, AT_SWEPT, 1, one, state_of(stage));
}
