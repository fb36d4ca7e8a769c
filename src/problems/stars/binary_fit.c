#include "problems/stars/binary_fit.h"

#include "problems/stars/dwarfs.h"
#include "problems/stars/kepler.h"
#include "problems/stars/nozzle.h"

/* In its lobe: L1 is the point of a lobe farthest from its star, so a sphere through it holds it.
 */
static void place_within_lobe(Scf *scf, BinaryFit *fit, int s, double x_l1) {
    Body *body = &scf->figure.body[s];
    const double centre = scf_effective(scf, body, body->x);
    const double room = body->lobe - fit->leak[s] - centre;
    const bool fills = fit->sizing[s] == SIZE_BY_FILL && fit->donor_fill == 1.0;
    fit->brims[s] = fit->depth[s] > room;
    fit->depth[s] = fills ? room : fmin(fit->depth[s], room);
    body->surface = centre + fit->depth[s];
    body->reach = fabs(x_l1 - body->x);
}

/* A full cell that enters the donor at its neck moves L1, and may so be put out again, for ever.
 * The neck therefore has some play, in cells, and more if it does not come to rest. */
static void move_neck(Body *donor, BinaryFit *fit, double x_l1, double cell) {
    enum { MOST_MOVES = 20 };
    if (fabs(donor->neck - x_l1) <= (fit->is_stalled ? 0.25 : 0.01) * cell)
        return;
    donor->neck = x_l1;
    if (++fit->neck_moves > MOST_MOVES)
        fit->is_stalled = true;
}

/* Over its lobe, the donor ends at the plane of L1, and can grow as far as the saddle behind it. */
static void place_over_lobe(Scf *scf, BinaryFit *fit, double x_l1) {
    const Grid *grid = &scf->sim->model.grid;
    Body *body = &scf->figure.body[DONOR];
    const double to_l1 = body->x - x_l1, edge = grid->r.centre[grid->r.n - 1];
    const double x_behind = scf_summit(scf, body, body->x, fmin(edge, body->x + 2.0 * to_l1));
    const bool on_grid = x_behind < edge - 0.01 * axis_width_at(&grid->r, edge);
    const double room = on_grid ? scf_effective(scf, body, x_behind) - body->lobe : INFINITY;
    fit->brims[DONOR] = fit->overflow > room;
    fit->overflow = fmin(fit->overflow, room);
    body->surface = body->lobe + fit->overflow;
    body->reach = on_grid ? x_behind - body->x : fmax(edge - body->x, 1.2 * to_l1);
    fit->depth[DONOR] = body->surface - scf_effective(scf, body, body->x);
    move_neck(body, fit, x_l1, axis_width_at(&grid->r, x_l1));
}

/* A star's circulation moves its L1. */
static void place_surfaces(Scf *scf, BinaryFit *fit) {
    Figure *figure = &scf->figure;
    for (int s = 0; s < gas_bodies(figure); s++) {
        Body *body = &figure->body[s];
        body_set_circulation(figure, body);
        const double x_l1 = scf_summit(scf, body, figure->body[ACCRETOR].x, figure->body[DONOR].x);
        body->lobe = scf_effective(scf, body, x_l1);
        if (body->overflows)
            place_over_lobe(scf, fit, x_l1);
        else
            place_within_lobe(scf, fit, s, x_l1);
        body_set_depth(body, fit->depth[s]);
    }
}

/* Choose the rotation, and a uniform pull, that move both centres of mass to their places. */
static void pin_centres(Scf *scf, const BinaryFit *fit, double separation) {
    Figure *figure = &scf->figure;
    double force[STARS] = {0};
    for (int s = 0; s < gas_bodies(figure); s++)
        force[s] = -scf->moments[s][MASS_X] / scf->moments[s][YIELD_XX];
    const bool has_point = gas_bodies(figure) < STARS;
    if (has_point)
        force[ACCRETOR] = -force[DONOR] * fit->mass[DONOR] / fit->mass[ACCRETOR];
    const double change = (force[DONOR] - force[ACCRETOR]) / separation;
    figure->omega_squared = fmax(figure->omega_squared + change, 0.0);
    figure->pull_x += force[DONOR] - change * figure->body[DONOR].x;
    if (has_point) /* it circles the centre of mass, wherever the donor has been moved to */
        figure->pull_x = -figure->omega_squared * separation * fit->mass[DONOR] /
                         (fit->mass[DONOR] + fit->mass[ACCRETOR]);
}

/* Choose the rotation that leaves both centres equally far from their places, and follow them. */
static void follow_centres(Scf *scf) {
    Figure *figure = &scf->figure;
    double offset[STARS], yield[STARS];
    for (int s = 0; s < STARS; s++) {
        offset[s] = scf->moments[s][MASS_X] / scf->moments[s][MASS];
        yield[s] = figure->body[s].x * scf->moments[s][YIELD_XX] / scf->moments[s][MASS];
    }
    const double change = (offset[ACCRETOR] - offset[DONOR]) / (yield[DONOR] - yield[ACCRETOR]);
    figure->omega_squared = fmax(figure->omega_squared + change, 0.0);
    for (int s = 0; s < STARS; s++)
        figure->body[s].x += offset[DONOR] + change * yield[DONOR];
}

static double steer_centres(Scf *scf, const BinaryFit *fit) {
    const double separation = scf->figure.body[DONOR].x - scf->figure.body[ACCRETOR].x;
    double misfit = 0.0;
    for (int s = 0; s < gas_bodies(&scf->figure); s++)
        misfit = fmax(misfit, fabs(scf->moments[s][MASS_X] / scf->moments[s][MASS]) / separation);
    if (fit->is_free)
        follow_centres(scf);
    else
        pin_centres(scf, fit, separation);
    return misfit;
}

/* Of the donor's mass an orbit, as a mass per time. */
static double rate_unit(const Scf *scf, const BinaryFit *fit) {
    return fit->mass[DONOR] / period_of(sqrt(scf->figure.omega_squared));
}

/* A relative error, and the rise of the surface that would mend it, by Newton's method. */
typedef struct {
    double misfit, rise;
} Steering;

static Steering correct_size(const Scf *scf, const BinaryFit *fit, int s) {
    const Figure *figure = &scf->figure;
    const Body *body = &figure->body[s];
    const double *moments = scf->moments[s];
    const double mass_yield = moments[YIELD] / moments[MASS];
    const double peak_yield = body_yield(figure, body, body->peak_enthalpy);
    switch (fit->sizing[s]) {
    case SIZE_BY_FILL:
    case SIZE_BY_RADIUS: {
        const double volume = fit->sizing[s] == SIZE_BY_FILL
                                  ? pow(fit->donor_fill, 3) * moments[LOBE_VOLUME]
                                  : 4.0 * M_PI / 3 * pow(fit->radius[s], 3);
        return (Steering){moments[VOLUME] / volume - 1.0,
                          (volume - moments[VOLUME]) / moments[VOLUME_YIELD]};
    }
    case SIZE_BY_RATE: {
        const double rate = fit->transfer_rate * rate_unit(scf, fit);
        const double rise = nozzle_depth(figure, fit->curvature, rate) - fit->overflow;
        return isfinite(rise) ? (Steering){rise / fit->depth[s], rise} : (Steering){1.0, 0.0};
    }
    case SIZE_BY_DENSITY: {
        const double too_dense = log(body->peak_density / fit->accretor_density);
        return (Steering){too_dense, body->layers
                                         ? too_dense * moments[VOLUME] / moments[VOLUME_YIELD]
                                         : too_dense / (mass_yield - peak_yield)};
    }
    default: {
        const double mismatch = dwarf_mismatch(&scf->sim->model.params, body);
        return (Steering){mismatch, -mismatch * body->peak_enthalpy * peak_yield / mass_yield};
    }
    }
}

static double steer_size(const Scf *scf, BinaryFit *fit, int s) {
    const Steering correction = correct_size(scf, fit, s);
    const double growth = clamped(correction.rise / fit->depth[s], -0.2, 0.2);
    if (scf->figure.body[s].overflows)
        fit->overflow += growth * fit->depth[s];
    else
        fit->depth[s] *= 1.0 + growth;
    return fabs(correction.misfit);
}

static double steer_leak(const Scf *scf, BinaryFit *fit, int s) {
    const double last = fit->leak[s];
    fit->leak[s] = 1.01 * scf->moments[s][LEAK]; /* so that the cell in the gap is surely dry */
    return fabs(fit->leak[s] - last) / fit->depth[s];
}

/* The streamlines take the star's own shape. */
static double steer_circulation(Scf *scf, int s) {
    Circulation *flow = &scf->figure.body[s].circulation;
    const double last = flow->stretch;
    if (flow->rate != 0.0)
        flow->stretch = sqrt(scf->moments[s][MASS_XX] / scf->moments[s][MASS_YY]) - 1.0;
    return fabs(flow->stretch - last);
}

/* By differences over a cell. The potential is even in y. */
static double curvature_at_neck(Scf *scf) {
    const Grid *grid = &scf->sim->model.grid;
    const double x = scf->figure.body[DONOR].neck, at_l1 = scf_potential(scf, x, 0.0);
    const double dy = axis_width_at(&grid->r, fabs(x)), dz = axis_width_at(&grid->z, 0.0);
    const double along_y = 2.0 * (scf_equatorial_potential(scf, x, dy) - at_l1) / squared(dy) -
                           scf->figure.omega_squared - scf->figure.body[DONOR].circulation.whirl_y;
    const double along_z =
        (scf_potential(scf, x, dz) + scf_potential(scf, x, -dz) - 2.0 * at_l1) / squared(dz);
    return sqrt(along_y * along_z);
}

static bool place_and_weigh(Scf *scf, BinaryFit *fit, Error *error) {
    place_surfaces(scf, fit);
    if (!scf_measure(scf, error))
        return false;
    for (int s = 0; s < gas_bodies(&scf->figure); s++)
        scf_set_body_mass(scf, s, fit->mass[s]);
    if (scf->figure.body[DONOR].overflows)
        fit->curvature = curvature_at_neck(scf);
    return true;
}

static Overflow describe_overflow(const Scf *scf, const BinaryFit *fit) {
    const Body *donor = &scf->figure.body[DONOR];
    const double depth = donor->surface - donor->lobe;
    const double rate = donor->overflows ? nozzle_rate(&scf->figure, fit->curvature, depth) : 0.0;
    const double fill = cbrt(scf->moments[DONOR][VOLUME] / scf->moments[DONOR][LOBE_VOLUME]),
                 e = scf->figure.eccentricity;
    const double near_lobe = kepler_lobe(&scf->sim->model.params, DONOR) *
                             (donor->x - scf->figure.body[ACCRETOR].x) * (1.0 - e) / (1.0 + e);
    return (Overflow){.fill = fill,
                      .near_fill =
                          e > 0.0 ? radius_of(scf->moments[DONOR][VOLUME]) / near_lobe : fill,
                      .depth = depth,
                      .rate = rate / rate_unit(scf, fit)};
}

static bool fit_binary(Scf *scf, void *context, double *misfit, Error *error) {
    BinaryFit *fit = context;
    if (!place_and_weigh(scf, fit, error))
        return false;
    const int bodies = gas_bodies(&scf->figure);
    double size_misfit[STARS] = {0};
    for (int s = 0; s < bodies; s++) {
        *misfit = fmax(*misfit, steer_circulation(scf, s));
        size_misfit[s] = steer_size(scf, fit, s);
        *misfit = fmax(*misfit, steer_leak(scf, fit, s));
    }
    *misfit = fmax(*misfit, steer_centres(scf, fit));
    if (!place_and_weigh(scf, fit, error))
        return false;
    for (int s = 0; s < bodies; s++)
        *misfit = fmax(*misfit, fit->brims[s] ? 0.0 : size_misfit[s]);
    fit->found = describe_overflow(scf, fit);
    /* The grid turns with the stars. No task is in flight, since the measuring waited for them. */
    scf->sim->model.omega = figure_omega(&scf->figure);
    return true;
}

Fitter binary_fitter(BinaryFit *fit, double tolerance) {
    Fitter fitter = {.fit = fit_binary, .context = fit, .tolerance = tolerance};
    fit->neck_moves = 0;
    for (int s = 0; s < STARS && fit->depth[s] > 0.0; s++) {
        unknowns_add(&fitter.unknowns, &fit->depth[s], fit->depth[s]);
        unknowns_add(&fitter.unknowns, &fit->leak[s], fit->depth[s]);
    }
    unknowns_add(&fitter.unknowns, &fit->overflow, fit->depth[DONOR]);
    return fitter;
}
