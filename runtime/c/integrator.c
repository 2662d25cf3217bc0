// Rosenbrock steps. Each lane steps its own cell and takes the next one when it is done.

#include <fenv.h>
#include <float.h>
#include <stdio.h>

#include "integrator.h"

#define EACH_LANE for (int lane = 0; lane < MECHC_LANES; lane++)

// The standard controller (Hairer and Wanner 1996, section IV.7), with the constants of KPP.
static const double SAFETY = 0.9, MIN_STEP_FACTOR = 0.2, MAX_STEP_FACTOR = 6, AFTER_REJECTIONS = 0.1;

// In seconds, so that no step skips a day.
static const double MAX_STEP_IF_VARYING = 900;

// The kernel has the time among its conditions, and a host has not.
static int slot_of(int condition) {
  return AT_CONDITIONS + condition + (condition >= CONDITION_TIME);
}

// Where value `index` of a cell lies in a host's array of `size` values a cell.
static size_t place_of(const mech_step *call, size_t cell, int index, int size) {
  return call->layout == MECH_CELL_MAJOR ? cell * (size_t)size + (size_t)index
                                         : (size_t)index * call->cells + cell;
}

static void feed(const mech_step *call, lanes *memory, int lane, lane_state *own, double time) {
  double values[MECH_CONDITIONS];
  for (int index = 0; index < MECH_CONDITIONS; index++)
    values[index] = call->conditions[place_of(call, own->cell, index, MECH_CONDITIONS)];
  if (call->vary) call->vary(call->context, own->cell, time, values);
  for (int index = 0; index < MECH_CONDITIONS; index++) {
    const double value = values[index];
    if (own->fault < 0 && !(isfinite(value) && value >= mech_model.conditions[index].minimum)) {
      own->fault = index;
      own->faulty_value = value;
    }
    LANE(memory[slot_of(index)], lane) = value;
  }
  LANE(memory[AT_CONDITIONS + CONDITION_TIME], lane) = time;
}

// Brings the rate coefficients of every lane to its time plus a delay.
static void update_stage_time(mech_solver *solver, lanes delays) {
  EACH_LANE {
    lane_state *const own = &solver->running[lane];
    const double time = solver->call->start + own->elapsed + LANE(delays, lane);
    if (own->is_busy) feed(solver->call, solver->memory, lane, own, time);
  }
  mech_updateThermal(solver->memory);
  mech_updateForced(solver->memory);
}

static void compute_rates(mech_solver *solver) {
  lanes *const memory = solver->memory;
  for (int lane = 0; PARTITIONS && lane < MECHC_LANES; lane++) {
    if (!solver->running[lane].is_busy) continue;
    double given[4] = {LANE(memory[slot_of(CONDITION_TEMPERATURE)], lane)};
    for (int at = 0; at < 3; at++) given[at + 1] = LANE(memory[slot_of(mech_model.phase[at])], lane);
    const double *const totals = (const double *)(memory + AT_STATE) + lane;
    const organic_phase phase = mech_partition(totals, MECHC_LANES, given, solver->scratch);
    LANE(memory[AT_STATE + MECH_SPECIES], lane) = phase.mass;
    LANE(memory[AT_STATE + MECH_SPECIES + 1], lane) = phase.moles;
  }
  mech_reactionRates(memory);
}

// Sets df/dt at fixed concentrations, in AT_DRIFT, and the rates for the start of the step.
// The difference is taken reaction by reaction, so that its rounding cannot break a conservation law.
static void compute_time_derivative(mech_solver *solver, lanes steps) {
  lanes *const memory = solver->memory, *const rate = memory + AT_RATE;
  lanes *const saved = memory + AT_SAVED_RATE, time_increments = steps;
  EACH_LANE {
    const double time = solver->call->start + solver->running[lane].elapsed, h = LANE(steps, lane);
    const double spacing = DBL_EPSILON * (fabs(time) + h);
    const volatile double later = time + fmax(sqrt(spacing * h), 2 * spacing);
    LANE(time_increments, lane) = later - time;
  }
  update_stage_time(solver, time_increments);
  compute_rates(solver);
// @if sensitivities
  if (solver->is_replaying) mech_recordLater(memory);
// @end
  for (int at = 0; at < REACTIONS; at++) saved[at] = rate[at];
  update_stage_time(solver, spread(0));
  compute_rates(solver);
// @if sensitivities
  if (solver->is_replaying) {
    memory[AT_TIME_SCALE] = 1.0 / time_increments;
    mech_differenceInTime(memory);
  }
// @end
  for (int at = 0; at < REACTIONS; at++) {
    const lanes now = rate[at];
    rate[at] = (saved[at] - now) / time_increments;
    saved[at] = now;
  }
  mech_tendencies(memory);
  mech_copy(memory, AT_DRIFT, AT_TENDENCY);
  for (int at = 0; at < REACTIONS; at++) rate[at] = saved[at];
}

// The array `target` becomes `source` plus the first `count` stages, each times scale * weight.
static void add_stages(lanes *memory, int target, int source, const double *weights, int count,
                       lanes scale) {
  int vectors[MAX_STAGES], terms = 0;
  for (int stage = 0; stage < count; stage++) {
    if (weights[stage] == 0) continue;
    memory[AT_CONTROL + CONTROL_FIRST_WEIGHT + terms] = weights[stage] * scale;
    vectors[terms++] = AT_STAGES + stage * VECTOR_SIZE;
  }
  if (terms == 0) mech_copy(memory, target, source);
  for (int done = 0; done < terms; done += 3, source = target) {
    const int *const v = vectors + done, first = CONTROL_FIRST_WEIGHT + done;
    if (terms - done == 1) mech_combine1(memory, target, source, first, v[0]);
    else if (terms - done == 2) mech_combine2(memory, target, source, first, v[0], v[1]);
    else mech_combine3(memory, target, source, first, v[0], v[1], v[2]);
  }
}

// Whether a stage evaluates the tendencies anywhere else than the one before it.
static int needs_new_tendencies(const tableau *method, int stage) {
  int differs = method->alpha[stage] != method->alpha[stage - 1];
  for (int at = 0; at < stage; at++) differs |= method->a[stage][at] != method->a[stage - 1][at];
  return differs;
}

// Steps from `current`, and leaves the result in `state` and its error in `control`.
static void attempt(mech_solver *solver, lanes steps) {
  const tableau *const method = &mech_model.methods[solver->options.method];
  lanes *const memory = solver->memory;
  const lanes one = spread(1), inverse = one / steps;
  memory[AT_CONTROL + CONTROL_SHIFT] = inverse / method->gamma[0];
  if (solver->varies) compute_time_derivative(solver, steps);
  else compute_rates(solver);
  mech_tendencies(memory);
  mech_jacobian(memory);
  mech_factorise(memory);
  for (int stage = 0; stage < method->stages; stage++) {
    if (stage > 0 && needs_new_tendencies(method, stage)) {
      add_stages(memory, AT_STATE, AT_CURRENT, method->a[stage], stage, one);
      if (solver->varies) update_stage_time(solver, method->alpha[stage] * steps);
      compute_rates(solver);
      mech_tendencies(memory);
    }
    add_stages(memory, AT_SOLUTION, AT_TENDENCY, method->c[stage], stage, inverse);
    if (solver->varies && method->gamma[stage] != 0) {
      memory[AT_CONTROL + CONTROL_FIRST_WEIGHT] = method->gamma[stage] * steps;
      mech_combine1(memory, AT_SOLUTION, AT_SOLUTION, CONTROL_FIRST_WEIGHT, AT_DRIFT);
    }
    mech_solve(memory);
// @if sensitivities
    if (solver->is_replaying) {
      memory[AT_TIME_SCALE] = (solver->varies ? method->gamma[stage] : 0) * steps;
      mech_recordStage(memory, AT_RECORDS + stage * RECORD_SIZE);
    }
// @end
    mech_copy(memory, AT_STAGES + stage * VECTOR_SIZE, AT_SOLUTION);
  }
  add_stages(memory, AT_STATE, AT_CURRENT, method->m, method->stages, one);
  add_stages(memory, AT_SOLUTION, AT_ZEROS, method->e, method->stages, one);
  mech_measureError(memory);
}

// @if sensitivities
void mech_repeat_steps(mech_solver *solver, lanes steps) { attempt(solver, steps); }

size_t mech_place_of(const mech_step *call, size_t cell, int index, int size) {
  return place_of(call, cell, index, size);
}

static void fail(mech_solver *solver, lane_state *own, int status, const char *name, double value);

// @end
// A step can pass through infinity with a tiny error estimate, as for y' = y * y, and come out on
// the other side. The signs are a negative concentration and a negative determinant.
static int crosses_pole(const lanes *memory, int lane) {
  if (!(LANE(memory[AT_CONTROL + CONTROL_LOWEST], lane) < 0)) return 0;
  int is_negative = 0;
  for (int row = 0; row < UNKNOWNS; row++) is_negative ^= LANE(memory[AT_PIVOT + row], lane) < 0;
  for (int at = 0; is_negative && at < CONTROLLED; at++) {
    const double floor = -LANE(memory[AT_ABSOLUTE_TOLERANCE + at], lane);
    if ((LANE(memory[AT_CURRENT + at], lane) < floor) != (LANE(memory[AT_STATE + at], lane) < floor))
      return 1;
  }
  return 0;
}

// Whether to keep a lane's step of the size `taken`. Also chooses the next size.
static int accept_or_reject(mech_solver *solver, int lane, double taken) {
  lanes *const memory = solver->memory;
  lane_state *const own = &solver->running[lane];
  const double sum = LANE(memory[AT_CONTROL + CONTROL_ERROR], lane);
  const double error = crosses_pole(memory, lane) ? INFINITY : sqrt(sum / fmax(1, CONTROLLED));
  const double wanted = SAFETY * pow(error, -1.0 / mech_model.methods[solver->options.method].order);
  const double factor = wanted > MIN_STEP_FACTOR ? fmin(wanted, MAX_STEP_FACTOR) : MIN_STEP_FACTOR;
  own->attempts++;
  solver->work.steps++;
  if (!(error <= 1)) {
    own->step = taken * (++own->rejections_in_a_row > 2 ? AFTER_REJECTIONS : factor);
    solver->work.rejected++;
    return 0;
  }
// @if sensitivities
  if (solver->is_taping && !mech_tape_accepted(solver, lane, taken)) {
    fail(solver, own, MECH_NO_MEMORY, "their number", (double)own->attempts);
    return 0;
  }
// @end
  const double next = taken * (own->rejections_in_a_row > 0 ? fmin(factor, 1) : factor);
  // A step cut short by the end of the call says nothing against the size wanted before.
  own->step = taken < own->step && factor >= 1 ? fmax(next, own->step) : next;
  own->rejections_in_a_row = 0;
  const double duration = solver->call->duration;
  own->elapsed = taken < duration - own->elapsed ? own->elapsed + taken : duration;
  for (int at = 0; solver->options.clip && at < CONTROLLED; at++) {
    if (!(LANE(memory[AT_STATE + at], lane) < 0)) continue;
    own->clipped -= LANE(memory[AT_STATE + at], lane);
    LANE(memory[AT_STATE + at], lane) = 0;
  }
  return 1;
}

// `name` and `value` are those of the species or the condition that is to blame.
static void fail(mech_solver *solver, lane_state *own, int status, const char *name, double value) {
  static const char *const CAUSES[] = {"", "its input is faulty", "the step size fell too far",
// @if sensitivities
                                       "it needs too many steps", "a concentration overflowed",
                                       "there is no memory for its steps"};
// @else
                                       "it needs too many steps", "a concentration overflowed"};
// @end
  own->is_busy = 0;
  if (solver->call->statuses) solver->call->statuses[own->cell] = status;
  if (solver->failures++ > 0 && solver->first_failed < own->cell) return;
  solver->first_failed = own->cell;
  snprintf(solver->failure, sizeof solver->failure, "cell %zu failed at %.9g s: %s; %.80s is %g",
           own->cell, solver->call->start + own->elapsed, CAUSES[status], name, value);
}

// Blames the species with the largest error in the last attempt.
static void fail_worst_species(mech_solver *solver, int lane, int status) {
  const lanes *const memory = solver->memory;
  int worst = 0;
  double largest = 0;
  for (int at = 0; at < CONTROLLED; at++) {
    const double scale = LANE(memory[AT_ABSOLUTE_TOLERANCE + at], lane) +
                         solver->options.rtol * fabs(LANE(memory[AT_CURRENT + at], lane));
    const double error = fabs(LANE(memory[AT_SOLUTION + at], lane)) / scale;
    if (!(error > largest)) continue;
    largest = error;
    worst = at;
  }
  fail(solver, &solver->running[lane], status, mech_model.species[worst].name,
       LANE(memory[AT_CURRENT + worst], lane));
}

// Fails the lane's cell if a condition or a concentration is not a number that it can have.
static int check_values(mech_solver *solver, int lane, int status) {
  lane_state *const own = &solver->running[lane];
  if (own->fault >= 0)
    fail(solver, own, MECH_INVALID_INPUT, mech_model.conditions[own->fault].name, own->faulty_value);
  for (int at = 0; own->is_busy && at < MECH_SPECIES; at++) {
    const double value = LANE(solver->memory[AT_CURRENT + at], lane);
    if (!isfinite(value)) fail(solver, own, status, mech_model.species[at].name, value);
  }
  return own->is_busy;
}

// Stores or fails the lane's cell if it has come to an end.
static void finish_cell(mech_solver *solver, int lane) {
  const mech_step *const call = solver->call;
  lane_state *const own = &solver->running[lane];
  if (own->fault >= 0 || own->elapsed >= call->duration) {
    if (!check_values(solver, lane, MECH_OVERFLOW)) return;
    for (int at = 0; at < MECH_SPECIES; at++)
      call->concentrations[place_of(call, own->cell, at, MECH_SPECIES)] =
          LANE(solver->memory[AT_CURRENT + at], lane);
    if (call->step_sizes) call->step_sizes[own->cell] = own->step;
    solver->work.clipped += own->clipped;
// @if sensitivities
    if (solver->is_taping) mech_tape_finished(solver, lane);
// @end
    own->is_busy = 0;
  } else if (own->step < 10 * DBL_EPSILON * own->elapsed || own->step < 1e-100) {
    fail_worst_species(solver, lane, MECH_STEP_TOO_SMALL);
  } else if (own->attempts >= solver->options.max_steps) {
    fail_worst_species(solver, lane, MECH_TOO_MANY_STEPS);
  }
}

// Computes the rate coefficients of the next cells all at once, so that a lane waits only for a copy.
static void queue_cells(mech_solver *solver) {
  const mech_step *const call = solver->call;
  solver->next_queued = solver->queued_count = 0;
  for (int lane = 0; lane < MECHC_LANES && solver->next_cell < call->cells; lane++) {
    const size_t cell = solver->next_cell++;
    const double remembered = call->step_sizes ? call->step_sizes[cell] : 0;
    const double step = remembered > 0 ? remembered : solver->options.first_step;
    const lane_state fresh = {1, cell, 0, step, 0, 0, 0, -1, 0};
    solver->queued[solver->queued_count++] = fresh;
    if (call->statuses) call->statuses[cell] = MECH_OK;
    feed(call, solver->waiting, lane, &solver->queued[lane], call->start);
  }
  mech_updateThermal(solver->waiting);
  mech_updateForced(solver->waiting);
}

static void load_next_cell(mech_solver *solver, int lane) {
  const mech_step *const call = solver->call;
  lanes *const memory = solver->memory;
  lane_state *const own = &solver->running[lane];
  while (!own->is_busy) {
    if (solver->next_queued == solver->queued_count) {
      if (solver->next_cell == call->cells) return;
      queue_cells(solver);
    }
    const int from = solver->next_queued++;
    *own = solver->queued[from];
    for (int at = AT_CONDITIONS; at < AT_CONDITIONS + CONDITION_SLOTS; at++)
      LANE(memory[at], lane) = LANE(solver->waiting[at], from);
    for (int at = AT_K; at < AT_K + COEFFICIENTS; at++)
      LANE(memory[at], lane) = LANE(solver->waiting[at], from);
    for (int at = 0; at < MECH_SPECIES; at++)
      LANE(memory[AT_CURRENT + at], lane) = LANE(memory[AT_STATE + at], lane) =
          call->concentrations[place_of(call, own->cell, at, MECH_SPECIES)];
    if (check_values(solver, lane, MECH_INVALID_INPUT) && call->duration == 0) own->is_busy = 0;
  }
}

static void run(mech_solver *solver) {
  lanes *const memory = solver->memory;
  const double usual = solver->varies ? MAX_STEP_IF_VARYING : INFINITY;
  const double max_step = solver->options.max_step > 0 ? solver->options.max_step : usual;
  mech_updateFixed(solver->waiting);
  for (;;) {
    int busy = 0;
    lanes steps = spread(1);
    EACH_LANE {
      const lane_state *const own = &solver->running[lane];
      load_next_cell(solver, lane);
      if (!own->is_busy) continue;
      busy++;
      // Equal steps to the end: as many as with a short last one, but each is more accurate.
      const double remaining = solver->call->duration - own->elapsed;
      LANE(steps, lane) = remaining / fmax(1, ceil(remaining / fmin(own->step, max_step)));
    }
    if (busy == 0) return;
    attempt(solver, steps);
    EACH_LANE {
      LANE(memory[AT_CONTROL + CONTROL_ACCEPTED], lane) =
          solver->running[lane].is_busy && accept_or_reject(solver, lane, LANE(steps, lane));
    }
    mech_commit(memory);
    EACH_LANE {
      if (solver->running[lane].is_busy) finish_cell(solver, lane);
    }
  }
}

size_t mech_advance(mech_solver *solver, const mech_step *call) {
  const mech_work none = {0, 0, 0};
  solver->call = call;
  solver->varies = call->vary || mech_model.uses_time;
  solver->next_cell = solver->failures = 0;
  solver->next_queued = solver->queued_count = 0;
  solver->work = none;
  solver->failure[0] = '\0';
  const int has_layout = call->layout == MECH_CELL_MAJOR || call->layout == MECH_SPECIES_MAJOR;
  if (!(call->duration >= 0 && isfinite(call->start + call->duration) && has_layout &&
        call->concentrations && call->conditions)) {
    for (size_t cell = 0; call->statuses && cell < call->cells; cell++)
      call->statuses[cell] = MECH_INVALID_INPUT;
    snprintf(solver->failure, sizeof solver->failure, "%s",
             "a step needs both arrays, a layout, and a finite start and duration that is not negative");
    return call->cells;
  }
  // An idle lane or a rejected step may divide by zero, which must not stop a host that traps it.
  fenv_t host;
  feholdexcept(&host);
  run(solver);
  fesetenv(&host);
  return solver->failures;
}
