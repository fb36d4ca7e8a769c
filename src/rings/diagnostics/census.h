/* The sums behind the diagnostics of a binary. They are written for every ring.
 * Positions are in the grid's frame; velocities are along its axes, without its turning. */
#pragma once

#include "physics/orbit/pair.h"
#include "rings/ring.h"

typedef struct {
    double x, y;
} Point;

static inline Point from_to(Point a, Point b) { return (Point){b.x - a.x, b.y - a.y}; }
static inline double length_of(Point a) { return hypot(a.x, a.y); }
static inline double distance_squared(Point a, Point b) {
    return squared(a.x - b.x) + squared(a.y - b.y);
}
static inline double cross_product(Point a, Point b) { return a.x * b.y - a.y * b.x; }

/* Integrals of a weight times 1, x, y, v_x, v_y, x v_y - y v_x and R^2. */
typedef struct {
    double weight, x, y, v_x, v_y, turning, r_squared;
} Moments;

static inline Point mean_place(Moments m) { return (Point){m.x / m.weight, m.y / m.weight}; }
static inline Point mean_velocity(Moments m) { return (Point){m.v_x / m.weight, m.v_y / m.weight}; }

/* The turning about the weighted centre. */
static inline double moments_spin(Moments m) {
    return m.turning - cross_product(mean_place(m), (Point){m.v_x, m.v_y});
}

/* A core is a star's own gas on its own side of the border, weighted by rho^2. */
typedef struct {
    Moments gas, core[STARS];
    double passed;      /* the donor's gas that is wholly beyond the border */
    double peak[STARS]; /* of each star's own gas; not sums */
} Sighting;

/* The frame that turns with the stars about their centre of mass, and its Roche geometry. */
typedef struct {
    Point centre, velocity;
    Barycentre inertial;
    double z, omega;
    int merged;
    Point star[STARS];
    double reach[STARS]; /* from each star to L1 */
    double l1_speed;     /* on the grid, towards the donor */
    double l1_potential, l2_potential;
    double l2_radius; /* from the centre */
} Roche;

static inline double roche_potential(const Roche *roche, double potential, Point at) {
    return potential - 0.5 * squared(roche->omega) * distance_squared(at, roche->centre);
}

typedef struct {
    double mass, kinetic, internal, radiation, binding;
} Envelope;

typedef struct {
    Moments star[STARS];
    double volume[STARS]; /* where the density is above the surface's */
    double lobe_volume, unbound_mass, l1_flux;
    double accretor_level; /* the integral of rho (Phi_eff + enthalpy) */
    Envelope envelope;
    double peak[STARS]; /* not sums */
} Census;

enum { CENSUS_DOUBLES = 32 }; /* the room for each ring */
_Static_assert(sizeof(Sighting) <= CENSUS_DOUBLES * sizeof(double) &&
                   sizeof(Census) <= CENSUS_DOUBLES * sizeof(double),
               "make more room");

typedef struct {
    Buffer primitive, potential, results, rates;
} CensusBlocks;

/* Its argument is the Border between the stars. */
RingFunction sight_ring;

typedef struct {
    Roche roche;
    Border at_l1;
    double surface_density[STARS];
} CensusArgs;

RingFunction count_ring;
