// A host's tangents and adjoints. The solver keeps each cell's accepted steps on a tape. A second
// solver takes them again, to the same bits, and carries the derivatives through them.

#include <fenv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "integrator.h"

// A step and the state at its start. C has no empty arrays.
typedef struct {
  double elapsed, size;
  double start[MECH_SPECIES + (MECH_SPECIES == 0)];
} tape_entry;

typedef struct {
  size_t count, capacity;
  tape_entry *entries;
} cell_tape;

// Each lane of either solver has one tape, so memory does not grow with the number of cells.
struct sweep {
  mech_solver *replay;
  cell_tape all[2 * MECHC_LANES];
  cell_tape *written[MECHC_LANES], *read[MECHC_LANES];
  // By lane of `replay`: the steps that are left of its cell.
  size_t left[MECHC_LANES];

  // The call at hand. Between steps, each derivative is `held` as the kernel has it.
  const mech_derivative *derivatives;
  size_t count;
  int is_adjoint;
  struct held {
    double species[VECTOR_SIZE + (VECTOR_SIZE == 0)][MECHC_LANES];
    double rates[REACTIONS + (REACTIONS == 0)][MECHC_LANES];
  } *held;
};

void mech_free_sweep(struct sweep *sweep) {
  if (!sweep) return;
  for (int at = 0; at < 2 * MECHC_LANES; at++) free(sweep->all[at].entries);
  mech_destroy(sweep->replay);
  free(sweep);
}

static struct sweep *new_sweep(const mech_options *options) {
  struct sweep *const sweep = calloc(1, sizeof *sweep);
  if (!sweep || !(sweep->replay = mech_create(options))) {
    free(sweep);
    return NULL;
  }
  sweep->replay->is_replaying = 1;
  for (int lane = 0; lane < MECHC_LANES; lane++) {
    sweep->written[lane] = &sweep->all[lane];
    sweep->read[lane] = &sweep->all[MECHC_LANES + lane];
  }
  return sweep;
}

int mech_tape_accepted(mech_solver *solver, int lane, double size) {
  cell_tape *const tape = solver->sweep->written[lane];
  const double elapsed = solver->running[lane].elapsed;
  if (elapsed == 0) tape->count = 0;
  if (tape->count == tape->capacity) {
    const size_t capacity = tape->capacity > 0 ? 2 * tape->capacity : 16;
    if (capacity > SIZE_MAX / sizeof(tape_entry)) return 0;
    tape_entry *const entries = realloc(tape->entries, capacity * sizeof(tape_entry));
    if (!entries) return 0;
    tape->entries = entries;
    tape->capacity = capacity;
  }
  tape_entry *const entry = &tape->entries[tape->count++];
  entry->elapsed = elapsed;
  entry->size = size;
  for (int at = 0; at < MECH_SPECIES; at++)
    entry->start[at] = LANE(solver->memory[AT_CURRENT + at], lane);
  return 1;
}

static void take_derivatives(struct sweep *sweep, int lane) {
  const mech_step *const call = sweep->replay->call;
  const size_t cell = sweep->replay->running[lane].cell;
  for (size_t index = 0; index < sweep->count; index++) {
    const mech_derivative given = sweep->derivatives[index];
    struct held *const held = &sweep->held[index];
    for (int at = 0; at < MECH_SPECIES; at++)
      held->species[at][lane] = given.concentrations[mech_place_of(call, cell, at, MECH_SPECIES)];
    for (int at = 0; given.rates && at < REACTIONS; at++)
      held->rates[at][lane] = given.rates[mech_place_of(call, cell, at, REACTIONS)];
  }
}

static void return_derivatives(const struct sweep *sweep, int lane) {
  const mech_step *const call = sweep->replay->call;
  const size_t cell = sweep->replay->running[lane].cell;
  for (size_t index = 0; index < sweep->count; index++) {
    const mech_derivative given = sweep->derivatives[index];
    const struct held *const held = &sweep->held[index];
    for (int at = 0; at < MECH_SPECIES; at++)
      given.concentrations[mech_place_of(call, cell, at, MECH_SPECIES)] = held->species[at][lane];
    for (int at = 0; sweep->is_adjoint && given.rates && at < REACTIONS; at++)
      given.rates[mech_place_of(call, cell, at, REACTIONS)] = held->rates[at][lane];
  }
}

// Takes every derivative through the next step of each busy lane, or for adjoints the one before.
static void sweep_lanes(struct sweep *sweep) {
  mech_solver *const replay = sweep->replay;
  lanes *const memory = replay->memory, steps = spread(1);
  for (int lane = 0; lane < MECHC_LANES; lane++) {
    const cell_tape *const tape = sweep->read[lane];
    const size_t left = sweep->left[lane];
    if (left == 0) continue;
    const tape_entry *const entry = &tape->entries[sweep->is_adjoint ? left - 1 : tape->count - left];
    replay->running[lane].elapsed = entry->elapsed;
    LANE(steps, lane) = entry->size;
    for (int at = 0; at < MECH_SPECIES; at++) LANE(memory[AT_CURRENT + at], lane) = entry->start[at];
  }
  mech_copy(memory, AT_STATE, AT_CURRENT);
  mech_repeat_steps(replay, steps);

  const tableau *const method = &mech_model.methods[replay->options.method];
  const size_t species = VECTOR_SIZE * sizeof(lanes), rates = REACTIONS * sizeof(lanes);
  for (size_t index = 0; index < sweep->count; index++) {
    struct held *const held = &sweep->held[index];
    memcpy(memory + AT_SWEPT, held->species, species);
    memcpy(memory + AT_BY_RATE, held->rates, rates);
    if (sweep->is_adjoint) mech_sweep_adjoint(memory, method, steps, replay->varies);
    else mech_sweep_tangent(memory, method, steps, replay->varies);
    memcpy(held->species, memory + AT_SWEPT, species);
    if (sweep->is_adjoint) memcpy(held->rates, memory + AT_BY_RATE, rates);
  }
  for (int lane = 0; lane < MECHC_LANES; lane++) {
    if (sweep->left[lane] == 0 || --sweep->left[lane] > 0) continue;
    replay->running[lane].is_busy = 0;
    return_derivatives(sweep, lane);
  }
}

// A lane of the second solver, which sweeps until one is free.
static int free_lane(struct sweep *sweep) {
  for (;; sweep_lanes(sweep))
    for (int lane = 0; lane < MECHC_LANES; lane++)
      if (sweep->left[lane] == 0) return lane;
}

// Hands a finished cell to the second solver, with its conditions and rate coefficients.
void mech_tape_finished(mech_solver *solver, int from) {
  struct sweep *const sweep = solver->sweep;
  const int lane = free_lane(sweep);
  cell_tape *const tape = sweep->written[from];
  sweep->written[from] = sweep->read[lane];
  sweep->read[lane] = tape;
  sweep->left[lane] = tape->count;
  sweep->replay->running[lane] = solver->running[from];
  lanes *const memory = sweep->replay->memory;
  for (int at = AT_CONDITIONS; at < AT_CONDITIONS + CONDITION_SLOTS; at++)
    LANE(memory[at], lane) = LANE(solver->memory[at], from);
  for (int at = AT_K; at < AT_K + COEFFICIENTS; at++)
    LANE(memory[at], lane) = LANE(solver->memory[at], from);
  take_derivatives(sweep, lane);
}

static int are_finite(const double *values, size_t count) {
  for (size_t at = 0; at < count; at++)
    if (!isfinite(values[at])) return 0;
  return 1;
}

static int are_sound(const mech_derivative *derivatives, size_t count, size_t cells) {
  if (count > 0 && !derivatives) return 0;
  for (size_t index = 0; index < count; index++) {
    const mech_derivative given = derivatives[index];
    if (!given.concentrations || !are_finite(given.concentrations, cells * MECH_SPECIES)) return 0;
    if (given.rates && !are_finite(given.rates, cells * REACTIONS)) return 0;
  }
  return 1;
}

static size_t refuse(mech_solver *solver, const mech_step *call, int status, const char *cause) {
  const mech_work none = {0, 0, 0};
  solver->work = none;
  for (size_t cell = 0; call->statuses && cell < call->cells; cell++) call->statuses[cell] = status;
  snprintf(solver->failure, sizeof solver->failure, "%s", cause);
  return call->cells;
}

static size_t differentiate(mech_solver *solver, const mech_step *call,
                            const mech_derivative *derivatives, size_t count, int is_adjoint) {
  if (solver->options.clip)
    return refuse(solver, call, MECH_INVALID_INPUT, "clipping has no derivative");
  if (!are_sound(derivatives, count, call->cells))
    return refuse(solver, call, MECH_INVALID_INPUT,
                  "a derivative needs its concentrations, and all its values must be finite");
  if (count == 0) return mech_advance(solver, call);
  if (!solver->sweep) solver->sweep = new_sweep(&solver->options);
  struct sweep *const sweep = solver->sweep;
  if (!sweep || !(sweep->held = calloc(count, sizeof *sweep->held)))
    return refuse(solver, call, MECH_NO_MEMORY, "there is no memory for the derivatives");
  sweep->derivatives = derivatives;
  sweep->count = count;
  sweep->is_adjoint = is_adjoint;
  mech_solver *const replay = sweep->replay;
  replay->call = call;
  replay->varies = call->vary || mech_model.uses_time;
  mech_clearTimeDerivatives(replay->memory);

  fenv_t host;
  feholdexcept(&host);
  solver->is_taping = 1;
  const size_t failures = mech_advance(solver, call);
  solver->is_taping = 0;
  for (int lane = 0; lane < MECHC_LANES; lane++)
    while (sweep->left[lane] > 0) sweep_lanes(sweep);
  fesetenv(&host);
  free(sweep->held);
  return failures;
}

size_t mech_advance_tangents(mech_solver *solver, const mech_step *step,
                             const mech_derivative *tangents, size_t count) {
  return differentiate(solver, step, tangents, count, 0);
}

size_t mech_advance_adjoints(mech_solver *solver, const mech_step *step,
                             const mech_derivative *adjoints, size_t count) {
  return differentiate(solver, step, adjoints, count, 1);
}
