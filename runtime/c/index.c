// Names, defaults, and the making of a solver.

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "integrator.h"

// J/K
static const double BOLTZMANN = 1.380649e-23;

static int index_in(const quantity *list, int count, const char *name) {
  for (int index = 0; index < count; index++)
    if (strcmp(list[index].name, name) == 0) return index;
  return -1;
}

int mech_species_index(const char *name) {
  return index_in(mech_model.species, MECH_SPECIES, name);
}

int mech_condition_index(const char *name) {
  return index_in(mech_model.conditions, MECH_CONDITIONS, name);
}

const char *mech_species_name(int index) {
  return index >= 0 && index < MECH_SPECIES ? mech_model.species[index].name : NULL;
}

const char *mech_condition_name(int index) {
  return index >= 0 && index < MECH_CONDITIONS ? mech_model.conditions[index].name : NULL;
}

const char *mech_hash(void) { return mech_model.hash; }

// @if sensitivities
const char *mech_reaction_label(int index) {
  return index >= 0 && index < MECH_REACTIONS ? mech_labels[index] : NULL;
}

int mech_reaction_index(const char *label) {
  for (int index = 0; index < MECH_REACTIONS; index++)
    if (strcmp(mech_labels[index], label) == 0) return index;
  return -1;
}

// @end
static void fill_defaults(const quantity *list, int count, double air, double *values) {
  for (int index = 0; index < count; index++)
    values[index] = list[index].value * (list[index].is_ratio ? air : 1);
}

void mech_default_conditions(double temperature, double pressure, double *conditions) {
  const double air = pressure / (BOLTZMANN * temperature) * 1e-6;
  fill_defaults(mech_model.conditions, MECH_CONDITIONS, air, conditions);
  conditions[CONDITION_TEMPERATURE] = temperature;
  conditions[CONDITION_AIR] = air;
}

void mech_default_concentrations(double air, double *concentrations) {
  fill_defaults(mech_model.species, MECH_SPECIES, air, concentrations);
}

mech_options mech_default_options(void) {
  const mech_options options = {MECH_RODAS3, 0, 1e-3, 1, 1e-5, 0, 100000};
  return options;
}

mech_solver *mech_create(const mech_options *given) {
  const mech_options options = given ? *given : mech_default_options();
  if (!(options.method >= MECH_ROS2 && options.method <= MECH_RODAS4 && options.rtol >= 1e-14 &&
        options.rtol < 1 && options.atol > 0 && options.first_step > 0 && options.max_step >= 0 &&
        options.max_steps > 0))
    return NULL;
  const size_t scratch = 3 * (size_t)mech_model.condensable_count * sizeof(double);
  mech_solver *solver = calloc(1, sizeof *solver);
  char *allocation = calloc(1, (2 * (size_t)SLOTS + 1) * sizeof(lanes) + scratch);
  if (!solver || !allocation) {
    free(solver);
    free(allocation);
    return NULL;
  }
  solver->options = options;
  solver->allocation = allocation;
  solver->memory = (lanes *)(allocation + -(uintptr_t)allocation % sizeof(lanes));
  solver->waiting = solver->memory + SLOTS;
  solver->scratch = (double *)(solver->waiting + SLOTS);
  solver->memory[AT_CONTROL + CONTROL_RELATIVE_TOLERANCE] = spread(options.rtol);
  for (int species = 0; species < MECH_SPECIES; species++)
    mech_set_atol(solver, species, options.atol);
  return solver;
}

void mech_destroy(mech_solver *solver) {
// @if sensitivities
  if (solver) mech_free_sweep(solver->sweep);
// @end
  if (solver) free(solver->allocation);
  free(solver);
}

int mech_set_atol(mech_solver *solver, int species, double atol) {
  if (!(species >= 0 && species < MECH_SPECIES && atol > 0)) return 0;
  solver->memory[AT_ABSOLUTE_TOLERANCE + species] = spread(atol);
  return 1;
}

mech_work mech_last_work(const mech_solver *solver) { return solver->work; }

const char *mech_last_failure(const mech_solver *solver) { return solver->failure; }

void mech_particle_shares(mech_solver *solver, const double *concentrations,
                          const double *conditions, double *shares) {
  for (int species = 0; species < MECH_SPECIES; species++) shares[species] = 0;
  for (int at = 0; at < mech_model.inorganic_count; at++) shares[mech_model.inorganic[at]] = 1;
  if (mech_model.condensable_count == 0) return;
  double given[4] = {conditions[CONDITION_TEMPERATURE]};
  for (int at = 0; at < 3; at++) given[at + 1] = conditions[mech_model.phase[at]];
  mech_partition(concentrations, 1, given, solver->scratch);
  for (int at = 0; at < mech_model.condensable_count; at++)
    shares[mech_model.condensables[at].species] = solver->scratch[at];
}
