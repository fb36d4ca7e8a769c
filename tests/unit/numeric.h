/* Seeded random numbers, and the comparison of reals. */
#pragma once

#include "unit.h"

#include <math.h>

enum { TRIALS = 20000 };

/* Knuth's linear congruential generator: the same cases on every machine. */
static inline double uniform(uint64_t *seed, double low, double high) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * 0x1p-53 * (double)(*seed >> 11);
}

static inline int whole(uint64_t *seed, int low, int high) {
    return (int)floor(uniform(seed, low, high + 1));
}

static inline double decades(uint64_t *seed, double low, double high) {
    return pow(10.0, uniform(seed, low, high));
}

static inline double normal(uint64_t *seed) {
    const double radius = sqrt(-2.0 * log(1.0 - uniform(seed, 0.0, 1.0)));
    return radius * cos(uniform(seed, 0.0, 2.0 * M_PI));
}

static inline void check_within(long double found, long double expected, long double bound,
                                const char *what, const char *file, int line) {
    if (fabsl(found - expected) <= bound)
        return;
    print_error("%s is %.17Lg, not %.17Lg to within %.3Lg\n", what, found, expected, bound);
    _fail(file, line);
}

#define assert_within(found, expected, bound)                                                      \
    check_within(found, expected, bound, #found, __FILE__, __LINE__)
#define assert_relative(found, expected, fraction)                                                 \
    assert_within(found, expected, fabsl((long double)(expected)) * (fraction))
