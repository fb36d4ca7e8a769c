/* What gravity and rotation do to a cell. */
#pragma once

#include "physics/gas.h"

/* A quantity on a cell's six faces, or in the six cells beyond them. */
typedef struct {
    double inner, outer, behind, ahead, lower, upper;
} Around;

POINT double around_sum(Around a) {
    return (a.inner + a.outer) + (a.behind + a.ahead) + (a.lower + a.upper);
}

/* The E* scheme. `inflow` is the whole mass flux into the cell through each face, per volume, the
 * viscous part too. It falls from the face's effective potential, the mean of the two cells', and
 * `height` is the neighbour's less the cell's. This equals -div(Phi F) - Phi d(rho)/dt. */
POINT double potential_work(Around inflow, Around height) {
    return 0.5 * around_sum((Around){inflow.inner * height.inner, inflow.outer * height.outer,
                                     inflow.behind * height.behind, inflow.ahead * height.ahead,
                                     inflow.lower * height.lower, inflow.upper * height.upper});
}

/* l_z^2 / (rho R^3): the centrifugal, Coriolis and curvature terms together. */
POINT double centrifugal_force(Orbit at, Primitive w) {
    return w.density * squared(w.u_phi + at.speed) * at.inverse_r;
}
