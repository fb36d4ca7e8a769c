/* Two polytropes in a circular orbit, turning with it. The masses and the centres of mass are
 * given. The donor's size follows from its Roche lobe, and the accretor's from its peak density. */
#include "problems/problem.h"
#include "problems/spheres.h"

enum { PASSES = 2 }; /* of measuring and adjusting, for each solution of the potential */

typedef struct {
    double mass[2];
    double depth[2]; /* the effective potential at the surface, less that at the centre */
    bool accretor_overflows;
} Fit;

/* The radius of a star's Roche lobe over the separation (Eggleton 1983). */
static double lobe_radius(double own_mass, double other_mass) {
    const double q = cbrt(own_mass / other_mass);
    return 0.49 * q * q / (0.6 * q * q + log1p(q));
}

/* The spheres that the iteration starts from. */
static Equilibrium first_guess(const Params *params, const LaneEmden *shape) {
    const double q = params->binary.mass_ratio, a = params->binary.separation;
    const double share[2] = {[DONOR] = q / (1.0 + q), [ACCRETOR] = 1.0 / (1.0 + q)};
    Equilibrium guess = {.star_count = 2};
    for (int s = 0; s < 2; s++) {
        const double central_volume =
            share[s] * params->binary.total_mass * shape->concentration * 3.0 / (4.0 * M_PI);
        const double lobe = a * lobe_radius(share[s], share[1 - s]);
        const double radius =
            s == DONOR ? lobe * params->binary.donor_fill
                       : fmin(lobe, cbrt(central_volume / params->binary.accretor_density));
        guess.star[s] = sphere_of_density(shape, params->gravity.G,
                                          s == DONOR ? a * share[ACCRETOR] : -a * share[DONOR],
                                          radius, central_volume / pow(radius, 3));
    }
    return guess;
}

static bool check(const Params *params, Error *error) {
    LaneEmden shape = lane_emden_solve(params->binary.index);
    const Equilibrium guess = first_guess(params, &shape);
    lane_emden_destroy(&shape);
    const double flattening =
        0.9; /* no star in a binary is flatter; the SCF makes the last check */
    for (int s = 0; s < 2; s++)
        if (!sphere_check_grid(params, s == DONOR ? "donor" : "accretor", guess.star[s].x,
                               guess.star[s].radius, flattening * guess.star[s].radius, error))
            return false;
    return true;
}

static double effective_on_x(const Scf *scf, double x) {
    return effective_potential(&scf->figure, scf_potential(scf, x, 0.0), x, x, 0.0);
}

/* The highest point of the effective potential between the stars, by repeated sampling. */
static double find_l1(const Scf *scf) {
    enum { SAMPLES = 32, ROUNDS = 8 };
    double from = scf->figure.body[ACCRETOR].x, to = scf->figure.body[DONOR].x, best = from;
    for (int round = 0; round < ROUNDS; round++) {
        const double step = (to - from) / SAMPLES;
        double highest = -INFINITY;
        for (int i = 1; i < SAMPLES; i++) {
            const double height = effective_on_x(scf, from + i * step);
            best = height > highest ? from + i * step : best;
            highest = fmax(height, highest);
        }
        from = best - step;
        to = best + step;
    }
    return best;
}

/* L1 is the point of each lobe farthest from its star, so a sphere through it holds the lobe. */
static void place_surfaces(Scf *scf, Fit *fit) {
    const double x_l1 = find_l1(scf), lobe = effective_on_x(scf, x_l1);
    for (int s = 0; s < 2; s++) {
        Body *body = &scf->figure.body[s];
        const double centre = effective_on_x(scf, body->x);
        const bool fills = s == DONOR && scf->sim->model.params.binary.donor_fill == 1.0;
        if (s == ACCRETOR)
            fit->accretor_overflows = fit->depth[s] > lobe - centre;
        fit->depth[s] = fills ? lobe - centre : fmin(fit->depth[s], lobe - centre);
        body->surface = centre + fit->depth[s];
        body->lobe = lobe;
        body->reach = fabs(x_l1 - body->x);
    }
}

/* Choose the rotation, and a uniform pull, that move both centres of mass to their places. */
static double steer_centres(Scf *scf) {
    Figure *figure = &scf->figure;
    const double separation = figure->body[DONOR].x - figure->body[ACCRETOR].x;
    double force[2], misfit = 0.0;
    for (int s = 0; s < 2; s++) {
        force[s] = -scf->moments[s][MASS_X] / scf->moments[s][YIELD_XX];
        misfit = fmax(misfit, fabs(scf->moments[s][MASS_X] / scf->moments[s][MASS]) / separation);
    }
    const double change = (force[DONOR] - force[ACCRETOR]) / separation;
    figure->omega_squared = fmax(figure->omega_squared + change, 0.0);
    figure->pull_x += force[DONOR] - change * figure->body[DONOR].x;
    return misfit;
}

/* Newton's method, for the donor's volume and the accretor's peak density. */
static double steer_sizes(const Scf *scf, Fit *fit) {
    const Params *params = &scf->sim->model.params;
    const double *donor = scf->moments[DONOR], *accretor = scf->moments[ACCRETOR];
    const Body *body = &scf->figure.body[ACCRETOR];
    const double volume = pow(params->binary.donor_fill, 3) * donor[LOBE_VOLUME];
    const double too_dense = log(body->peak_density / params->binary.accretor_density);
    const double change[2] = {[DONOR] = (volume - donor[VOLUME]) / donor[VOLUME_YIELD],
                              [ACCRETOR] = too_dense / (accretor[YIELD] / accretor[MASS] -
                                                        scf->figure.index / body->peak_enthalpy)};
    for (int s = 0; s < 2; s++)
        fit->depth[s] *= 1.0 + clamped(change[s] / fit->depth[s], -0.2, 0.2);
    return fmax(fabs(donor[VOLUME] / volume - 1.0),
                fit->accretor_overflows ? 0.0 : fabs(too_dense));
}

static bool fit_binary(Scf *scf, void *context, double *misfit, Error *error) {
    Fit *fit = context;
    for (int pass = 0; pass < PASSES; pass++) {
        if (pass > 0)
            *misfit = fmax(steer_centres(scf), steer_sizes(scf, fit));
        place_surfaces(scf, fit);
        if (!scf_measure(scf, error))
            return false;
        for (int s = 0; s < 2; s++) {
            Body *body = &scf->figure.body[s];
            body->peak_density =
                fit->mass[s] * pow(body->peak_enthalpy, scf->figure.index) / scf->moments[s][MASS];
        }
    }
    /* The grid turns with the stars. No task is in flight, since the measuring waited for them. */
    scf->sim->model.omega = sqrt(scf->figure.omega_squared);
    return true;
}

static bool set_up(Simulation *sim, Equilibrium *equilibrium, Error *error) {
    const Params *params = &sim->model.params;
    LaneEmden shape = lane_emden_solve(params->binary.index);
    sim->initial_radiation = RADIATION_SHARES_PRESSURE;
    const Equilibrium guess = first_guess(params, &shape);
    spheres_set(sim, &shape, &guess);

    const double G = params->gravity.G;
    Figure figure = {.count = 2,
                     .index = params->binary.index,
                     .omega_squared =
                         G * params->binary.total_mass / pow(params->binary.separation, 3)};
    Fit fit = {0};
    for (int s = 0; s < 2; s++) {
        figure.body[s].x = guess.star[s].x;
        fit.mass[s] = guess.star[s].mass;
        fit.depth[s] = shape.central_depth * G * guess.star[s].mass / guess.star[s].radius;
    }
    lane_emden_destroy(&shape);

    if (!scf_converge(sim, figure, fit_binary, &fit, equilibrium, error))
        return false;
    const double density = equilibrium->star[ACCRETOR].max_density;
    if (fit.accretor_overflows && density > params->binary.accretor_density * (1.0 + 1e-3))
        return error_set(error,
                         "the accretor would overflow its Roche lobe: binary.accretor_density = "
                         "%g, and it fits only from %.4g up",
                         params->binary.accretor_density, density);
    return true;
}

const Problem problem_binary = {.check = check, .set_up = set_up, .has_stars = true};
