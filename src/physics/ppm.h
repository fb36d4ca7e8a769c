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

/* For the middle one of five cells in a row. */
POINT EdgeSteps ppm_steps(double q0, double q1, double q2, double q3, double q4) {
    const double behind = q2 - q1, ahead = q3 - q2;
    const double slope = half_slope(behind, ahead);
    const double down = 0.5 * behind + (slope - half_slope(q1 - q0, behind)) * (1.0 / 3);
    const double up = 0.5 * ahead + (slope - half_slope(ahead, q4 - q3)) * (1.0 / 3);
    /* The parabola has no extremum inside the cell if neither step is twice the other. */
    return (EdgeSteps){minmod(down, 2.0 * up), minmod(up, 2.0 * down)};
}

/* 1 while three densities span less than the factor `smooth`, falling to 0 at `sharp`. */
POINT double smoothness(double a, double b, double c, double smooth, double sharp) {
    const double ratio = lesser(a, lesser(b, c)) / greater(a, greater(b, c));
    return clamped((ratio - 1.0 / sharp) * (1.0 / (1.0 / smooth - 1.0 / sharp)), 0.0, 1.0);
}

/* Beside a vacuum, what a neighbour holds per mass means nothing: fall back to first order. */
POINT double vacuum_weight(double a, double b, double c) { return smoothness(a, b, c, 1e2, 1e4); }
