// What a solver holds.

#include "tables.h"

// The progress of the cell in one lane.
typedef struct {
  int is_busy;
  size_t cell;
  // Counted from the start of the call, where doubles are dense enough for the first tiny steps.
  double elapsed;
  // The size wanted for the next step, before it is cut to the time that is left.
  double step;
  long long attempts;
  int rejections_in_a_row;
  double clipped;
  // The condition that is out of range, or -1, and its value.
  int fault;
  double faulty_value;
} lane_state;

struct mech_solver {
  mech_options options;
  // The kernel's memory, and a second one in which the next cells get their rate coefficients.
  lanes *memory, *waiting;
  lane_state running[MECHC_LANES], queued[MECHC_LANES];
  int next_queued, queued_count;
  // Three values for each condensable species.
  double *scratch;
  void *allocation;

  // The call at hand.
  const mech_step *call;
  int varies;
  size_t next_cell, failures, first_failed;
  mech_work work;
  char failure[256];
// @if sensitivities

  // Made by the first call for derivatives. It has a second solver, which takes the steps again.
  struct sweep *sweep;
  int is_taping, is_replaying;
// @end
};

// The size of the organic phase in ug/m3 and in umol/m3.
typedef struct {
  double mass, moles;
} organic_phase;

// Species i has totals[i * stride] molecules/cm3. `given` are the temperature and the three
// conditions of the phase. Leaves each condensable's share in particles at the start of `scratch`.
organic_phase mech_partition(const double *totals, int stride, const double given[4],
                             double *scratch);
// @if sensitivities

// Where value `index` of a cell lies in a host's array of `size` values a cell.
size_t mech_place_of(const mech_step *call, size_t cell, int index, int size);
// Takes a step in every lane from `current`, which `state` must equal.
void mech_repeat_steps(mech_solver *solver, lanes steps);

// Of sensitivity.c. The first keeps an accepted step, and gives 0 if there is no room for it.
int mech_tape_accepted(mech_solver *solver, int lane, double size);
void mech_tape_finished(mech_solver *solver, int lane);
void mech_free_sweep(struct sweep *sweep);

// Of linearised.c. Both go through the step that was last repeated, and change AT_SWEPT in place.
enum { AT_SWEPT = AT_SWEEP_VECTORS + 2 * MAX_STAGES * VECTOR_SIZE };
void mech_sweep_tangent(lanes *memory, const tableau *method, lanes steps, int varies);
void mech_sweep_adjoint(lanes *memory, const tableau *method, lanes steps, int varies);
// @end
