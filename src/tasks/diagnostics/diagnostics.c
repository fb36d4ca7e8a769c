/* Two passes over the gas: one measures the stars' cores, and the other shares the gas out between
 * them. */
#include "tasks/diagnostics/diagnostics.h"

#include <string.h>

#include "codelets/stars/stars.h"
#include "params/units.h"
#include "tasks/diagnostics/roche.h"
#include "tasks/fluxes.h"
#include "tasks/ring_table.h"

static const double SURFACE_DENSITY = 0.01; /* of a star's peak */
static const double LEAST_PASSED = 1e-8;    /* of the donor's mass, for a pair to be in contact */

/* Into a struct of doubles, which are sums but for a peak of each star at its end. */
static void gather(Simulation *sim, void *result, size_t bytes) {
    const size_t count = bytes / sizeof(double);
    double all[CENSUS_DOUBLES], peaks[CENSUS_DOUBLES];
    ring_table_fold(sim, sim->census, CENSUS_DOUBLES, count, all, peaks);
    for (size_t i = count - STARS; i < count; i++)
        all[i] = peaks[i];
    memcpy(result, all, bytes);
}

static Sighting sight(Simulation *sim, Border border) {
    Sighting sighting;
    FOR_EACH_TILE (tile, sim)
        insert_sighting(tile, border, sim->census[tile - sim->tiles]);
    gather(sim, &sighting, sizeof sighting);
    if (sim->model.swallows) {
        sighting.core[ACCRETOR] = (Moments){.weight = model_point_mass(&sim->model)};
        sighting.gas.weight += sighting.core[ACCRETOR].weight;
    }
    return sighting;
}

static StarReport report_star(const Census *census, int s, Point otherwise) {
    const Moments m = census->star[s];
    if (m.weight == 0.0)
        return (StarReport){.x = otherwise.x, .y = otherwise.y};
    const Point place = mean_place(m);
    return (StarReport){m.weight,        place.x,        place.y, radius_of(census->volume[s]),
                        census->peak[s], moments_spin(m)};
}

static void report_orbit(const Census *census, Diagnostics *report) {
    const Moments d = census->star[DONOR], a = census->star[ACCRETOR];
    if (d.weight == 0.0 || a.weight == 0.0)
        return;
    const Point apart = from_to(mean_place(a), mean_place(d));
    const Point passing = from_to(mean_velocity(a), mean_velocity(d));
    report->separation = length_of(apart);
    report->orbital_angular_momentum =
        d.weight / (d.weight + a.weight) * a.weight * cross_product(apart, passing);
}

/* A resumed run measures its first row again, so two weighings are kept. */
static double transfer_rate(Clock *clock, double mass, bool regular) {
    const Weighing before = clock->latest.time < clock->time ? clock->latest : clock->earlier;
    if (regular) {
        clock->earlier = before;
        clock->latest = (Weighing){clock->time, mass};
    }
    return before.mass > 0.0 && before.time < clock->time
               ? (before.mass - mass) / (clock->time - before.time)
               : 0.0;
}

/* In a star in equilibrium, Phi_eff + enthalpy is everywhere the surface's Phi_eff. */
static double accretor_potential(const Model *model, const Roche *roche, const Census *census,
                                 const Diagnostics *report) {
    const double mass = report->star[ACCRETOR].mass;
    if (!model->swallows)
        return mass > 0.0 ? census->accretor_level / mass : report->l1_potential;
    const double of_donor =
        report->separation > 0.0
            ? model->params.gravity.G * report->star[DONOR].mass / report->separation
            : 0.0;
    return roche_potential(
        roche, point_potential(model->imposed, model->imposed.sink_radius) - of_donor, (Point){0});
}

static void report_light(const Params *params, Diagnostics *report) {
    const StarReport *accretor = &report->star[ACCRETOR];
    report->accretion_luminosity =
        report->transfer_rate * fmax(report->l1_potential - report->accretor_potential, 0.0);
    report->eddington_luminosity = 4.0 * M_PI * params->gravity.G * accretor->mass *
                                   units_light_speed(params) / units_electron_opacity(params);
}

/* Seen along the axis, from the inertial frame. */
static void report_strain(const Simulation *sim, const Totals *totals, Diagnostics *report) {
    const Params *params = &sim->model.params;
    const double scale = params->gravity.G / pow(units_light_speed(params), 4);
    const double angle = 2.0 * grid_angle(&sim->clock);
    const double plus = totals->quadrupole_plus, cross = totals->quadrupole_cross;
    report->strain_plus = scale * (plus * cos(angle) - cross * sin(angle));
    report->strain_cross = scale * (plus * sin(angle) + cross * cos(angle));
}

Diagnostics diagnostics_measure(Simulation *sim, const Totals *totals, bool regular) {
    const Sighting sighting = sight(sim, totals->border);
    const Roche roche = roche_find(sim, &sighting, totals);
    const double surface[STARS] = {
        [DONOR] = SURFACE_DENSITY * sighting.peak[DONOR],
        [ACCRETOR] =
            SURFACE_DENSITY * (roche.merged ? totals->max_density : sighting.peak[ACCRETOR])};
    Census census;
    queue_fluxes(sim);
    FOR_EACH_TILE (tile, sim)
        insert_census(tile, &roche, surface, sim->census[tile - sim->tiles]);
    gather(sim, &census, sizeof census);
    census.star[ACCRETOR].weight += model_point_mass(&sim->model);
    census.star[ACCRETOR].turning += totals->point_spin;

    Diagnostics report = {.frequency = roche.omega,
                          .l1_potential = roche.l1_potential,
                          .l2_potential = roche.l2_potential,
                          .roche_radius = radius_of(census.lobe_volume),
                          .envelope = census.envelope,
                          .l1_flux = census.l1_flux,
                          .unbound_mass = census.unbound_mass};
    report.star[ACCRETOR] = report_star(&census, ACCRETOR, roche.star[ACCRETOR]);
    if (sim->model.swallows)
        report.star[ACCRETOR].radius = sim->model.imposed.sink_radius;
    report.star[DONOR] =
        report_star(&census, DONOR, (Point){report.star[ACCRETOR].x, report.star[ACCRETOR].y});
    report.transfer_rate = transfer_rate(&sim->clock, report.star[DONOR].mass, regular);
    if (regular && sim->clock.contact_time == 0.0 &&
        sighting.passed > LEAST_PASSED * report.star[DONOR].mass)
        sim->clock.contact_time = sim->clock.time;
    report_orbit(&census, &report);
    report.accretor_potential = accretor_potential(&sim->model, &roche, &census, &report);
    report_light(&sim->model.params, &report);
    report_strain(sim, totals, &report);
    for (int s = 0; s < STARS; s++) {
        report.star[s].x -= totals->barycentre.x;
        report.star[s].y -= totals->barycentre.y;
    }
    return report;
}
