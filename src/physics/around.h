/* A quantity on a cell's six faces, or in the six cells beyond them. */
#pragma once

#include "physics/real.h"

typedef struct {
    double inner, outer, behind, ahead, lower, upper;
} Around;

POINT double around_sum(Around a) {
    return (a.inner + a.outer) + (a.behind + a.ahead) + (a.lower + a.upper);
}

POINT Around around_times(Around a, Around b) {
    return (Around){a.inner * b.inner, a.outer * b.outer, a.behind * b.behind,
                    a.ahead * b.ahead, a.lower * b.lower, a.upper * b.upper};
}

POINT double around_dot(Around a, Around b) { return around_sum(around_times(a, b)); }

POINT Around around_less(Around a, double x) {
    return (Around){a.inner - x, a.outer - x, a.behind - x, a.ahead - x, a.lower - x, a.upper - x};
}

POINT Around around_above_zero(Around a) {
    return (Around){greater(a.inner, 0.0), greater(a.outer, 0.0), greater(a.behind, 0.0),
                    greater(a.ahead, 0.0), greater(a.lower, 0.0), greater(a.upper, 0.0)};
}
