// A value with one cell in each lane, as wide as the compiler's target offers.

#include <math.h>

#ifndef MECHC_LANES
#if !defined(__GNUC__) && !defined(__clang__)
#define MECHC_LANES 1
#elif defined(__AVX512F__)
#define MECHC_LANES 8
#elif defined(__AVX__)
#define MECHC_LANES 4
#else
#define MECHC_LANES 2
#endif
#endif

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "With -ffast-math a failed cell would pass for a good one. Add -fno-finite-math-only."
#endif

// Keeps a part of a long procedure a function of its own.
#if defined(__GNUC__) || defined(__clang__)
#define APART __attribute__((noinline))
#else
#define APART
#endif

#if MECHC_LANES == 1

typedef double lanes;
#define LANE(value, lane) (*((void)(lane), &(value)))

static inline lanes lanes_select(lanes a, lanes b, lanes then, lanes otherwise) {
  return a < b ? then : otherwise;
}

#else

typedef double lanes __attribute__((vector_size(8 * MECHC_LANES)));
typedef long long lane_bits __attribute__((vector_size(8 * MECHC_LANES)));
#define LANE(value, lane) ((value)[lane])

static inline lanes lanes_select(lanes a, lanes b, lanes then, lanes otherwise) {
  const lane_bits is_less = (lane_bits)(a < b);
  return (lanes)((is_less & (lane_bits)then) | (~is_less & (lane_bits)otherwise));
}

#endif

static inline lanes spread(double value) {
  const lanes zeros = {0};
  return value - zeros;
}

static inline lanes lanes_min(lanes a, lanes b) { return lanes_select(b, a, b, a); }
static inline lanes lanes_max(lanes a, lanes b) { return lanes_select(a, b, b, a); }
static inline lanes lanes_abs(lanes a) { return lanes_max(a, -a); }

#define LANE_BY_LANE(name)                                                             \
  static inline lanes lanes_##name(lanes x) {                                          \
    for (int lane = 0; lane < MECHC_LANES; lane++) LANE(x, lane) = name(LANE(x, lane)); \
    return x;                                                                          \
  }

LANE_BY_LANE(exp)
LANE_BY_LANE(log)
LANE_BY_LANE(log10)
LANE_BY_LANE(sqrt)
LANE_BY_LANE(sin)
LANE_BY_LANE(cos)
LANE_BY_LANE(atan)
LANE_BY_LANE(trunc)

static inline lanes lanes_power(lanes x, lanes y) {
  for (int lane = 0; lane < MECHC_LANES; lane++) LANE(x, lane) = pow(LANE(x, lane), LANE(y, lane));
  return x;
}
