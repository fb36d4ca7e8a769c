/* One polytropic star: a Lane-Emden sphere, or a rigid rotator with a given ratio of axes. */
#include "problems/problem.h"
#include "problems/spheres.h"

static bool check(const Params *params, Error *error) {
    const double radius = params->polytrope.radius;
    return sphere_check_grid(params, "star", params->polytrope.offset_x, radius,
                             radius * params->polytrope.axis_ratio, error);
}

/* The pole and the equator lie on one equipotential, which fixes the rotation. */
static bool fit_rotator(Scf *scf, void *context, double *misfit, Error *error) {
    const Params *params = &scf->sim->model.params;
    const double radius = params->polytrope.radius, step = 1e-3 * radius;
    const double at_pole = scf_potential(scf, 0.0, radius * params->polytrope.axis_ratio);
    const double at_equator = scf_potential(scf, radius, 0.0);
    scf->figure.omega_squared = fmax(2.0 * (at_equator - at_pole) / squared(radius), 0.0);
    scf->figure.body[0].surface = at_pole;

    const double gravity = (at_equator - scf_potential(scf, radius - step, 0.0)) / step;
    double *spin = context; /* the centrifugal force at the equator, over gravity */
    const double previous = *spin;
    *spin = scf->figure.omega_squared * radius / gravity;
    *misfit = fabs(*spin - previous);
    return scf_measure(scf, error);
}

static bool spin_up(Simulation *sim, Equilibrium *equilibrium, Error *error) {
    const Params *params = &sim->model.params;
    const Figure figure = {.count = 1,
                           .index = params->polytrope.index,
                           .body = {{.reach = params->polytrope.radius * 1.001,
                                     .peak_density = params->polytrope.central_density}}};
    double spin = 0.0;
    const bool converged = scf_converge(sim, figure, fit_rotator, &spin, equilibrium, error);
    if (spin > 1.01)
        return error_set(error,
                         "no rigidly rotating polytrope of index %g is as flat as "
                         "polytrope.axis_ratio = %g: its equator would shed mass",
                         params->polytrope.index, params->polytrope.axis_ratio);
    return converged;
}

static bool set_up(Simulation *sim, Equilibrium *equilibrium, Error *error) {
    const Params *params = &sim->model.params;
    LaneEmden shape = lane_emden_solve(params->polytrope.index);
    sim->initial_radiation = RADIATION_SHARES_PRESSURE;
    *equilibrium = (Equilibrium){
        .star_count = 1,
        .star = {sphere_of_density(&shape, params->gravity.G, params->polytrope.offset_x,
                                   params->polytrope.radius, params->polytrope.central_density)}};
    spheres_set(sim, &shape, equilibrium);
    lane_emden_destroy(&shape);
    if (params->polytrope.axis_ratio < 1.0)
        return spin_up(sim, equilibrium, error);
    equilibrium->star[0].mass = scf_weigh(sim, equilibrium);
    return true;
}

const Problem problem_polytrope = {.check = check, .set_up = set_up, .has_stars = true};
