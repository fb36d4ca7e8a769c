/* The explicit terms of radiation: its force, its work on the gas, and P : grad u. */
#pragma once

#include "physics/around.h"
#include "physics/radiation/radiation.h"
#include "physics/vector.h"

/* The means of the two reconstructed values on each face of a cell. */
typedef struct {
    Around energy, u_r, u_phi, u_z;
} FaceMeans;

typedef struct {
    double r, inverse_r;
    double per_r, per_z;                    /* 1/dR and 1/dz */
    double area_inner, area_outer, per_arc; /* face areas over the volume */
} CellShape;

typedef struct {
    Vector force;
    double to_gas, to_radiation; /* energy, per volume and time */
} RadiationSource;

/* Where Theta is below this, the gas counts as thick. */
#define THICK_STEEPNESS 1e-2

POINT Vector face_gradient(CellShape cell, Around q) {
    return (Vector){(q.outer - q.inner) * cell.per_r, (q.ahead - q.behind) * cell.per_arc,
                    (q.upper - q.lower) * cell.per_z};
}

POINT double face_divergence(CellShape cell, Around flux) {
    return (cell.area_outer * flux.outer - cell.area_inner * flux.inner) +
           cell.per_arc * (flux.ahead - flux.behind) + cell.per_z * (flux.upper - flux.lower);
}

/* The velocity across each face. */
POINT Around face_speeds(FaceMeans on) {
    return (Around){on.u_r.inner,   on.u_r.outer, on.u_phi.behind,
                    on.u_phi.ahead, on.u_z.lower, on.u_z.upper};
}

/* How many times more radiation a cell may hold than the gas that compresses it. */
#define MOST_CONTRAST 4.0

/* E u on a face, where `inward` is the sign of an inflow. Gas that brings far less radiation than
 * the cell holds is crushed as it enters, and displaces next to nothing: thin gas that rains on a
 * star must not work on its skin as a piston would. */
POINT double displaced(double energy, double speed, double flux, double inward) {
    return inward * lesser(inward * energy * speed, MOST_CONTRAST * fabs(flux));
}

/* (E / 3) div u, for trapped radiation. `flux` is that of E through the faces. */
POINT double trapped_work(CellShape cell, FaceMeans on, Around flux, double energy) {
    const Around u = face_speeds(on);
    const Around carried = {displaced(energy, u.inner, flux.inner, 1.0),
                            displaced(energy, u.outer, flux.outer, -1.0),
                            displaced(energy, u.behind, flux.behind, 1.0),
                            displaced(energy, u.ahead, flux.ahead, -1.0),
                            displaced(energy, u.lower, flux.lower, 1.0),
                            displaced(energy, u.upper, flux.upper, -1.0)};
    return face_divergence(cell, carried) * (1.0 / 3);
}

/* n . grad u . n, with the turning of the unit vectors. The phi-phi part, which has u_R / R in it,
 * is what the divergence leaves. */
POINT double strain_along(CellShape cell, Vector n, FaceMeans on, double u_phi, double expansion) {
    Vector of_r = face_gradient(cell, on.u_r), of_phi = face_gradient(cell, on.u_phi);
    const Vector of_z = face_gradient(cell, on.u_z);
    of_r.phi -= u_phi * cell.inverse_r;
    of_phi.phi = expansion - of_r.r - of_z.z;
    return inner_product(
        n, (Vector){inner_product(n, of_r), inner_product(n, of_phi), inner_product(n, of_z)});
}

/* The steepest slope from a cell's centre to a face. Unlike the gradient, it sees a peak. */
POINT double roughness(CellShape cell, Around q, double centre) {
    const double along_r = greater(fabs(q.inner - centre), fabs(q.outer - centre)) * cell.per_r;
    const double around = greater(fabs(q.behind - centre), fabs(q.ahead - centre)) * cell.per_arc;
    const double along_z = greater(fabs(q.lower - centre), fabs(q.upper - centre)) * cell.per_z;
    return 2.0 * greater(along_r, greater(around, along_z));
}

/* Theta, in the middle of a cell. */
POINT double cell_steepness(Radiation rad, Vector gradient, double energy, double opacity) {
    return steepness(rad, sqrt(inner_product(gradient, gradient)), opacity, energy);
}

/* A cell's grad E, its Theta, the flux limiter of that, and the share of the force that it takes.
 */
typedef struct {
    Vector gradient;
    double theta, limiter, yield;
} Light;

POINT RadiationSource radiation_source(Radiation rad, CellShape cell, FaceMeans on, double energy,
                                       double opacity, Vector u, Light light) {
    const Vector gradient = light.gradient;
    const double limiter = light.limiter;
    const double gradient_squared = inner_product(gradient, gradient);
    const double f = eddington_factor(light.theta, limiter);
    const double push = -limiter * light.yield;
    const Vector force = {push * gradient.r, push * gradient.phi, push * gradient.z};

    /* P = E [(1 - f) I + (3f - 1) n n] / 2, with n along the gradient. */
    const double expansion = face_divergence(cell, face_speeds(on));
    const double beamed =
        strain_along(cell, gradient, on, u.phi, expansion) / greater(gradient_squared, 1e-300);
    const double stress_work = 0.5 * energy * ((1.0 - f) * expansion + (3.0 * f - 1.0) * beamed);

    /* In thick gas u . force = P : grad u - div(E u / 3). The second form conserves energy on the
     * grid, but in thin gas its truncation error would swamp the gas. */
    const bool thick = (light.yield == 1.0) & (rad.limited * roughness(cell, on.energy, energy) <
                                               THICK_STEEPNESS * opacity * energy);
    const Around carried = around_times(on.energy, face_speeds(on));
    const double flux_form = stress_work - face_divergence(cell, carried) * (1.0 / 3);
    return (RadiationSource){force, thick ? flux_form : inner_product(u, force), -stress_work};
}
