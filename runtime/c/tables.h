// The shape of what tables.c says of the model.

#include "index.h"
#include "kernel.h"

// A species or a condition. Its default value is NaN if it has none, and may be a mixing ratio.
typedef struct {
  const char *name;
  double value;
  int is_ratio;
  double minimum;
} quantity;

// A Rosenbrock method in the form of Hairer and Wanner (1996), section IV.7.
typedef struct {
  int stages, order;
  double alpha[MAX_STAGES], gamma[MAX_STAGES];
  double a[MAX_STAGES][MAX_STAGES], c[MAX_STAGES][MAX_STAGES];
  double m[MAX_STAGES], e[MAX_STAGES];
} tableau;

// The saturation is in ug/m3 at `temperature`, and the enthalpy in J/mol.
typedef struct {
  int species, is_raoult;
  double molar_mass, saturation, temperature, enthalpy, exponent;
} condensable;

typedef struct {
  const char *hash;
  int uses_time;
  const quantity *species, *conditions;
  const tableau *methods;
  int condensable_count;
  const condensable *condensables;
  // The conditions that hold the primary aerosol, its molar mass, and the least absorbing mass.
  int phase[3];
  int inorganic_count;
  const int *inorganic;
} description;

extern const description mech_model;
// @if sensitivities
extern const char *const mech_labels[];
// @end
