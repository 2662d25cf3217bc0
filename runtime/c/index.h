// The solver for a host model. Units: molecule, cm3, second, kelvin. Compile every .c file beside
// this one, with -O2 -march=native, and link with -lm.

#ifndef MECH_INDEX_H
#define MECH_INDEX_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// A cell has this many concentrations and conditions. The conditions are "temperature", "air" (its
// number density), each constant species, "j:NAME" for each photolysis rate, and "input:NAME".
enum { MECH_SPECIES = @species@, MECH_CONDITIONS = @conditions@ };

// The place of a name in a cell, from 0, or -1 if there is none.
int mech_species_index(const char *name);
int mech_condition_index(const char *name);
// NULL beyond the last.
const char *mech_species_name(int index);
const char *mech_condition_name(int index);
// The SHA-256 of the mechanism's source.
const char *mech_hash(void);

// Fills in one cell's conditions at a temperature and a pressure in pascal. Those that the mechanism
// has no value for become NaN, so that a cell fails if the host does not set them.
void mech_default_conditions(double temperature, double pressure, double *conditions);
// The amounts that the mechanism gives, or 0, for air of this number density.
void mech_default_concentrations(double air, double *concentrations);

enum { MECH_ROS2, MECH_ROS3, MECH_RODAS3, MECH_RODAS4 };

typedef struct {
  int method;
  // Raises negative concentrations of reacting species to 0 after each step.
  int clip;
  double rtol, atol;
  // In seconds. A max_step of 0 is no limit, or 900 where conditions vary in time.
  double first_step, max_step;
  // The most steps that one cell may try in one call.
  long long max_steps;
} mech_options;

// Rodas3 with rtol 1e-3 and atol 1, from a step of 1e-5 s, with no clipping.
mech_options mech_default_options(void);

// Holds all working memory. Solvers share nothing, so give each thread its own.
typedef struct mech_solver mech_solver;

// NULL if an option is out of range, or there is no memory. With NULL the options are the default.
mech_solver *mech_create(const mech_options *options);
void mech_destroy(mech_solver *solver);
// Replaces atol for one species. Gives 0 if either argument is out of range.
int mech_set_atol(mech_solver *solver, int species, double atol);

// A cell's values side by side, or a species' cells, as in the Fortran array c(cells, species).
enum { MECH_CELL_MAJOR, MECH_SPECIES_MAJOR };

enum { MECH_OK, MECH_INVALID_INPUT, MECH_STEP_TOO_SMALL, MECH_TOO_MANY_STEPS, MECH_OVERFLOW };

// One time step of a host. Members after `duration` may be left 0.
typedef struct {
  size_t cells;
  // Advanced in place. A cell that fails keeps what it had.
  double *concentrations;
  const double *conditions;
  double duration;
  double start;
  // Of both arrays.
  int layout;
  // For each cell, 0 at first. Keeps step sizes from call to call, which saves work.
  double *step_sizes;
  // For each cell: MECH_OK, or why it failed.
  int *statuses;
  // Changes a cell's conditions to those at a time within the step. Without it they are constant.
  void (*vary)(void *context, size_t cell, double time, double *conditions);
  void *context;
} mech_step;

// Gives the number of cells that failed. No cell's result depends on another cell.
size_t mech_advance(mech_solver *solver, const mech_step *step);

// Of the last call. `clipped` is what clipping added, in molecules/cm3, over all species and cells.
typedef struct {
  long long steps, rejected;
  double clipped;
} mech_work;

mech_work mech_last_work(const mech_solver *solver);
// Why the first of the last call's failed cells failed, or "". It counts cells from 0.
const char *mech_last_failure(const mech_solver *solver);

// A condensable species' concentration is that of gas and particles together. This gives the share
// of each species that is in particles, for one cell.
void mech_particle_shares(mech_solver *solver, const double *concentrations,
                          const double *conditions, double *shares);

// @if sensitivities
enum { MECH_REACTIONS = @reactions@ };

// A reaction's label by its place among a cell's rates, or NULL beyond the last.
const char *mech_reaction_label(int index);
// The place of the first reaction with this label, from 0, or -1 if there is none.
int mech_reaction_index(const char *label);

// A tangent or an adjoint for every cell. Both arrays have the step's layout, and must be finite.
typedef struct {
  // For each species: dc of a tangent, or dJ/dc of an adjoint. Changed in place.
  double *concentrations;
  // For each reaction: d ln k of a tangent. An adjoint adds dJ/d ln k to it. May be NULL.
  double *rates;
} mech_derivative;

// The status of a cell whose steps or derivatives found no room.
enum { MECH_NO_MEMORY = MECH_OVERFLOW + 1 };

// Both advance the concentrations as mech_advance does, and differentiate the very steps that it
// takes. Tangents go from the start of the step to its end, and adjoints from its end to its start.
// A cell that fails keeps its derivatives too. Clipping has no derivative, and fails every cell.
// `vary` is called again for the same times, and must give the same values.
size_t mech_advance_tangents(mech_solver *solver, const mech_step *step,
                             const mech_derivative *tangents, size_t count);
size_t mech_advance_adjoints(mech_solver *solver, const mech_step *step,
                             const mech_derivative *adjoints, size_t count);

// @end
#ifdef __cplusplus
}
#endif

#endif
