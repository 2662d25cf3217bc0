// The decay A = B in 37 cells. Prints dA/dA0 and dA/d ln k of each, by tangents and by an adjoint.
#include <stdio.h>
#include <stdlib.h>

#include "index.h"

enum { CELLS = 37, VALUES = CELLS * DECAY_SPECIES };

// The test links with --wrap=realloc, so that the library's tapes can be denied room.
static int is_memory_short;
void *__real_realloc(void *old, size_t size);
void *__wrap_realloc(void *old, size_t size) {
  return is_memory_short ? NULL : __real_realloc(old, size);
}

int main(void) {
  static double amounts[VALUES], conditions[CELLS * DECAY_CONDITIONS];
  static double by_start[VALUES], by_rate[VALUES], of_a[VALUES];
  static double changes[CELLS * DECAY_REACTIONS], sums[CELLS * DECAY_REACTIONS];
  int statuses[CELLS];
  const int a = decay_species_index("A"), loss = decay_reaction_index("loss");
  for (int cell = 0; cell < CELLS; cell++) {
    double *const own = conditions + cell * DECAY_CONDITIONS;
    decay_default_conditions(298, 101325, own);
    if (cell != 3) own[decay_condition_index("j:A")] = 0.05 * (cell + 1);
    const int at = cell * DECAY_SPECIES + a;
    amounts[at] = by_start[at] = of_a[at] = changes[cell * DECAY_REACTIONS + loss] = 1;
  }
  decay_options options = decay_default_options();
  options.rtol = 1e-9;
  options.atol = 1e-12;
  decay_solver *const solver = decay_create(&options);
  const decay_step step = {.cells = CELLS, .concentrations = amounts, .conditions = conditions,
                           .duration = 1, .statuses = statuses};
  const decay_derivative tangents[] = {{by_start, NULL}, {by_rate, changes}}, adjoint = {of_a, sums};

  is_memory_short = 1;
  if (decay_advance_adjoints(solver, &step, &adjoint, 1) != CELLS) return 1;
  if (statuses[0] != DECAY_NO_MEMORY) return 2;
  fprintf(stderr, "%s\n", decay_last_failure(solver));
  is_memory_short = 0;

  if (decay_advance_tangents(solver, &step, tangents, 2) != 1) return 3;
  for (int cell = 0; cell < CELLS; cell++) amounts[cell * DECAY_SPECIES + a] = 1;
  if (decay_advance_adjoints(solver, &step, &adjoint, 1) != 1) return 4;
  if (decay_reaction_label(DECAY_REACTIONS) || decay_reaction_index("none") != -1) return 5;
  puts(decay_reaction_label(loss));
  for (int cell = 0; cell < CELLS; cell++) {
    const int at = cell * DECAY_SPECIES + a;
    printf("%.12e %.12e %.12e %.12e\n", by_start[at], by_rate[at], of_a[at],
           sums[cell * DECAY_REACTIONS + loss]);
  }
  decay_destroy(solver);
  return 0;
}
