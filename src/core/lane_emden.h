/* The spherical polytrope: theta'' + 2 theta'/xi = -theta^n, with rho = rho_c theta^n. */
#pragma once

typedef struct {
    double index;
    double xi_surface;
    double concentration; /* central density / mean density */
    double central_depth; /* the enthalpy at the centre, in units of G M / R */
    int steps;
    double *theta, *slope; /* at evenly spaced xi, from the centre to just past the surface */
} LaneEmden;

/* For 0 < index < 5. */
LaneEmden lane_emden_solve(double index);
void lane_emden_destroy(LaneEmden *star);

/* theta at a fraction of the radius. It is zero outside. */
double lane_emden_theta(const LaneEmden *star, double fraction);
