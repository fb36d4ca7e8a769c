/* The piecewise parabolic reconstruction of Colella & Woodward (1984). */
#pragma once

#include "physics/real.h"

/* From a cell's mean to its two edges: the edges are mean - down and mean + up. */
typedef struct {
    double down, up;
} EdgeSteps;

/* Half of the monotonised central slope, from the differences to the two neighbours. */
POINT double half_slope(double behind, double ahead) {
    const double central = 0.25 * (behind + ahead);
    return minmod(central, minmod(behind, ahead));
}

/* For the middle one of five cells in a row; the steps are scaled by `weight`. A face takes the
 * fourth-order value, held to the middle two thirds between its cells. That is the range which
 * Colella & Woodward's limited slopes allow, for half the arithmetic. */
POINT EdgeSteps ppm_steps(double q0, double q1, double q2, double q3, double q4, double weight) {
    const double behind = q2 - q1, ahead = q3 - q2;
    const double sign = copysign(1.0, behind), a = fabs(behind), b = fabs(ahead);
    /* In twelfths, and as if q were rising. */
    const double down = clamped(6.0 * a + sign * (ahead - (q1 - q0)), 2.0 * a, 10.0 * a);
    const double up = clamped(6.0 * b + sign * (behind - (q4 - q3)), 2.0 * b, 10.0 * b);
    /* Flat at an extremum. Elsewhere the parabola is monotonic if neither step is twice the other. */
    const double scale = sign * ahead > 0.0 ? sign * (weight * (1.0 / 12)) : 0.0;
    return (EdgeSteps){scale * lesser(down, 2.0 * up), scale * lesser(up, 2.0 * down)};
}

/* 1 while three densities span less than the factor `smooth`, falling to 0 at `sharp`. */
POINT double smoothness(double a, double b, double c, double smooth, double sharp) {
    const double ratio = lesser(a, lesser(b, c)) / greater(a, greater(b, c));
    return clamped((ratio - 1.0 / sharp) * (1.0 / (1.0 / smooth - 1.0 / sharp)), 0.0, 1.0);
}

/* Beside a vacuum, what a neighbour holds per mass means nothing: fall back to first order. */
POINT double vacuum_weight(double a, double b, double c) { return smoothness(a, b, c, 1e2, 1e4); }
